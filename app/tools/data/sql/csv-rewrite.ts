import Papa from 'papaparse';
import { Failure } from '../../../platform/errors';
import { DECLARATION, UNCLOSED_QUOTE, type dialectOf } from '../formats/csv';
import { isBlank, usedLength } from '../formats/csv-layout';

/** In characters. A quote that is never closed would otherwise take in the rest of the file. */
export const MAX_ROW_LENGTH = 2 ** 21;

type Dialect = ReturnType<typeof dialectOf>;

const countLines = (text: string) => text.split('\n').length - 1;

/** The rows of a text that comes in pieces, without the blank ones. */
export async function* rowsOf(pieces: AsyncIterable<string>, name: string, dialect: Dialect) {
  const { delimiter, tidy } = dialect;
  let [rest, line] = ['', 1];

  /** Gives nothing where the text ends inside a quoted cell that may still be closed. */
  function split(lines: string, last: boolean): string[][] | undefined {
    const text = tidy(line === 1 ? lines.replace(DECLARATION, '') : lines);
    const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: '\n' });
    const fault = errors.find(({ type }) => type === 'Quotes');
    if (fault?.code === 'MissingQuotes' && !last) {
      if (text.length - (fault.index ?? 0) < MAX_ROW_LENGTH) return undefined;
    }
    if (fault) {
      throw new Failure(
        `${name}: line ${line + countLines(text.slice(0, fault.index))}: ${UNCLOSED_QUOTE}`,
      );
    }
    line += countLines(text);
    return data.filter((row) => !isBlank(row));
  }

  /** The end of the last line, or else of the last one after an even number of quotes. */
  function* endsIn(text: string): Generator<number> {
    const end = text.lastIndexOf('\n') + 1 || text.slice(0, -1).lastIndexOf('\r') + 1;
    yield end;
    let [quoted, even] = [false, 0];
    for (let at = 0; at < end; at++) {
      if (text[at] === '"') quoted = !quoted;
      else if (text[at] === '\n' && !quoted) even = at + 1;
    }
    yield even;
  }

  for await (const piece of pieces) {
    rest += piece;
    for (const end of endsIn(rest)) {
      const rows = split(rest.slice(0, end), false);
      if (!rows) continue;
      rest = rest.slice(end);
      yield rows;
      break;
    }
    if (rest.length > MAX_ROW_LENGTH * 2 && !/[\r\n]/.test(rest)) {
      throw new Failure(
        `${name}: line ${line}: longer than the limit of ${MAX_ROW_LENGTH / 2 ** 20} MiB`,
      );
    }
  }
  yield split(rest, true) ?? [];
}

/**
 * Writes rows as the CSV that DuckDB's strict reader takes: commas, and `width` cells in each.
 * `widest` says afterwards whether that was enough.
 */
export function cleanCsv(batches: AsyncIterable<string[][]>, skip: number, width: number) {
  let widest = width;
  function line(row: string[]): string {
    if (row.length > width) widest = Math.max(widest, usedLength(row));
    let text = '';
    for (let at = 0; at < width; at++) {
      const cell = row[at] ?? '';
      text += (at ? ',' : '') + (/[",\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
    }
    return `${text}\n`;
  }
  async function* pieces() {
    for await (const rows of batches) {
      skip -= rows.splice(0, skip).length;
      yield rows.map(line).join('');
    }
  }
  return { pieces: pieces(), widest: () => widest };
}
