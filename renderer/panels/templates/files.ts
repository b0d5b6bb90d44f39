import type { Draft, Example } from '../../../app/contract/templates';
import { pick } from '../../lib/pick';
import { showToast } from '../../lib/toasts';
import {
  changeOptions,
  draftsOf,
  isEdited,
  renderAgain,
  templates,
  updateDraft,
  useView,
  useWorkspace,
  type Question,
} from './workspace';

const blank = (name: string): Draft => ({ name, text: '', saved: '' });
const allDrafts = () => draftsOf(useWorkspace.getState());

function ask(question: Omit<Question, 'answer'>): Promise<boolean> {
  useView.getState().question?.answer(false);
  return new Promise((resolve) => {
    const answer = (confirmed: boolean) => {
      useView.setState({ question: undefined });
      resolve(confirmed);
    };
    useView.setState({ question: { ...question, answer } });
  });
}

async function mayDiscard(drafts: Draft[]): Promise<boolean> {
  const names = drafts.filter(isEdited).map(({ name }) => name);
  if (names.length === 0) return true;
  const message = `Your edits to ${names.join(' and ')} have not been saved.`;
  return ask({ title: 'Discard unsaved edits?', message, confirm: 'Discard' });
}

/** Errors find their editor by name, so a second `values.yaml` goes by its whole path. */
function namedApart(draft: Draft, others: Draft[]): Draft {
  const taken = (name: string) => others.some((other) => other.name === name);
  let name = taken(draft.name) ? (draft.path ?? draft.name) : draft.name;
  for (let copy = 2; taken(name); copy++) name = `${copy}-${draft.name}`;
  return { ...draft, name };
}

async function read(path: string, isCopy: boolean): Promise<Draft> {
  const draft = await templates.open({ path });
  return isCopy ? { ...draft, path: undefined } : draft;
}

/** The target and its check belonged to the template that was open, so they go with it. So does its role. */
function replaceTemplate(template: Draft | undefined, values: Draft[]): void {
  const named = template && namedApart(template, values);
  useWorkspace.setState({ template: named, values, target: '', validate: '' });
  const { role } = useWorkspace.getState().options;
  const isInRole =
    role !== undefined &&
    template?.path?.startsWith(role) &&
    /^[\\/]/.test(template.path.slice(role.length));
  if (role !== undefined && !isInRole) changeOptions({ role: undefined, set: [] });
}

/** Opens a template with these values, or else with the values that are open. */
export async function openTemplate(path: string, valuePaths: string[] = [], copies = false) {
  const draft = await read(path, copies);
  const added = await Promise.all(valuePaths.map((one) => read(one, copies)));
  const { values } = useWorkspace.getState();
  // An example's untouched values are of no use to another template.
  const kept = values.filter(
    (one) => added.length === 0 && (one.path !== undefined || isEdited(one)),
  );
  if (!(await mayDiscard(allDrafts().filter((one) => !kept.includes(one))))) return;
  replaceTemplate(draft, kept);
  for (const one of added) addValues(one);
}

export async function pickTemplate(): Promise<void> {
  const [path] = await pick({ title: 'Open a template', kind: 'file' });
  if (path !== undefined) await openTemplate(path);
}

/** Opens the first template of an Ansible role. What was tried for another template is dropped. */
export async function openRole(path: string): Promise<void> {
  const role = await templates.role({ path });
  const draft = await templates.open({ path: role.templates[0]?.path ?? path });
  if (!(await mayDiscard(allDrafts()))) return;
  replaceTemplate(draft, []);
  changeOptions({ ansible: true, role: role.path, set: [] });
}

export async function pickRole(): Promise<void> {
  const [path] = await pick({ title: 'Open an Ansible role', kind: 'folder' });
  if (path !== undefined) await openRole(path);
}

export async function newTemplate(): Promise<void> {
  if (await mayDiscard(allDrafts())) replaceTemplate(blank('template.j2'), [blank('values.yaml')]);
}

export async function openExample(name: Example): Promise<void> {
  const { template, values } = await templates.example(name);
  if (!(await mayDiscard(allDrafts()))) return;
  replaceTemplate(template, [values]);
  changeOptions({ ansible: false });
}

export async function closeAll(): Promise<void> {
  if (await mayDiscard(allDrafts())) replaceTemplate(undefined, []);
}

export function addValues(draft = blank('values.yaml')): void {
  const { template, values } = useWorkspace.getState();
  const open = values.find(({ path }) => path !== undefined && path === draft.path);
  const shown = open ?? namedApart(draft, allDrafts());
  if (!open) {
    useWorkspace.setState({
      template: template ?? blank('template.j2'),
      values: [...values, shown],
    });
  }
  useView.setState({ shownValues: shown.name });
}

export async function openValues(paths: string[], areCopies = false): Promise<void> {
  for (const path of paths) addValues(await read(path, areCopies));
}

export async function pickValues(): Promise<void> {
  await openValues(await pick({ title: 'Add files of values', kind: 'files' }));
}

export async function removeValues(draft: Draft): Promise<void> {
  if (!(await mayDiscard([draft]))) return;
  useWorkspace.setState(({ values }) => ({
    values: values.filter(({ name }) => name !== draft.name),
  }));
}

/** Moves a file of values to the end, where it wins over the others. */
export function moveLast(draft: Draft): void {
  useWorkspace.setState(({ values }) => ({
    values: [...values.filter((one) => one !== draft), draft],
  }));
}

export async function revert(draft: Draft): Promise<void> {
  if (!(await mayDiscard([draft]))) return;
  updateDraft(draft.name, { text: draft.saved });
  await reloadFiles();
}

async function saveAsNew({ name, text }: Draft): Promise<void> {
  const [path] = await pick({ title: `Save ${name}`, kind: 'save', name });
  if (path === undefined) return;
  await templates.save({ path, text });
  const others = allDrafts().filter((other) => other.name !== name);
  const saved = namedApart(await templates.open({ path }), others);
  updateDraft(name, { name: saved.name, path, saved: text });
  if (useView.getState().shownValues === name) useView.setState({ shownValues: saved.name });
}

export async function save(draft: Draft): Promise<void> {
  const { name, path, text, saved } = draft;
  if (path === undefined) return saveAsNew(draft);
  if ((await templates.save({ path, text, expected: saved })).conflict) {
    const message = `${path} was changed by something else after it was opened here.`;
    if (!(await ask({ title: 'Overwrite the newer file?', message, confirm: 'Overwrite' }))) return;
    await templates.save({ path, text });
  }
  updateDraft(name, { saved: text });
  showToast({ message: `Saved ${name}` });
}

export async function saveEdited(): Promise<void> {
  for (const draft of allDrafts().filter(isEdited)) await save(draft);
}

/** A rule reads its files from disk. Offers to save those that differ, and says if all are there. */
export async function saveForRule(): Promise<boolean> {
  const unsaved = () => allDrafts().filter((draft) => draft.path === undefined || isEdited(draft));
  const names = unsaved().map(({ name }) => name);
  if (names.length === 0) return true;
  const message = `The rule reads ${names.join(' and ')} from disk.`;
  if (!(await ask({ title: 'Save first?', message, confirm: 'Save', harmless: true })))
    return false;
  for (const draft of unsaved()) {
    await save(draft);
    if (unsaved().includes(draft)) return false;
  }
  return true;
}

/** Takes up what other programs wrote to the files that have no edits here. */
export async function reloadFiles(): Promise<void> {
  for (const draft of allDrafts()) {
    if (draft.path === undefined || isEdited(draft)) continue;
    // A file that has gone stays open, so that it can be saved again.
    const { text } = await templates.open({ path: draft.path }).catch(() => draft);
    const untouched = allDrafts().includes(draft);
    if (untouched && text !== draft.text) updateDraft(draft.name, { text, saved: text });
  }
  renderAgain();
}
