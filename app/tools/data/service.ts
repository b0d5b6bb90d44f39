import path from 'node:path';
import { z } from 'zod';
import { dataContract, session, type ReadOptions, type Source } from '../../contract/data';
import { writeAtomic } from '../../platform/files/atomic';
import { resolveUserPath, samplePath, stateDir } from '../../platform/places';
import { defineService } from '../../platform/service';
import { createSqlService } from '../../platform/sql/handlers';
import { openStored } from '../../platform/stored';
import { WorkerPool } from '../../platform/workers';
import type { tasks as jobTasks } from './data-jobs.worker';
import type { tasks as viewTasks } from './data-views.worker';
import { createHeldValues } from './held';
import { createKeptInput } from './kept-input';

const MAX_HISTORY = 50;
/** Room for a filter that never ends, with completion and a chart beside it. */
const JOB_THREADS = 3;
const COMPLETION_LIMIT = { ms: 5000, message: 'finding the keys took too long' };

const resolved = (source: Source) =>
  'path' in source ? { path: resolveUserPath(source.path) } : source;

export const service = defineService(dataContract, async ({ report }) => {
  const file = path.join(stateDir(), 'data-history.json');
  const history = await openStored(
    { file, version: 1, schema: z.array(z.string()), initial: [] },
    report,
  );
  const last = await openStored(
    {
      file: path.join(stateDir(), 'data.json'),
      version: 1,
      schema: session.nullable(),
      initial: null,
    },
    report,
  );
  const sql = createSqlService('data', report);
  const kept = createKeptInput();
  const heldValues = createHeldValues();
  const jobs = new WorkerPool<typeof jobTasks>('data-jobs', JOB_THREADS);
  // Its calls take no signal: cancelling one would end the thread and lose its indexes.
  const views = new WorkerPool<typeof viewTasks>('data-views', 1);
  const withJson = <T extends { id: string }>(input: T) => ({
    ...input,
    json: heldValues.get(input.id).json,
    origin: heldValues.get(input.id).origin,
  });
  const withSample = <T extends { id: string }>(input: T) => {
    const { json, sample = json } = heldValues.get(input.id);
    return { ...input, json: sample };
  };

  return {
    handlers: {
      async open({ source, read }, job) {
        const { opened, problem } = await jobs.run('open', { source: resolved(source), read }, job);
        if (!opened) return { problem };
        const { values, ...reading } = opened;
        const held = heldValues.put(values);
        kept.prepare(held.id, values.json);
        return { input: { ...held, ...reading } };
      },
      async run({ id, query }, job) {
        const { json, count, origin } = heldValues.get(id);
        if (/^\s*\.?\s*$/.test(query.filter) && !query.slurp) {
          const held = { id, count, bytes: json.byteLength };
          return { result: { ...held, messages: [], failed: false, cut: false } };
        }
        const start = performance.now();
        const { ran, problem } = await (kept.run(id, json, query, job) ??
          jobs.run('run', { json, query }, job));
        if (!ran) return { problem };
        const { values, ...outcome } = ran;
        const filter = query.args.length === 0 ? query.filter : undefined;
        values.origin = origin && { ...origin, filter };
        return { result: { ...heldValues.put(values), ...outcome, ms: performance.now() - start } };
      },
      keys: (input, { signal }) =>
        jobs.run('keys', withSample(input), { signal, limit: COMPLETION_LIMIT }),
      recipes: (input) => jobs.run('recipes', withSample(input)),
      builtins: () => jobs.run('builtins', undefined),
      tree: (page) => views.run('tree', withJson(page)),
      table: (page) => views.run('table', withJson(page)),
      lines: (page) => views.run('lines', withJson(page)),
      chart: (choice, job) => jobs.run('chart', withJson(choice), job),
      text: (input, job) => jobs.run('text', withJson(input), job),
      async save(input, job) {
        const packed = /lz4$/i.test(input.path);
        const bytes = await jobs.run('file', { ...withJson(input), packed }, job);
        await writeAtomic(resolveUserPath(input.path), new Uint8Array(bytes));
      },
      compare: ({ a, b, sortLists }, job) =>
        jobs.run('compare', { a: resolveUserPath(a), b: resolveUserPath(b), sortLists }, job),
      history: () => history.value,
      async remember({ filter }) {
        await history.set([...new Set([filter, ...history.value])].slice(0, MAX_HISTORY));
        return history.value;
      },
      clearHistory: () => history.set([]),
      samplePath: () => samplePath('data', 'fleet.json'),
      session: () => last.value,
      keepSession: (changed) => last.set(changed),
      sqlOpen: ({ sources, read }, job) =>
        sql.open(async (database) => {
          const { makeTables } = await import('./sql/tables');
          const convert = (bytes: Buffer, name: string, how: ReadOptions) =>
            jobs.run('convert', { bytes, name, read: how }, job);
          return makeTables(database, sources.map(resolved), { ...job, read, load: true, convert });
        }),
      ...sql.handlers,
    },
    async dispose() {
      await Promise.all([
        jobs.dispose(),
        views.dispose(),
        sql.dispose(),
        history.flush(),
        last.flush(),
        kept.dispose(),
      ]);
    },
  };
});
