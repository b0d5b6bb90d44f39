import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { z } from 'zod';
import {
  savedQuery,
  type Sort,
  type sqlCalls,
  type SqlTable,
  type SqlTables,
} from '../../contract/sql';
import { Failure } from '../errors';
import { writeAtomic } from '../files/atomic';
import { configDir, resolveUserPath } from '../places';
import type { Handlers } from '../service';
import { openStored, type Stored } from '../stored';
import { resultChart } from './chart';
import { Database, type DatabaseOptions } from './database';
import { QueryFault } from './faults';
import { textOf } from './print';
import { describeTable } from './query';
import { Result } from './result';

const MAX_ROWS = 1_000_000;
const MAX_CELL_LENGTH = 1000;
const MAX_COPY_MIB = 32;
/** The oldest go past these. Two windows can each have their own. */
const KEPT = { databases: 2, results: 4 };

type SqlHandlers = Handlers<{
  name: string;
  calls: typeof sqlCalls;
  events: Record<string, never>;
}>;
type Saved = z.infer<typeof savedQuery>[];

interface Held {
  result: Result;
  /** The order that was last asked for. */
  sorted?: { key: string; result: Result };
}

/** Makes the tables, and names or describes them. The database is locked after it. */
export type Fill = (
  database: Database,
) => Promise<{ tables: (string | SqlTable)[]; warnings: string[]; files?: string[] }>;

function find<T>(held: Map<string, T>, id: string): T {
  const found = held.get(id);
  if (!found) throw new Failure('These rows are no longer in memory. Read the input again.');
  return found;
}

/** Dropping fails only where the whole database is gone. */
const discard = (result: Result | undefined) => void result?.drop().catch(() => undefined);

/** The engine's side of a SQL view. `tool` names the file of its saved queries. */
export function createSqlService(tool: string, report: (problem: string) => void) {
  const databases = new Map<string, Database>();
  const results = new Map<string, Held>();
  let opening: Promise<Stored<Saved>> | undefined;
  const file = path.join(configDir(), `${tool}-queries.json`);
  const saved = () =>
    (opening ??= openStored<Saved>(
      { file, version: 1, schema: z.array(savedQuery), initial: [] },
      report,
    ));

  async function changeSaved(name: string, added: Saved): Promise<Saved> {
    const store = await saved();
    const queries = [...store.value.filter((query) => query.name !== name), ...added];
    await store.set(queries.sort((a, b) => a.name.localeCompare(b.name)));
    return queries;
  }

  async function close(id: string): Promise<void> {
    const database = databases.get(id);
    databases.delete(id);
    for (const [key, { result }] of results) if (result.database === database) results.delete(key);
    await database?.close();
  }

  async function open(fill: Fill, options?: DatabaseOptions): Promise<SqlTables> {
    const database = await Database.open(options);
    const id = randomUUID();
    try {
      const { tables: names, warnings, files } = await fill(database);
      await database.lock(files);
      const tables = await Promise.all(
        names.map(async (name) =>
          typeof name === 'string' ? describeTable(database, name) : name,
        ),
      );
      databases.set(id, database);
      await Promise.all([...databases.keys()].slice(0, -KEPT.databases).map(close));
      return { id, tables, warnings };
    } catch (error) {
      await database.close();
      throw error;
    }
  }

  function hold(result: Result): string {
    const id = randomUUID();
    results.set(id, { result });
    for (const [key, old] of [...results].slice(0, -KEPT.results)) {
      results.delete(key);
      [old.result, old.sorted?.result].forEach(discard);
    }
    return id;
  }

  async function inOrder(held: Held, sort: Sort | undefined, signal: AbortSignal) {
    if (!sort) return held.result;
    const key = JSON.stringify(sort);
    if (held.sorted?.key === key) return held.sorted.result;
    const result = await held.result.sorted(sort, { signal });
    discard(held.sorted?.result);
    held.sorted = { key, result };
    return result;
  }

  const handlers: SqlHandlers = {
    async sqlRun({ id, sql }, job) {
      const start = performance.now();
      try {
        const result = await Result.of(find(databases, id), sql, job, MAX_ROWS);
        const { columns, length: rows, cut } = result;
        return { result: { id: hold(result), columns, rows, cut, ms: performance.now() - start } };
      } catch (error) {
        if (error instanceof QueryFault) return { problem: error.problem };
        throw error;
      }
    },
    sqlRows: async ({ id, from, count, sort }, { signal }) =>
      (await inOrder(find(results, id), sort, signal)).rows(from, count, MAX_CELL_LENGTH),
    sqlChart: ({ id, ...choice }) => resultChart(find(results, id).result, choice),
    async sqlText({ id, format }, { signal }) {
      const { result } = find(results, id);
      const tooLarge = new Failure('The result is too large to copy. Save it instead.');
      if (result.cut) throw tooLarge;
      let whole = '';
      for await (const text of textOf(result, format, signal)) {
        whole += text;
        if (whole.length > MAX_COPY_MIB * 2 ** 20) throw tooLarge;
      }
      return whole;
    },
    async sqlExport({ id, format, path: target }, job) {
      const { result } = find(results, id);
      const whole = result.cut ? await Result.of(result.database, result.query.sql, job) : result;
      try {
        await writeAtomic(resolveUserPath(target), textOf(whole, format, job.signal));
      } finally {
        if (whole !== result) discard(whole);
      }
    },
    sqlClose: ({ id }) => close(id),
    savedQueries: async () => (await saved()).value,
    saveQuery: (query) => changeSaved(query.name, [query]),
    deleteQuery: ({ name }) => changeSaved(name, []),
  };

  async function dispose(): Promise<void> {
    await Promise.all([...[...databases.keys()].map(close), (await opening)?.flush()]);
  }

  return { open, database: (id: string) => find(databases, id), handlers, dispose };
}
