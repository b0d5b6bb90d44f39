import { create } from 'zustand';
import {
  templatesContract,
  workspace,
  type Draft,
  type Recipe,
  type RenderOptions,
  type Source,
  type Workspace,
} from '../../../app/contract/templates';
import { clientFor, onConnected } from '../../lib/engine';
import { attempt } from '../../lib/toasts';

export const templates = clientFor(templatesContract);

/** What is open, saved or not. The engine keeps a copy of each change. */
export const useWorkspace = create<Workspace>(() => workspace.parse({}));

/** A choice that may lose work, while it waits for an answer. */
export interface Question {
  title: string;
  message: string;
  confirm: string;
  /** Confirming loses nothing. */
  harmless?: boolean;
  answer: (confirmed: boolean) => void;
}

interface ViewState {
  restored: boolean;
  /** The name of the file of values that is in the editor. */
  shownValues?: string;
  question?: Question;
  /** Counts the times that files may have changed behind the preview. */
  revision: number;
}

export const useView = create<ViewState>(() => ({ restored: false, revision: 0 }));

const keep = () => attempt(templates.keepWorkspace(useWorkspace.getState()));

/** Resolves once what was open last time is back. */
export const restoring = new Promise<void>((resolve) => {
  async function restore() {
    useWorkspace.setState(await templates.workspace());
    useView.setState({ restored: true });
    useWorkspace.subscribe(keep);
    resolve();
  }
  // An engine that has restarted may have missed the last edits.
  onConnected(() => (useView.getState().restored ? keep() : attempt(restore())));
});

export function renderAgain(): void {
  useView.setState(({ revision }) => ({ revision: revision + 1 }));
}

export function changeOptions(some: Partial<RenderOptions>): void {
  useWorkspace.setState(({ options }) => ({ options: { ...options, ...some } }));
}

export function isEdited({ text, saved }: Draft): boolean {
  return text !== saved;
}

export function draftsOf({ template, values }: Workspace): Draft[] {
  return template ? [template, ...values] : values;
}

/** Changes the open file of this name; no two have the same. */
export function updateDraft(name: string, change: Partial<Draft>): void {
  const update = (draft: Draft) => (draft.name === name ? { ...draft, ...change } : draft);
  useWorkspace.setState(({ template, values }) => ({
    template: template && update(template),
    values: values.map(update),
  }));
}

export function recipeOf(template: Draft, { values, options }: Workspace): Recipe {
  const source = ({ name, path, text }: Draft): Source => ({ name, path, text });
  const filled = (lines: string[]) => lines.filter((line) => line.trim() !== '');
  return {
    ...options,
    set: filled(options.set),
    confDirs: filled(options.confDirs),
    includeDirs: filled(options.includeDirs),
    template: source(template),
    values: values.map(source),
  };
}
