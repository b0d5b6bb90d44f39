import {
  isEntered,
  type Entries,
  type Field,
  type NumberField,
  type SmallTool,
} from '../../contract/small-tools/declare';
import { FieldError } from './tool';

function wholeNumber(name: string, { min, max }: NumberField, text: string): number {
  const value = Number(text);
  if (/^\s*-?\d+\s*$/.test(text) && value >= min && value <= max) return value;
  const range = max === Number.MAX_SAFE_INTEGER ? `${min} or more` : `from ${min} to ${max}`;
  throw new FieldError(name, `give a whole number, ${range}`);
}

function valueOf(name: string, field: Field, entry: Entries[string]): unknown {
  const text = typeof entry === 'string' && entry !== '' ? entry : undefined;
  switch (field.kind) {
    case 'switch':
      return entry === true;
    case 'list':
      return Array.isArray(entry) ? entry : [];
    case 'source':
      return typeof entry === 'object' && !Array.isArray(entry) ? entry : undefined;
    case 'number':
      return text === undefined ? field.default : wholeNumber(name, field, text);
    case 'choice':
      if (text === undefined || Object.hasOwn(field.choices, text)) return text ?? field.default;
      throw new FieldError(name, `give one of ${Object.keys(field.choices).join(', ')}`);
    case 'text':
      return field.mayBeEmpty && entry === '' ? '' : text;
    default:
      return text;
  }
}

/** The mode that the entered fields belong to, if any does. */
export function modeOf({ fields }: SmallTool, entries: Entries): string | undefined {
  const entered = Object.entries(fields).filter(
    ([name, { mode }]) => mode && isEntered(entries[name]),
  );
  const first = entered[0]?.[1];
  const clash = entered.find(([, { mode }]) => mode !== first?.mode);
  if (first && clash) throw new FieldError(clash[0], `cannot go with ${spelling(first)}`);
  return first?.mode;
}

/** A field as it is written on the command line: `--words` or `FILE`. */
export function spelling({ flag, argument, label }: Field): string {
  return /--[\w-]+/.exec(flag ?? '')?.[0] ?? argument ?? `"${label}"`;
}

/** Turns what was typed into a value for each field, the same way for a form and a command. */
export function checkEntries(tool: SmallTool, entries: Entries): Record<string, unknown> {
  const values = Object.entries(tool.fields).map(([name, field]): [string, unknown] => {
    const value = valueOf(name, field, entries[name]);
    // A field of a mode or a source may have a fallback that only its tool knows.
    const needed = field.required && !field.mode && field.kind !== 'source';
    if (needed && !isEntered(entries[name])) throw new FieldError(name, 'is missing');
    return [name, value];
  });
  return Object.fromEntries(values);
}
