import Papa from 'papaparse';
import type { ReadOptions } from '../../../contract/data';
import { Sink } from '../sink';
import { countTitleRows, guessLayout, isBlank, usedLength } from './csv-layout';
import { columnTypes } from './csv-types';
import { faultAt } from './value';

const DELIMITER_NAMES: Record<string, string> = { ';': 'semicolons', '\t': 'tabs', '|': 'bars' };

/** Gives every column a name of its own. Names with the same `keyOf` count as equal. */
export function columnNames(header: string[], width: number, keyOf = (name: string) => name) {
  const names = new Map<string, string>();
  for (let index = 0; index < width; index++) {
    const base = header[index]?.trim() || `column${index + 1}`;
    let name = base;
    for (let copy = 2; names.has(keyOf(name)); copy++) name = `${base}_${copy}`;
    names.set(keyOf(name), name);
  }
  return [...names.values()];
}

export const UNCLOSED_QUOTE = 'this quoted cell is not closed; write "" for a quote inside one';

/** Where the first lines have a space after every delimiter, as in `a, b`, no such space is data. */
function gapsIn(text: string): RegExp | undefined {
  const { delimiter } = guessLayout(text);
  const [first = '', second = ''] = text.slice(0, 65_536).split('\n');
  const isSpaced = (line: string) =>
    line.includes(`${delimiter} `) && !new RegExp(`[${delimiter}]\\S`).test(line);
  if (!isSpaced(first) || !isSpaced(second)) return undefined;
  return new RegExp(`((?<=^|[${delimiter}\n ])"[^"]*(?:""[^"]*)*")|(?<=[${delimiter}]) +`, 'g');
}

/** Excel's `sep=;` line is blanked rather than cut, so that line numbers stay right. */
export const DECLARATION = /^sep=(.)(?=[\r\n])/i;

/** How a file is written, from its start. `tidy` makes any run of its lines fit to be split. */
export function dialectOf(head: string) {
  const lines = (text: string) => text.replace(/\r\n?/g, '\n');
  const sample = head.slice(0, 1 << 19).replace(DECLARATION, '');
  const gaps = gapsIn(lines(sample));
  const tidy = (text: string) => (gaps ? lines(text).replace(gaps, '$1') : lines(text));
  const layout = guessLayout(tidy(sample));
  const delimiter = DECLARATION.exec(head)?.[1] ?? (layout.width > 1 ? layout.delimiter : ',');
  return { delimiter, tidy, spaced: gaps !== undefined };
}

function splitRows(source: string, name: string): { rows: string[][]; delimiter: string } {
  const { delimiter, tidy } = dialectOf(source);
  const text = tidy(source.replace(DECLARATION, ''));
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: '\n' });
  const unclosed = errors.find(({ type }) => type === 'Quotes');
  if (unclosed) throw faultAt(name, text, (unclosed.index ?? 1) - 1, UNCLOSED_QUOTE);
  return { rows: data.filter((row) => !isBlank(row)), delimiter };
}

export function titleWarnings(titles: string[][]): string[] {
  if (!titles[0]) return [];
  const first = JSON.stringify(titles[0].join(' ').trim().slice(0, 60));
  const more = titles.length > 1 ? ` and ${titles.length - 1} more` : '';
  return [`skipped the title row ${first}${more} above the header`];
}

interface CsvResult {
  /** One array: of objects, or of arrays where there is no header. */
  json: Buffer;
  /** How the file was understood. */
  notes: string[];
  /** What was left out or left undecided. */
  warnings: string[];
}

export function csvToJson(text: string, name: string, options: ReadOptions): CsvResult {
  const { rows, delimiter } = splitRows(text, name);
  const notes = [DELIMITER_NAMES[delimiter] ?? []].flat();

  const titles = options.header === false ? [] : rows.splice(0, countTitleRows(rows));
  const warnings = titleWarnings(titles);
  const width = rows.reduce((most, row) => Math.max(most, usedLength(row)), 0);
  const header = options.header === false ? undefined : rows.shift();
  const names = columnNames(header ?? [], width);

  const filled = (index: number) => rows.map((row) => row[index]?.trim() ?? '').filter(Boolean);
  const types = options.strings
    ? []
    : columnTypes(
        names.map((_, index) => filled(index)),
        delimiter,
      );
  const columns = names.map((column, index) => {
    const { convert, doubt } = types[index] ?? {};
    if (doubt) warnings.push(`column "${column}" stays text: ${doubt}`);
    return { convert, label: header ? `${JSON.stringify(column)}:` : '' };
  });

  const out = new Sink();
  out.addText('[');
  rows.forEach((row, rowIndex) => {
    const cells = columns.map(({ label, convert }, index) => {
      const cell = row[index] ?? '';
      if (!convert) return label + JSON.stringify(cell);
      return label + (cell.trim() ? convert(cell.trim()) : 'null');
    });
    out.addText((rowIndex ? ',' : '') + (header ? `{${cells.join(',')}}` : `[${cells.join(',')}]`));
  });
  out.addText(']\n');
  return { json: out.bytes, notes, warnings };
}
