import { stripAnsi } from '../../platform/text/ansi';
import { plainName } from '../unwrap/formats/tables/columns';
import { extractedFields } from './extract';
import { labelledValues } from './labelled';
import { PREFIX_FIELDS, prefixOf } from './prefix';
import type { EntryContent } from './record-text';
import { REQUEST_FIELDS, requestIn } from './request-lines';

/** An entry's named values, as text. Nested JSON keys are joined with dots. */
export type Fields = Map<string, string>;

const MAX_DEPTH = 6;
/** A longer line is not searched for fields, nor are the lines that start beyond this. */
const MAX_LINE = 2 ** 20;

export const ACCESS =
  /^(?:(?<host>\S+:\d+) )?(?<ip>\S+) \S+ (?<user>[^[]*?) \[[^\]]+\] "(?:(?<method>[A-Z]+) (?<path>\S+)(?: (?<protocol>[^"]*))?|[^"]*)" (?<status>\d{3}) (?<bytes>\d+|-)(?: "(?<referer>(?:[^"\\]|\\.)*)" "(?<agent>(?:[^"\\]|\\.)*)")?(?: (?<extra>[^=]+)$)?/;
const PAIR = /(?<=^|[\s[(,;])([A-Za-z_@][\w.@-]*)=(?:"((?:[^"\\]|\\.)*)"|(\S*[^\s,;\])]|))/y;
const IN_KEY = Array.from({ length: 128 }, (_, code) => /[\w.@-]/.test(String.fromCharCode(code)));
/** Strings, to be passed over, or whole numbers too long for a double. */
const LONG_NUMBER = /"(?:[^"\\]|\\.)*"|(?<![\d.])(-?\d{16,})(?![\d.eE])/g;

const STACK_FRAME = /^\s+at /;
/** Fields whose names are not in the text. */
export const UNWRITTEN = new Set([
  ...PREFIX_FIELDS,
  ...REQUEST_FIELDS,
  ...[...ACCESS.source.matchAll(/\?<(\w+)>/g)].map(([, name]) => name!),
]);

const MESSAGE_KEYS = ['message', 'msg', 'MESSAGE', 'Message', '@message', '@m', '@mt', 'log'];
const OTHER_MESSAGE_KEYS = [
  'fields.message',
  'short_message',
  'event',
  'text',
  'body',
  'M',
  'textPayload',
  'jsonPayload.message',
  'jsonPayload.msg',
  'protoPayload.methodName',
  'eventName',
  '_source.message',
];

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
  const start = line.length > MAX_LINE || !line.includes('{') ? -1 : line.search(/\{\s*"/);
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

/** Looks for equals signs and then back for their keys, which is quicker than trying every word. */
function addPairs(text: string, fields: Fields): void {
  for (let sign = text.indexOf('='); sign >= 0;) {
    let key = sign;
    while (key > 0 && IN_KEY[text.charCodeAt(key - 1)]) key--;
    PAIR.lastIndex = key;
    const pair = PAIR.exec(text);
    if (pair && !fields.has(pair[1]!))
      fields.set(pair[1]!, pair[3] ?? pair[2]!.replace(/\\(["\\])/g, '$1'));
    sign = text.indexOf('=', pair ? PAIR.lastIndex : sign + 1);
  }
}

/** The fields of an entry's first line: JSON, an access log's columns, and `key=value` pairs. */
export function fieldsOf(text: string): Fields {
  const line = firstLine(text);
  const json = jsonFields(line);
  const fields = json?.fields ?? new Map<string, string>();
  if (line.length > MAX_LINE) return fields;
  const access = json
    ? null
    : ((line.includes('] "') ? ACCESS.exec(line) : null) ?? requestIn(line));
  const columns = access?.groups;
  for (const name in columns) {
    const value = columns[name];
    if (value !== undefined && value !== '-') fields.set(name, value);
  }
  const rest = access
    ? `${line.slice(0, access.index)} ${line.slice(access.index + access[0].length)}`
    : line.slice(0, json?.start);
  addPairs(rest, fields);
  return fields;
}

/** The fields that a record's carrier gave it: columns, a journal's fields, a container's name. */
export function carriedFields({ record }: EntryContent): [name: string, value: string][] {
  return record?.fields ? Object.entries(JSON.parse(record.fields) as Record<string, string>) : [];
}

function addMissing(more: Iterable<[string, string]>, fields: Fields): void {
  for (const [name, value] of more) if (!fields.has(name)) fields.set(name, value);
}

/** What a line says outright, and then what its prefix and its `key: value` parts add to that. */
function lineFields(line: string, first: boolean): Fields {
  const fields = fieldsOf(line);
  if (line.length > MAX_LINE || line.startsWith('{')) return fields;
  const prefix = first ? prefixOf(line) : undefined;
  const jsonAt = fields.size > 0 && line.includes('{') ? line.search(/\{\s*"/) : -1;
  const prose = line.slice(prefix?.end, jsonAt < 0 ? undefined : jsonAt);
  if (prefix) addMissing(prefix.parts, fields);
  if (prose.includes(': ') || prose.includes(':\t'))
    addMissing(labelledValues(prose, !first), fields);
  return fields;
}

/** An entry's fields by where they come from, the surest first: extractors, its carrier, each line. */
export function* fieldSets(entry: EntryContent, extractors: readonly RegExp[]): Generator<Fields> {
  if (extractors.length > 0) yield extractedFields(stripAnsi(entry.text), extractors);
  const carried = entry.record?.fields ? new Map(carriedFields(entry)) : undefined;
  if (carried) yield carried;
  const said = stripAnsi(entry.record?.message ?? entry.text);
  // The program's name before a message of syslog is no key.
  const program = carried?.get('program') ?? carried?.get('SYSLOG_IDENTIFIER');
  const text = program && said.startsWith(`${program}: `) ? said.slice(program.length + 2) : said;
  for (let from = 0; from < Math.min(text.length, MAX_LINE);) {
    const end = text.indexOf('\n', from);
    const line = text.slice(from, end < 0 ? undefined : end);
    if (from === 0 || !STACK_FRAME.test(line)) yield lineFields(line, from === 0);
    from += line.length + 1;
  }
}

/** All of an entry's fields, from any of its lines. Of several with one name, the first counts. */
export function entryFields(entry: EntryContent, extractors: readonly RegExp[] = []): Fields {
  const { text, record } = entry;
  if (!record && extractors.length === 0 && !text.includes('\n'))
    return lineFields(stripAnsi(text), true);
  let fields: Fields | undefined;
  for (const more of fieldSets(entry, extractors)) {
    if (!fields) fields = more;
    else addMissing(more, fields);
  }
  return fields ?? new Map<string, string>();
}

/** Each value that an entry has for a field. One that is extracted or carried stands alone. */
export function valuesOfField(
  entry: EntryContent,
  name: string,
  extractors: readonly RegExp[] = [],
): string[] {
  const extracted = extractors.length > 0 && extractedFields(stripAnsi(entry.text), extractors);
  const own = extracted ? extracted.get(name) : undefined;
  if (own !== undefined) return [own];
  const { text, record } = entry;
  // Most entries lack most fields, which a search tells far sooner than taking them apart does.
  const lacking = !record && !UNWRITTEN.has(name) && !text.includes(name.replace(/^.*\./, ''));
  if (lacking && !text.includes('\\') && !text.includes('\x1b')) return [];
  const sets = [...fieldSets(entry, [])];
  const exact = sets.flatMap((fields) => fields.get(name) ?? []);
  if (record?.fields && sets[0]!.has(name)) return exact.slice(0, 1);
  if (exact.length > 0) return exact;
  const loose = sets.flatMap((fields) => fieldValue(fields, name) ?? []);
  if (loose.length > 0 || !record?.fields) return loose;
  // Exports spell their columns in every way: `Event ID`, `EventID`, `event_id`.
  const wanted = plainName(name);
  return [...sets[0]!].flatMap(([key, value]) => (plainName(key) === wanted ? [value] : []));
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
