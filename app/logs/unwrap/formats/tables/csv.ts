import { Failure } from '../../../../platform/errors';
import type { LogRecord } from '../../../source/source';
import { lineCount, type RecordFormat } from '../format';
import { Columns } from './columns';
import { RowSplitter, type Row } from './rows';

const DELIMITERS = [',', '\t', ';', '|'];
/** A title, blank lines or Excel's `sep=` may stand above the header. */
const MAX_TITLE_LINES = 6;
const SAMPLE_ROWS = 40;
const COLUMN_NAME = /^[^\d\s{[<=][^={}<>"]{0,63}$/;
const STAMP = /\d[-:/]\d\d|\d{6}/;
/** PostgreSQL's csvlog has no header. Later versions add columns at the end. */
const POSTGRES_ROW =
  /^\d{4}-\d\d-\d\d [\d:.]+ [^,\s]+,(?:"[^"]*")?,(?:"[^"]*")?,\d+,(?:"[^"]*")?,[\da-f]+\.[\da-f]+,\d+,/;
const POSTGRES_COLUMNS = `log_time user_name database_name process_id connection_from session_id
  session_line_num command_tag session_start_time virtual_transaction_id transaction_id
  error_severity sql_state_code message detail hint internal_query internal_query_pos context query
  query_pos location application_name backend_type leader_pid query_id`.split(/\s+/);

interface Table {
  delimiter: string;
  columns: Columns;
  /** How many lines come before the first row, and the last of them. */
  topLines: number;
  header?: string;
}

/** Some rows, near enough to recognise a table by without loading the parser. */
function sampleRows(text: string, delimiter: string): string[][] {
  const cell = new RegExp(
    `(?:"([^"]*(?:""[^"]*)*)"|([^${delimiter}\\n]*))([${delimiter}\\n])`,
    'y',
  );
  const rows: string[][] = [];
  for (let row: string[] = [], match; rows.length <= SAMPLE_ROWS && (match = cell.exec(text));) {
    row.push(match[1]?.replaceAll('""', '"') ?? match[2]!);
    if (match[3] !== '\n') continue;
    if (row.length > 1 && row.join('').trim() !== '') rows.push(row);
    row = [];
  }
  return rows;
}

/** Whether few of the lines below a header are outside its rows, as a footer is. */
function isMostlyRows(lines: string[], at: number, delimiter: string): boolean {
  const unquoted = lines
    .slice(at + 1, at + 1 + 10 * SAMPLE_ROWS)
    .join('\n')
    .replace(/"[^"]*(?:"|$)/g, '');
  const written = unquoted.split('\n').filter((line) => line.trim() !== '');
  return written.filter((line) => line.includes(delimiter)).length >= written.length * 0.7;
}

function tableAt(
  lines: string[],
  at: number,
  delimiter: string,
  named: boolean,
): Table | undefined {
  const header = lines[at]!;
  if (!header.includes(delimiter) || STAMP.test(header)) return undefined;
  const [names = [], ...rows] = sampleRows(`${lines.slice(at).join('\n')}\n`, delimiter);
  const given = names.map((name) => name.trim()).filter(Boolean);
  if (given.length < 2 || !given.every((name) => COLUMN_NAME.test(name))) return undefined;
  // The last row in sight may be cut short, or be a total.
  const whole = rows.length > 2 ? rows.slice(0, -1) : rows;
  const wide = (width: number) =>
    whole.filter((row) => row.length === width).length >= whole.length * 0.7;
  // Event Viewer leaves the name of its last column out.
  if (!wide(names.length) && wide(names.length + 1)) names.push('Message');
  const columns = new Columns(names, whole);
  const fits =
    named || (wide(names.length) && columns.time.length > 0 && isMostlyRows(lines, at, delimiter));
  return fits ? { delimiter, columns, topLines: at + 1, header } : undefined;
}

/** @param named Whether the user said that it is a table, so that it needs no column of times. */
function tableIn(head: string, named = false): Table | undefined {
  if (POSTGRES_ROW.test(head))
    return {
      delimiter: ',',
      columns: new Columns(POSTGRES_COLUMNS, sampleRows(head, ',')),
      topLines: 0,
    };
  const lines = head.split('\n');
  for (let at = 0; at < Math.min(lines.length, MAX_TITLE_LINES); at++) {
    const tables = DELIMITERS.flatMap((delimiter) => tableAt(lines, at, delimiter, named) ?? []);
    const [widest] = tables.sort((a, b) => b.columns.names.length - a.columns.names.length);
    if (widest) return widest;
    // A table in the middle of a log is part of an entry.
    if (/^\W?\d.*\d:\d\d/.test(lines[at]!)) break;
  }
  return undefined;
}

/** CSV and TSV with a header, as Grafana, Datadog and Event Viewer export them. */
export const csv: RecordFormat = {
  id: 'csv',
  name: 'Table',
  spansLines: true,
  recognises: (_, head) => tableIn(head) !== undefined,
  async parser({ head, resumed, firstLine }) {
    const table = tableIn(head) ?? tableIn(head, true);
    if (!table) throw new Failure('it has no header line that names the columns of a table');
    const { delimiter, columns, header, topLines } = table;
    const splitter = new RowSplitter((await import('papaparse')).default, delimiter);
    let [line, rowCount, misfits] = [firstLine, 0, 0];
    let heading: string | undefined;
    let titleLeft = resumed ? 0 : topLines;
    function recordsOf(rows: Row[]): LogRecord[] {
      const records: LogRecord[] = [];
      for (const { cells, text } of rows) {
        const lines = lineCount(text);
        if (titleLeft > 0 || text === header) {
          heading = heading === undefined ? text : `${heading}\n${text}`;
          titleLeft -= lines;
        } else if (cells.some((cell) => cell.trim() !== '')) {
          rowCount++;
          if (header !== undefined && cells.length !== columns.names.length) misfits++;
          records.push({ ...columns.record(cells, text, line), heading });
          heading = undefined;
        }
        line += lines;
      }
      return records;
    }
    return {
      push: (text) => recordsOf(splitter.push(text)),
      flush: (final) => (final ? recordsOf(splitter.push('', true)) : []),
      get held() {
        return splitter.held;
      },
      get notice() {
        const many = misfits > rowCount / 20;
        return many ? 'many of its rows do not have the columns of its header' : undefined;
      },
    };
  },
};
