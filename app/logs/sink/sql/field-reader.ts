import { ACCESS, entryFields, firstLine, UNWRITTEN } from '../../entries/fields';
import type { EntryContent } from '../../entries/record-text';

/** The columns that every entry has. */
export const OWN_COLUMNS = ['time', 'source', 'line', 'level', 'text', 'message', 'pattern'];
/** Before the name of a field that would clash with one of those. */
const CLASH = 'field_';
const ACCESS_NAMES = [...ACCESS.source.matchAll(/\?<(\w+)>/g)].map(([, name]) => name!);

/** Is told each field of an entry once: its column's name, in lower case and as written, and its value. */
export type OnField = (key: string, name: string, value: string) => void;
export type FieldReader = (entry: EntryContent, onField: OnField) => void;

/** As in a filter, `response.status` is also `status`, unless the entry has that itself. */
function allFields(entry: EntryContent, extractors: RegExp[], onField: OnField): void {
  const fields = entryFields(entry, extractors);
  const seen = new Set<string>();
  function give(written: string, value: string) {
    const name = OWN_COLUMNS.includes(written.toLowerCase()) ? CLASH + written : written;
    const key = name.toLowerCase();
    if (key === '' || seen.has(key)) return;
    seen.add(key);
    onField(key, name, value);
  }
  for (const [name, value] of fields) give(name, value);
  for (const [name, value] of fields) {
    const last = name.slice(name.lastIndexOf('.') + 1);
    if (last !== name && !OWN_COLUMNS.includes(last.toLowerCase())) give(last, value);
  }
}

/** The access log's regex with only these groups, numbered, and without its optional end if that has none. */
function accessRegex(names: string[]): RegExp {
  const end = ACCESS.source.indexOf('(?: "(?<referer>');
  const needsEnd = end < 0 || names.some((name) => ACCESS.source.includes(`?<${name}>`, end));
  const source = needsEnd ? ACCESS.source : ACCESS.source.slice(0, end);
  return new RegExp(
    source.replace(/\(\?<(\w+)>/g, (_, name: string) => (names.includes(name) ? '(' : '(?:')),
  );
}

/** Finds any of these names where it could be a key. Colour codes and escapes could hide one. */
function keyRegex(keys: string[]): RegExp {
  const words = keys.map((key) =>
    key.replace(CLASH, '').replace(/^.*\./, '').replace(/[^\w]/g, '\\$&'),
  );
  return new RegExp(String.raw`(?:${words.join('|')})"?\s*[:=]|[\\\x1b]`, 'i');
}

/**
 * Reads the fields with these keys, or else all. Taking an entry apart costs many times more than
 * one regex, so that is left for the entries whose answer a regex cannot give.
 */
export function fieldReader(keys: string[] | undefined, extractors: RegExp[]): FieldReader {
  if (!keys) return (entry, onField) => allFields(entry, extractors, onField);
  const wanted = new Set(keys);
  const thoroughly: FieldReader = (entry, onField) =>
    allFields(entry, extractors, (key, name, value) => {
      if (wanted.has(key)) onField(key, name, value);
    });
  const columns = ACCESS_NAMES.filter((name) => wanted.has(name));
  const others = keys.filter((key) => !columns.includes(key));
  const searchable = others.every((key) => !UNWRITTEN.has(key) && /^[ -~]+$/.test(key));
  if (extractors.length > 0 || !searchable) return thoroughly;
  const [access, written] = [
    accessRegex(columns),
    others.length > 0 ? keyRegex(others) : undefined,
  ];

  return (entry, onField) => {
    const { text, record } = entry;
    const plain = !record && !written?.test(text);
    if (plain && columns.length === 0) return;
    const fits = plain && !text.includes('{') && !text.includes('\x1b');
    const match = fits ? access.exec(firstLine(text)) : null;
    if (!match || columns.some((_, at) => (match[at + 1] ?? '-') === '-')) {
      thoroughly(entry, onField);
      return;
    }
    for (let at = 0; at < columns.length; at++) onField(columns[at]!, columns[at]!, match[at + 1]!);
  };
}
