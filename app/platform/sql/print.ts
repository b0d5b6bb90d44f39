import type { SqlColumn, SqlFormat, SqlRow } from '../../contract/sql';
import { csvText } from '../text/csv-cell';
import type { Result } from './result';

/** In characters. A longer value is printed whole, but its neighbours are not padded to match. */
const MAX_ALIGNED_WIDTH = 100;
const WIDE =
  /[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}\p{Emoji_Presentation}\u3000-\u303f\u30fc\uff01-\uff60]/gu;

/** The cells that a terminal gives to a text. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return Array.from(text.replace(/[\p{Mn}\p{Cf}]/gu, '').replace(WIDE, '  ')).length;
}

/** Control characters are shown, not obeyed. */
function visible(cell: string | null): string {
  return (cell ?? 'NULL').replace(/\p{Cc}/gu, (char) => {
    const code = char.charCodeAt(0);
    return code < 0x20 ? JSON.stringify(char).slice(1, -1) : `\\u00${code.toString(16)}`;
  });
}

async function* asTable(result: Result, signal?: AbortSignal): AsyncGenerator<string> {
  const { columns } = result;
  const names = columns.map(({ name }) => name);
  let widths = names.map((name) => widthOf(visible(name)));
  for await (const rows of result.batches(signal)) {
    widths = widths.map((width, index) =>
      rows.reduce((most, row) => {
        return Math.max(most, Math.min(widthOf(visible(row[index] ?? null)), MAX_ALIGNED_WIDTH));
      }, width),
    );
  }
  function line(row: SqlRow): string {
    const cells = row.map((cell, index) => {
      const text = visible(cell);
      const gap = ' '.repeat(Math.max((widths[index] ?? 0) - widthOf(text), 0));
      if (columns[index]?.kind === 'number') return gap + text;
      return index === row.length - 1 ? text : text + gap;
    });
    return `${cells.join('  ')}\n`;
  }
  yield line(names) + line(widths.map((width) => '-'.repeat(width)));
  for await (const rows of result.batches(signal)) yield rows.map(line).join('');
}

async function* asCsv(result: Result, signal?: AbortSignal): AsyncGenerator<string> {
  const { columns } = result;
  function cell(text: string | null, index: number): string {
    if (text === null) return '';
    return columns[index]?.kind === 'number' ? text : csvText(text) || '""';
  }
  yield `${columns.map(({ name }) => csvText(name)).join()}\n`;
  for await (const rows of result.batches(signal)) {
    yield rows.map((row) => `${row.map(cell).join()}\n`).join('');
  }
}

/** DuckDB's `2024-05-01 10:00:00+02` in the form of RFC 3339. */
export function isoTime(text: string): string {
  return text.replace(/^([\d-]{10}) (?=\d)/, '$1T').replace(/T.*[+-]\d\d$/, '$&:00');
}

/** JSON has no infinity and no NaN, so they are null. */
const TO_JSON: Record<SqlColumn['kind'], (text: string) => string> = {
  number: (text) => (/\d/.test(text) ? text : 'null'),
  boolean: (text) => text,
  time: (text) => JSON.stringify(isoTime(text)),
  text: (text) => JSON.stringify(text),
  nested: (text) =>
    text.replace(
      /("(?:[^"\\]|\\.)*")|-?(?:NaN|Infinity)|[\r\n]/g,
      (token, quoted?: string) => quoted ?? (token.trim() && 'null'),
    ),
};

/** A repeated name becomes `name_2`, since a reader of JSON would keep only one. */
function keysOf(columns: SqlColumn[]): string[] {
  const keys = new Set<string>();
  for (const { name } of columns) {
    let key = name;
    for (let copy = 2; keys.has(key); copy++) key = `${name}_${copy}`;
    keys.add(key);
  }
  return [...keys].map((key) => JSON.stringify(key));
}

async function* asJson(result: Result, signal?: AbortSignal): AsyncGenerator<string> {
  const keys = keysOf(result.columns);
  function field(text: string | null, index: number): string {
    const kind = result.columns[index]?.kind ?? 'text';
    return `${keys[index] ?? ''}:${text === null ? 'null' : TO_JSON[kind](text)}`;
  }
  for await (const rows of result.batches(signal)) {
    yield rows.map((row) => `{${row.map(field).join()}}\n`).join('');
  }
}

/** A result as text, in pieces: an aligned table, CSV, or an object a line. */
export function textOf(result: Result, format: SqlFormat, signal?: AbortSignal) {
  return { table: asTable, csv: asCsv, json: asJson }[format](result, signal);
}
