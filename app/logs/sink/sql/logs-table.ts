import fs from 'node:fs/promises';
import { LEVELS } from '../../../contract/levels';
import { sqlName, sqlString } from '../../../contract/sql-text';
import { Failure } from '../../../platform/errors';
import type { Database } from '../../../platform/sql/database';
import { coreCount, WorkerPool } from '../../../platform/workers';
import type { LogReader } from '../../entries/log-reader';
import { parseZone } from '../../entries/time/zones';
import type { Term } from '../../filter/terms';
import type { Session } from '../index/session';
import { OWN_COLUMNS } from './field-reader';
import { AMOUNT, columnsOf, countOf } from './field-types';
import {
  writeFiles,
  writeSession,
  type RowOptions,
  type RowWriters,
  type WrittenRows,
} from './written-rows';

const MAX_THREADS = 8;
const MAX_FIELDS = 300;
/** In bytes. A row has an entry's text twice, and escaped. */
const ROW_BYTES = { least: 2 ** 24, perEntryByte: 16 };

export interface TableOptions extends RowOptions {
  /** Whether to read the rows into memory, which pays from the second query on. */
  load: boolean;
}

/** Starts threads, which load while the logs are indexed. */
export function startRowWriters(): RowWriters {
  const writers: RowWriters = new WorkerPool('logs-rows', Math.min(coreCount(), MAX_THREADS));
  writers.warm();
  return writers;
}

/** DuckDB has no fixed offset with minutes. These places keep theirs all year. */
const ZONES_BY_HOURS = new Map([
  [-9.5, 'Pacific/Marquesas'],
  [3.5, 'Asia/Tehran'],
  [4.5, 'Asia/Kabul'],
  [5.5, 'Asia/Kolkata'],
  [5.75, 'Asia/Kathmandu'],
  [6.5, 'Asia/Yangon'],
  [9.5, 'Australia/Darwin'],
]);

/** A zone by the name that DuckDB has for it. */
export function sqlZone(name = 'local'): string | undefined {
  if (name === 'local') return undefined;
  if (name.includes('/') || /^[CEMW]ET$/.test(name)) return name;
  const hours = parseZone(name)(0) / 60;
  if (hours === 0 || hours < -12 || !Number.isInteger(hours))
    return ZONES_BY_HOURS.get(hours) ?? 'UTC';
  // These names have the sign reversed.
  return `Etc/GMT${hours > 0 ? '-' : '+'}${Math.abs(hours)}`;
}

/** `status_text` is made from the field `status`. */
const withTheirFields = (columns?: string[]) =>
  columns?.flatMap((name) => (name.endsWith('_text') ? [name, name.slice(0, -5)] : name));

function readJson(files: string[], types: [key: string, type: string][], longest = 0): string {
  const columns = types.map(([key, type]) => `${sqlString(key)}: '${type}'`).join();
  const most = Math.max(ROW_BYTES.least, longest * ROW_BYTES.perEntryByte);
  const paths = files.map((file) => sqlString(file.replace(/[*?[]/g, '[$&]')));
  return `read_json([${paths.join()}], format = 'newline_delimited', columns = {${columns}}, hive_partitioning = false, maximum_object_size = ${most})`;
}

/** Queries go on reading the `files` that it gives. */
async function createTable(rows: WrittenRows, ordered: boolean, options: TableOptions) {
  const { sources, files, fields, tallies, longest } = rows;
  const { database, writers } = options;
  const wants = (name: string) => options.columns?.includes(name) ?? true;
  if (files.length === 0) await fs.writeFile((files[0] = database.scratchFile()), '');

  const kept = [...fields].sort(([, a], [, b]) => countOf(b) - countOf(a)).slice(0, MAX_FIELDS);
  const typed = kept.map(([key, field]) =>
    columnsOf(field, `entries.${sqlName(key)}`, `entries.${sqlName(key + AMOUNT)}`),
  );
  const own: Record<string, string> = {
    time: 'make_timestamptz(entries.time)',
    source: `([${sources.map(sqlString).join()}]::TEXT[])[entries.source + 1]`,
    line: 'entries.line',
    level: `[NULL, ${LEVELS.slice(1).map(sqlString).join()}][entries.level + 1]`,
    text: 'entries.text',
    message: 'entries.message',
    pattern: 'coalesce(patterns.widest, entries.pattern)',
  };
  const values = [
    ...OWN_COLUMNS.filter((name) => name === 'source' || wants(name)).map(
      (name) => `${own[name]!} AS ${name}`,
    ),
    ...typed.flatMap((field) => field.columns),
  ];
  const types = [
    ...OWN_COLUMNS.map((name, at): [string, string] => [name, at < 4 ? 'BIGINT' : 'TEXT']),
    ...kept.flatMap(([key]): [string, string][] => [
      [key, 'TEXT'],
      [key + AMOUNT, 'DOUBLE'],
    ]),
  ];
  let from = `${readJson(files, types, longest)} AS entries`;
  if (wants('pattern')) {
    const file = database.scratchFile();
    await writers.run('writePatterns', { file, tallies }, { signal: options.signal });
    from += ` LEFT JOIN ${readJson(
      [file],
      [
        ['template', 'TEXT'],
        ['widest', 'TEXT'],
      ],
    )} AS patterns ON patterns.template = entries.pattern`;
    files.push(file);
  }
  const order = ordered ? 'ORDER BY entries.time NULLS FIRST, entries.source, entries.line' : '';
  // Under the lock, DuckDB takes no path that it would have to match as a wildcard.
  const load = options.load || /[*?[]/.test(files[0]!);
  await database.run(
    `CREATE ${load ? 'TABLE' : 'VIEW'} logs AS SELECT ${values.join()} FROM ${from} ${order}`,
    options,
  );
  if (load) await Promise.all(files.splice(0).map((file) => fs.rm(file)));

  const warnings = typed.flatMap(({ warning }) => warning ?? []);
  if (fields.size > kept.length)
    warnings.unshift(`only the ${MAX_FIELDS} most frequent fields are columns`);
  return { tables: ['logs'], files, warnings };
}

/** Makes the table `logs` of the entries that pass a settled session's filter. */
export async function makeLogsTable(
  database: Database,
  session: Session,
  writers: RowWriters,
  given: Omit<TableOptions, 'database' | 'writers'>,
) {
  const options = { ...given, database, writers };
  if (session.filterProblem) throw new Failure(session.filterProblem);
  const asked = withTheirFields(options.columns);
  // The rows are in the order of their times wherever their place does not give that.
  const ordered = session.timeline.tracks.length > 1 || (asked?.includes('pattern') ?? true);
  const columns = asked && [...asked, ...(ordered ? ['time', 'line'] : [])];
  return createTable(await writeSession(session, { ...options, columns }), ordered, options);
}

/** Whether these columns can be had without the index. */
export const needNoIndex = (columns?: string[]) =>
  columns?.every((name) => !['time', 'line', 'pattern'].includes(name)) ?? false;

/** Makes it of plain files, one after another, if `writeFiles` can. */
export async function tableOfFiles(readers: LogReader[], terms: Term[], options: TableOptions) {
  const rows = await writeFiles(readers, terms, {
    ...options,
    columns: withTheirFields(options.columns),
  });
  return rows && createTable(rows, false, options);
}
