import { create } from 'zustand';
import { smallTools, type ToolName } from '../../../app/contract/small-tools';
import { isEntered, type Entries } from '../../../app/contract/small-tools/declare';
import type { FilledForm } from '../../../app/contract/toolbox';

export interface Form {
  /** Absent until another than the first is chosen. */
  mode?: string;
  entries: Entries;
}

interface ToolboxState {
  /** Absent on the start page. */
  chosen?: ToolName;
  /** The panel is the one in view. */
  visible: boolean;
  search: string;
  /** The search box should take the focus. */
  searchWanted: boolean;
  /** What is in the start page's box. */
  pasted: { text: string } | { paths: string[] };
  forms: Partial<Record<ToolName, Form>>;
  /** Paths of files dropped on a browser. They are temporary copies, not worth rewriting. */
  copies: string[];
  /** The first field should take the focus. It does not when arrow keys go through the list. */
  focusWanted: boolean;
}

export const BLANK_FORM: Form = { entries: {} };

/** Forms hold secrets, so they live in memory only. */
export const useToolbox = create<ToolboxState>(() => ({
  visible: false,
  search: '',
  searchWanted: false,
  pasted: { text: '' },
  forms: {},
  copies: [],
  focusWanted: true,
}));

/** Opens a tool, or with none the start page. */
export function openTool(chosen: ToolName | undefined): void {
  useToolbox.setState({ chosen, search: '', focusWanted: true });
}

/** Opens a tool with these entries alone, in the mode that they belong to. */
export function openFilled({ tool, entries }: FilledForm): void {
  const mode = Object.entries(smallTools[tool].fields).find(
    ([name, field]) => field.mode && isEntered(entries[name]),
  )?.[1].mode;
  useToolbox.setState(({ forms }) => ({ forms: { ...forms, [tool]: { mode, entries } } }));
  openTool(tool);
}

export function updateForm(tool: ToolName, change: Partial<Form>): void {
  useToolbox.setState(({ forms }) => {
    const { mode, entries } = forms[tool] ?? BLANK_FORM;
    const form = { mode: change.mode ?? mode, entries: { ...entries, ...change.entries } };
    return { forms: { ...forms, [tool]: form } };
  });
}

export function clearForm(tool: ToolName): void {
  useToolbox.setState(({ forms }) => ({
    forms: { ...forms, [tool]: { mode: forms[tool]?.mode, entries: {} } },
  }));
}
