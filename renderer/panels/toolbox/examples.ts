import { smallTools, type ToolName } from '../../../app/contract/small-tools';
import type { Entries, Field } from '../../../app/contract/small-tools/declare';
import { showToast } from '../../lib/toasts';
import { toolbox } from './client';
import { modesOf, shownFields, type NamedField } from './form';
import { BLANK_FORM, openFilled, useToolbox } from './state';

function examplesIn(tool: ToolName, mode: string | undefined): NamedField[] {
  return shownFields(smallTools[tool], { mode, entries: {} }).filter(
    ([, field]) => 'example' in field || 'sample' in field,
  );
}

/** The fields with an example: those of the mode in use, or else of the first that has any. */
export function exampleFields(tool: ToolName, mode: string | undefined): NamedField[] {
  const candidates = [mode, ...modesOf(smallTools[tool])].map((one) => examplesIn(tool, one));
  return candidates.find((fields) => fields.length > 0) ?? [];
}

async function exampleOf(field: Field): Promise<Entries[string]> {
  if ('sample' in field && field.sample) {
    const path = await toolbox.samplePath({ name: field.sample });
    return field.kind === 'source' ? { paths: [path] } : path;
  }
  const text = ('example' in field && field.example) || '';
  if (field.kind === 'source') return { text };
  return field.kind === 'list' ? text.split('\n') : text;
}

/** Fills the form with its example. With `undoable`, what was typed there can be had back. */
export async function showExample(tool: ToolName, undoable = false): Promise<void> {
  const before = useToolbox.getState().forms[tool] ?? BLANK_FORM;
  const entries: Entries = {};
  for (const [name, field] of exampleFields(tool, before.mode))
    entries[name] = await exampleOf(field);
  openFilled({ tool, entries });
  if (!undoable) return;
  const run = () => useToolbox.setState(({ forms }) => ({ forms: { ...forms, [tool]: before } }));
  showToast({ message: 'The example replaced what you typed', actions: [{ label: 'Undo', run }] });
}
