import { stripAnsi } from '../../platform/text/ansi';
import type { EntryContent } from './record-text';

/** An entry's named values, as text. Nested JSON keys are joined with dots. */
export type Fields = Map<string, string>;

const MAX_DEPTH = 6;
/** A longer first line is not searched for fields. */
const MAX_LINE = 2 ** 20;

const ACCESS =
  /^(?:(?<host>\S+:\d+) )?(?<ip>\S+) \S+ (?<user>[^[]*?) \[[^\]]+\] "(?:(?<method>[A-Z]+) (?<path>\S+)(?: (?<protocol>[^"]*))?|[^"]*)" (?<status>\d{3}) (?<bytes>\d+|-)(?: "(?<referer>(?:[^"\\]|\\.)*)" "(?<agent>(?:[^"\\]|\\.)*)")?(?: (?<extra>[^=]+)$)?/;
const PAIR = /(?<=^|[\s[(,;])([A-Za-z_@][\w.@-]*)=(?:"((?:[^"\\]|\\.)*)"|(\S*[^\s,;\])]|))/g;
/** Strings, to be passed over, or whole numbers too long for a double. */
const LONG_NUMBER = /"(?:[^"\\]|\\.)*"|(?<![\d.])(-?\d{16,})(?![\d.eE])/g;

const MESSAGE_KEYS = ['message', 'msg', 'MESSAGE', 'Message', '@message', '@m', '@mt', 'log'];
const OTHER_MESSAGE_KEYS = ['fields.message', 'short_message', 'event', 'text', 'body', 'M'];

function flatten(value: unknown, name: string, depth: number, fields: Fields): void {
  const nested = typeof value === 'object' && value !== null && !Array.isArray(value);
  if (!nested || depth >= MAX_DEPTH) {
    fields.set(name, typeof value === 'string' ? value : JSON.stringify(value));
    return;
  }
  for (const [key, inner] of Object.entries(value)) {
    flatten(inner, depth === 0 ? key : `${name}.${key}`, depth + 1, fields);
  }
}

/** The JSON object that a line ends in, flattened, and where it starts. */
export function jsonFields(line: string): { fields: Fields; start: number } | undefined {
  const start = line.length > MAX_LINE ? -1 : line.search(/\{\s*"/);
  if (start < 0 || !line.trimEnd().endsWith('}')) return undefined;
  let json = line.slice(start);
  if (/\d{16}/.test(json))
    json = json.replace(LONG_NUMBER, (all, digits?: string) => (digits ? `"${digits}"` : all));
  try {
    const fields: Fields = new Map();
    flatten(JSON.parse(json), '', 0, fields);
    return { fields, start };
  } catch {
    return undefined;
  }
}

export function firstLine(text: string): string {
  const end = text.indexOf('\n');
  return end < 0 ? text : text.slice(0, end);
}

/** The fields of an entry's first line: JSON, an access log's columns, and `key=value` pairs. */
export function fieldsOf(text: string): Fields {
  const line = firstLine(text);
  const json = jsonFields(line);
  const fields = json?.fields ?? new Map<string, string>();
  if (line.length > MAX_LINE) return fields;
  const access = json || !line.includes('] "') ? null : ACCESS.exec(line);
  for (const [name, value] of Object.entries<string | undefined>(access?.groups ?? {})) {
    if (value !== undefined && value !== '-') fields.set(name, value);
  }
  for (const [, name, quoted, bare] of line.slice(access?.[0].length, json?.start).matchAll(PAIR)) {
    if (!fields.has(name!)) fields.set(name!, quoted?.replace(/\\(["\\])/g, '$1') ?? bare!);
  }
  return fields;
}

/** The fields that a record's carrier gave it: columns, a journal's fields, a container's name. */
export function carriedFields({ record }: EntryContent): [name: string, value: string][] {
  return record?.fields ? Object.entries(JSON.parse(record.fields) as Record<string, string>) : [];
}

/** All of an entry's fields. */
export function entryFields(entry: EntryContent): Fields {
  const fields = fieldsOf(stripAnsi(entry.record?.message ?? entry.text));
  for (const [name, value] of carriedFields(entry)) fields.set(name, value);
  return fields;
}

/** The name of the field that holds a structured entry's message. */
export function messageKey(fields: Fields): string | undefined {
  const has = (key: string) => fields.has(key);
  return MESSAGE_KEYS.find(has) ?? OTHER_MESSAGE_KEYS.find(has);
}

/** A field by its name, or by the last parts of it: `status` finds `response.status`. */
export function fieldValue(fields: Fields, name: string): string | undefined {
  const exact = fields.get(name);
  if (exact !== undefined) return exact;
  for (const [key, value] of fields) if (key.endsWith(`.${name}`)) return value;
  return undefined;
}
