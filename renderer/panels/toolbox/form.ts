import {
  isEntered,
  isHost,
  type Entries,
  type Field,
  type SmallTool,
} from '../../../app/contract/small-tools/declare';
import type { Form } from './state';

export type NamedField = [name: string, field: Field];

export function modesOf({ fields }: SmallTool): string[] {
  return [...new Set(Object.values(fields).flatMap(({ mode }) => mode ?? []))];
}

/** Whether the tool's source is a host, or will be once something is typed. */
export function asksHost({ fields }: SmallTool, { entries }: Form): boolean {
  return Object.entries(fields).some(
    ([name, field]) =>
      field.kind === 'source' && (entries[name] ? isHost(entries[name]) : field.from[0] === 'host'),
  );
}

/** The fields that the form shows as it stands. */
export function shownFields(tool: SmallTool, form: Form): NamedField[] {
  const current = form.mode ?? modesOf(tool)[0];
  const isChosen = ([name, value]: readonly [string, string]) => {
    const field = tool.fields[name];
    return (form.entries[name] ?? (field?.kind === 'choice' && field.default)) === value;
  };
  return Object.entries(tool.fields).filter(
    ([, { kind, commandOnly, hostOnly, onlyIf, notIn, mode = current }]) =>
      kind !== 'destination' &&
      !commandOnly &&
      mode === current &&
      (!notIn || notIn !== current) &&
      (!onlyIf || isChosen(onlyIf)) &&
      (!hostOnly || asksHost(tool, form)),
  );
}

/** What the tool is to be run with; undefined while something that it needs is missing. */
export function entriesToRun(tool: SmallTool, form: Form): Entries | undefined {
  const entries: Entries = {};
  for (const [name, { required }] of shownFields(tool, form)) {
    const typed = form.entries[name];
    const entry = Array.isArray(typed) ? typed.filter(Boolean) : typed;
    if (isEntered(entry)) entries[name] = entry;
    else if (required) return undefined;
  }
  for (const [name, field] of Object.entries(tool.fields)) {
    if (field.kind === 'switch' && field.inPanel) entries[name] = true;
  }
  return entries;
}
