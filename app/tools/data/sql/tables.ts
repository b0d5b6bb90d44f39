import path from 'node:path';
import { PACKED, tableNames, type ReadOptions, type Source } from '../../../contract/data';
import { sqlName } from '../../../contract/sql';
import { Failure } from '../../../platform/errors';
import type { Database, Task } from '../../../platform/sql/database';
import { DatabaseFault } from '../../../platform/sql/faults';
import { decodeText, readLimited } from '../../../platform/text/decode';
import {
  formatByContent,
  formatByName,
  isParquet,
  MAX_INPUT_BYTES,
  tooLarge,
} from '../formats/detect';
import { isMozLz4 } from '../formats/mozlz4';
import { csvTable } from './csv-table';
import { inputFile, reader, scratchCopy, type InputFile, type Reading } from './input-file';
import { jsonTable } from './json-table';

export interface TableOptions extends Task {
  read: ReadOptions;
  /** Whether to read text files into memory, which pays from the second query on. */
  load: boolean;
  /** Turns YAML, TOML and mozLz4 into JSON, on whichever thread suits the caller. */
  convert: (
    bytes: Buffer,
    name: string,
    read: ReadOptions,
  ) => Promise<{ json: Uint8Array; warnings: string[] }>;
}

async function readingOf(
  database: Database,
  file: InputFile,
  options: TableOptions,
): Promise<Reading> {
  const { name, head } = file;
  if (isParquet(head))
    return { file, select: `FROM ${reader('read_parquet', file)}`, warnings: [] };
  if (file.size === 0) throw new Failure(`${name}: is empty, so it has no columns`);
  if (!isMozLz4(head)) {
    const { text } = await decodeText(head, name);
    const known = options.read.format ?? formatByName(name.replace(PACKED, ''));
    const guessed = known ?? (await formatByContent(text));
    // What fits no format is a table of one column, such as a list of hosts.
    const format = !known && guessed === 'json' && !/^\s*[[{]/.test(text) ? 'csv' : guessed;
    if (format === 'csv') return csvTable(database, file, options.read, options);
    if (format === 'json') return jsonTable(database, file, options);
  }
  if (file.size > MAX_INPUT_BYTES) throw tooLarge(name, MAX_INPUT_BYTES);
  const bytes = await readLimited(file.path, MAX_INPUT_BYTES);
  const { json, warnings } = await options.convert(bytes, name.replace(PACKED, ''), options.read);
  const copy = await scratchCopy(database, name, json, options);
  return { ...(await jsonTable(database, copy, options)), warnings };
}

/** Makes a table of each source. `files` are those that queries will go on reading. */
export async function makeTables(database: Database, sources: Source[], options: TableOptions) {
  const tables = tableNames(sources);
  const files: string[] = [];
  const warnings: string[] = [];
  for (const [index, source] of sources.entries()) {
    const input = await inputFile(database, source, options);
    try {
      const reading = await readingOf(database, input, options);
      const loaded = options.load && !isParquet(input.head);
      const name = sqlName(tables[index] ?? '');
      await database.run(
        `CREATE ${loaded ? 'TABLE' : 'VIEW'} ${name} AS ${reading.select}`,
        options,
      );
      if (!loaded) files.push(reading.file.path);
      warnings.push(
        ...reading.warnings.map((warning) => `${path.basename(input.name)}: ${warning}`),
      );
    } catch (error) {
      throw error instanceof DatabaseFault ? new Failure(`${input.name}: ${error.message}`) : error;
    }
  }
  return { tables, files, warnings };
}
