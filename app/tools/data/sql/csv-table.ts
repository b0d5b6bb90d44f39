import fs from 'node:fs/promises';
import Papa from 'papaparse';
import type { ReadOptions } from '../../../contract/data';
import { sqlName, sqlString } from '../../../contract/sql';
import { Failure } from '../../../platform/errors';
import type { Database, Task } from '../../../platform/sql/database';
import { DatabaseFault } from '../../../platform/sql/faults';
import { decodeText } from '../../../platform/text/decode';
import { columnNames, DECLARATION, dialectOf, titleWarnings } from '../formats/csv';
import { countTitleRows, isBlank, usedLength } from '../formats/csv-layout';
import { decodingWarnings } from '../formats/read';
import { typeColumns } from './column-types';
import { cleanCsv, MAX_ROW_LENGTH, rowsOf } from './csv-rewrite';
import {
  encodingOfWhole,
  reader,
  scratchCopy,
  textOfFile,
  type InputFile,
  type Reading,
} from './input-file';

const HEAD_ROWS = 1000;

type Layout = ReturnType<typeof layoutOf>;

function layoutOf(text: string, options: ReadOptions) {
  const dialect = dialectOf(text);
  const { data } = Papa.parse<string[]>(dialect.tidy(text.replace(DECLARATION, '')), {
    delimiter: dialect.delimiter,
    newline: '\n',
    preview: HEAD_ROWS,
  });
  const rows = data.filter((row) => !isBlank(row));
  const titles = options.header === false ? [] : rows.splice(0, countTitleRows(rows));
  const width = Math.max(0, ...rows.map(usedLength));
  const header = options.header === false ? undefined : rows[0];
  return { dialect, titles, header, width, above: header ? data.indexOf(header) : 0 };
}

const cellNames = (width: number) => Array.from({ length: width }, (_, index) => `c${index}`);

/** DuckDB's reader at its strictest. With padding, it can lose rows after a stray quote. */
function readCsv(file: InputFile, width: number, delimiter: string, skip: number): string {
  return reader(
    'read_csv',
    file,
    `auto_detect = false, header = false, compression = 'none', quote = '"', escape = '"'`,
    `delim = ${sqlString(delimiter)}, skip = ${skip}, max_line_size = ${MAX_ROW_LENGTH}`,
    `columns = {${cellNames(width)
      .map((cell) => `${cell}: 'TEXT'`)
      .join()}}`,
  );
}

async function typedSelect(
  database: Database,
  from: string,
  layout: Layout,
  options: ReadOptions,
  task: Task,
) {
  const cells = cellNames(layout.width);
  const names = columnNames(layout.header ?? [], layout.width, (name) => name.toLowerCase());
  const blank = `CASE ${cells.map((cell) => `WHEN regexp_matches(${cell}, '[^\\s\\pZ]') THEN false`).join(' ')} ELSE true END`;
  const { delimiter } = layout.dialect;
  // Counting blank rows also reads every column, so that no fault is left for a query to meet.
  const { typed, counted } = await typeColumns(
    database,
    from,
    options.strings ? [] : cells,
    { delimiter, counting: blank },
    task,
  );
  const values = names.map((name, at) => `${typed[at]?.value ?? `c${at}`} AS ${sqlName(name)}`);
  const doubts = typed.flatMap(({ doubt }, at) =>
    doubt ? `column "${names[at] ?? ''}" stays text: ${doubt}` : [],
  );
  return {
    select: `SELECT ${values.join()} FROM (FROM ${from} ${counted > 0 ? `WHERE NOT ${blank}` : ''})`,
    warnings: [...titleWarnings(layout.titles), ...doubts],
  };
}

/** Gives nothing for a file that needs more than DuckDB's own reader. */
async function readDirectly(
  database: Database,
  file: InputFile,
  layout: Layout,
  options: ReadOptions,
  task: Task,
) {
  const { dialect, header, width, above } = layout;
  const read = (skip: number) => readCsv(file, width, dialect.delimiter, skip);
  try {
    if (header) {
      // DuckDB has its own way of counting lines, so what it takes for the header is checked.
      const [found] = await database.rows(`FROM ${read(above)} LIMIT 1`, task);
      const same = found?.every((cell, at) => (cell ?? '') === (header[at] ?? ''));
      if (!same || header.some((cell) => cell.includes('\n'))) return undefined;
    }
    return {
      file,
      ...(await typedSelect(database, read(header ? above + 1 : 0), layout, options, task)),
    };
  } catch (error) {
    if (error instanceof DatabaseFault && error.kind !== 'Out of Memory') return undefined;
    throw error;
  }
}

/** Reads a clean copy, made by the parser that jq's input goes through. */
async function readCopy(database: Database, original: InputFile, options: ReadOptions, task: Task) {
  const { encoding, broken } = await encodingOfWhole(original, task);
  const head = textOfFile(original, encoding, {});
  const layout = layoutOf((await head.next()).value ?? '', options);
  await head.return();
  for (;;) {
    const rows = rowsOf(textOfFile(original, encoding, task), original.name, layout.dialect);
    const { pieces, widest } = cleanCsv(
      rows,
      layout.titles.length + (layout.header ? 1 : 0),
      layout.width,
    );
    const file = await scratchCopy(database, original.name, pieces, task);
    if (widest() > layout.width) {
      await fs.rm(file.path);
      layout.width = widest();
      continue;
    }
    const { select, warnings } = await typedSelect(
      database,
      readCsv(file, layout.width, ',', 0),
      layout,
      options,
      task,
    );
    return { file, select, warnings: [...decodingWarnings(encoding, broken), ...warnings] };
  }
}

/** Reads CSV of any size by the rules of `csvToJson`. */
export async function csvTable(
  database: Database,
  file: InputFile,
  options: ReadOptions,
  task: Task,
): Promise<Reading> {
  const { text, encoding } = await decodeText(file.head, file.name);
  const layout = layoutOf(text, options);
  if (layout.width === 0) throw new Failure(`${file.name}: is empty, so it has no columns`);
  const plain = encoding.name === 'utf-8' && !layout.dialect.spaced && !DECLARATION.test(text);
  const direct = plain ? await readDirectly(database, file, layout, options, task) : undefined;
  return direct ?? readCopy(database, file, options, task);
}
