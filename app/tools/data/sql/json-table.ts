import type { DuckDBType } from '@duckdb/node-api';
import { sqlName, sqlString } from '../../../contract/sql';
import { Failure } from '../../../platform/errors';
import type { Database, Task } from '../../../platform/sql/database';
import { DatabaseFault } from '../../../platform/sql/faults';
import { parseJson } from '../formats/json';
import { decodingWarnings } from '../formats/read';
import { typeColumns } from './column-types';
import {
  encodingOfWhole,
  reader,
  scratchCopy,
  textOfFile,
  type InputFile,
  type Reading,
} from './input-file';

/** In bytes: one line, or one item of a file that is an array. */
const RECORD = { least: 2 ** 24, most: 2 ** 26 };
/** What DuckDB makes of strings. It would take the version `01-02-03` for a date. */
const GUESSED = /^(?:DATE|TIME|UUID)/;
/** Every record is looked at, and every key becomes a column, however rare. */
const INFER = 'sample_size = -1, map_inference_threshold = -1, field_appearance_threshold = 0';

function structOf(type: DuckDBType): [string, DuckDBType][] | undefined {
  if (!('entryNames' in type)) return undefined;
  return type.entryTypes.map((entry, index) => [type.entryNames[index] ?? '', entry]);
}

/** The type with every string left as text. */
function plainType(type: DuckDBType): string {
  const fields = structOf(type)?.map(([name, entry]) => `${sqlName(name)} ${plainType(entry)}`);
  if (fields) return `STRUCT(${fields.join()})`;
  const name = type.alias ?? type.toString();
  if (name.endsWith('[]') && 'valueType' in type) return `${plainType(type.valueType)}[]`;
  return GUESSED.test(name) ? 'VARCHAR' : name;
}

/** Of the keys `id` and `ID`, DuckDB calls the second `ID_1`, and then cannot be told its type. */
function hasRenamed(fields: [string, DuckDBType][]): boolean {
  const names = fields.map(([name]) => name);
  const inside = (type: DuckDBType): boolean =>
    'valueType' in type ? inside(type.valueType) : hasRenamed(structOf(type) ?? []);
  return fields.some(([name, type]) => {
    const base = name.replace(/_\d+$/, '');
    const clashes = names.some(
      (other) => other !== base && other !== name && other.toLowerCase() === base.toLowerCase(),
    );
    return clashes || inside(type);
  });
}

async function select(database: Database, file: InputFile, task: Task): Promise<string> {
  const most = Math.min(Math.max(file.size + 1024, RECORD.least), RECORD.most);
  const read = (options: string) =>
    reader(
      'read_json',
      file,
      `compression = 'uncompressed', maximum_object_size = ${most}`,
      options,
    );
  const fields = await database.use(async (connection) => {
    const empty = await connection.run(`FROM ${read(INFER)} LIMIT 0`);
    return empty
      .columnTypes()
      .map((type, at): [string, DuckDBType] => [empty.columnName(at), type]);
  }, task);
  // Values that are not objects come as one column, `json`.
  if (hasRenamed(fields) || (fields.length === 1 && fields[0]?.[0] === 'json'))
    return `FROM ${read(`${INFER}, dateformat = 'none', timestampformat = 'none'`)}`;

  // A key that has numbers in some records and strings in others is text.
  const columns = fields.map(([name, type]) => ({
    name,
    type: plainType(type).replace(/^JSON$/, 'VARCHAR'),
  }));
  const types = columns.map(({ name, type }) => `${sqlString(name)}: ${sqlString(type)}`);
  const cells = columns.map((_, at) => `c${at}`);
  const from = `${read(`format = 'auto', records = true, columns = {${types.join()}}`)} AS records(${cells.join()})`;
  const texts = cells.filter((_, at) => columns[at]?.type === 'VARCHAR');
  const { typed } = await typeColumns(database, from, texts, {}, task);
  const values = columns.map(
    ({ name }, at) => `${typed[texts.indexOf(`c${at}`)]?.value ?? `c${at}`} AS ${sqlName(name)}`,
  );
  return `SELECT ${values.join()} FROM ${from}`;
}

/** DuckDB's line numbers are not to be relied on, so the fault is looked for again. */
async function explain(file: InputFile, fault: DatabaseFault, task: Task): Promise<never> {
  if (fault.detail.includes('maximum_object_size')) {
    throw new Failure(
      `${file.name}: a record is larger than the limit of ${RECORD.most / 2 ** 20} MiB`,
    );
  }
  if (file.size <= RECORD.most) {
    let text = '';
    for await (const piece of textOfFile(file, { name: 'utf-8', bom: 0 }, task)) text += piece;
    parseJson(text, file.name);
  }
  throw new Failure(
    `${file.name}: ${fault.message.replace(/ in file ".*?",/, '').replace(/ in line \d+/, '')}`,
  );
}

/** Reads JSON lines, or an array of records. Each key is a column. */
export async function jsonTable(
  database: Database,
  original: InputFile,
  task: Task,
): Promise<Reading> {
  const { encoding, broken } = await encodingOfWhole(original, task);
  const plain = encoding.name === 'utf-8' && !encoding.bom && !broken;
  const file = plain
    ? original
    : await scratchCopy(database, original.name, textOfFile(original, encoding, task), task);
  try {
    return {
      file,
      select: await select(database, file, task),
      warnings: decodingWarnings(encoding, broken),
    };
  } catch (error) {
    if (error instanceof DatabaseFault && error.kind === 'Invalid Input')
      return explain(file, error, task);
    throw error;
  }
}
