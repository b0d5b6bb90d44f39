import fs from 'node:fs/promises';
import { LEVELS } from '../../../contract/levels';
import { sqlName, sqlString } from '../../../contract/sql';
import { Failure } from '../../../platform/errors';
import type { Database, Task } from '../../../platform/sql/database';
import { coreCount, WorkerPool } from '../../../platform/workers';
import { parseZone } from '../../entries/time/zones';
import { SHOWN, type Block } from '../index/blocks/block';
import type { Session } from '../index/session';
import { blockJob } from '../index/tasks/jobs';
import { Tallies } from '../patterns';
import { OWN_COLUMNS } from './field-reader';
import { addSurvey, AMOUNT, columnsOf, countOf, newSurvey, type FieldSurvey } from './field-types';
import type { tasks } from './logs-rows.worker';

const MAX_THREADS = 8;
const MAX_FIELDS = 300;
/** In bytes. A row has an entry's text twice, and escaped. */
const ROW_BYTES = { least: 2 ** 24, perEntryByte: 16 };

export type RowWriters = WorkerPool<typeof tasks>;

export interface TableOptions extends Task {
  /** The names, in lower case, that will be asked for. Without it the table has every column. */
  columns?: string[];
  /** Whether to read the rows into memory, which pays from the second query on. */
  load: boolean;
  /** The regexes that make a source's fields. */
  extractOf?: (source: string) => string[] | undefined;
}

/** Starts threads, which load while the logs are indexed. */
export function startRowWriters(): RowWriters {
  const writers = new WorkerPool<typeof tasks>('logs-rows', Math.min(coreCount(), MAX_THREADS));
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

/** The entries of the session as it is now, written out on all threads. */
async function writeEntries(
  database: Database,
  session: Session,
  writers: RowWriters,
  options: TableOptions,
) {
  const { columns, extractOf, signal, progress } = options;
  const { filter, timeline } = session.view;
  const blocks = timeline.tracks.flatMap((track) => track.blocks);
  const sources = [...new Set(blocks.map(({ origin }) => origin.sourceKey))];
  const jobOf = (block: Block) => ({
    ...blockJob(block),
    source: sources.indexOf(block.origin.sourceKey),
    verdicts: filter.verdictsOf(block),
    times: block.times,
    levels: block.levels,
    lines: new Uint32Array(columns?.includes('line') === false ? 0 : block.count).map((_, at) =>
      block.lineOf(at),
    ),
    columns,
    extract: extractOf?.(block.origin.sourceKey) ?? [],
  });
  const shown = blocks.filter((block) => filter.verdictsOf(block).some((one) => one & SHOWN));
  const files = shown.map(() => database.scratchFile());
  const written = new Array<Awaited<ReturnType<typeof tasks.writeRows>>>(shown.length);
  let next = 0;
  async function drain() {
    for (let at; (at = next++) < shown.length;) {
      written[at] = await writers.run(
        'writeRows',
        { ...jobOf(shown[at]!), file: files[at]! },
        { signal },
      );
      progress?.({ done: at, total: shown.length });
    }
  }
  await Promise.all(Array.from({ length: writers.size }, drain));

  const [fields, tallies] = [new Map<string, FieldSurvey>(), new Tallies()];
  for (const part of written) {
    for (const tally of part.tallies) tallies.add(tally);
    for (const [key, field] of part.fields) {
      if (!fields.has(key)) fields.set(key, newSurvey(field.name));
      addSurvey(fields.get(key)!, field);
    }
  }
  const longest = shown.reduce((most, { starts }) => Math.max(most, longestOf(starts)), 0);
  return { sources, files, fields, tallies: tallies.all, longest };
}

function longestOf(starts: Uint32Array): number {
  let longest = 0;
  for (let at = 1; at < starts.length; at++)
    longest = Math.max(longest, starts[at]! - starts[at - 1]!);
  return longest;
}

function readJson(files: string[], types: [key: string, type: string][], longest = 0): string {
  const columns = types.map(([key, type]) => `${sqlString(key)}: '${type}'`).join();
  const most = Math.max(ROW_BYTES.least, longest * ROW_BYTES.perEntryByte);
  const paths = files.map((file) => sqlString(file.replace(/[*?[]/g, '[$&]')));
  return `read_json([${paths.join()}], format = 'newline_delimited', columns = {${columns}}, hive_partitioning = false, maximum_object_size = ${most})`;
}

/** Makes the table `logs` of the entries that pass a settled session's filter. Queries go on reading `files`. */
export async function makeLogsTable(
  database: Database,
  session: Session,
  writers: RowWriters,
  options: TableOptions,
) {
  if (session.filterProblem) throw new Failure(session.filterProblem);
  const wants = (name: string) => options.columns?.includes(name) ?? true;
  // The rows are in the order of their times wherever their place does not give that.
  const ordered = session.timeline.tracks.length > 1 || wants('pattern');
  const asked = options.columns?.flatMap((name) =>
    name.endsWith('_text') ? [name, name.slice(0, -5)] : name,
  );
  const columns = asked && [...asked, ...(ordered ? ['time', 'line'] : [])];
  const { sources, files, fields, tallies, longest } = await writeEntries(
    database,
    session,
    writers,
    { ...options, columns },
  );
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
    await writers.run('writePatterns', { file, tallies }, options);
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
