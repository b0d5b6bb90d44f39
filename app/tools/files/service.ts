import {
  filesContract,
  isTicked,
  type DupeRow,
  type Outcome,
  type RenameRow,
  type RewriteRow,
  type SumRow,
  type TaggedFile,
} from '../../contract/files';
import type { TrackRow } from '../../contract/tracks';
import { resolveUserPath } from '../../platform/places';
import { defineService, type Job } from '../../platform/service';
import { WorkerPool } from '../../platform/workers';
import { applyOperation } from './apply';
import type { Tree } from './du/tree';
import { viewUsage } from './du/view';
import { bytesToFree, choose, rowsOf } from './dupes/choose';
import type { DupeScan } from './dupes/find';
import type { fileTasks } from './files.worker';
import { countTags, withTags } from './filetag/query';
import type { Hashed } from './hashname/hash';
import type { Operation } from './operations';
import type { RewritePlan } from './rewrite/plan';
import { keepTicked } from './rewrite/ticks';
import { copySamples } from './samples';
import { createResultCache, previewOf } from './result-cache';

/** One for each tab, so that a long scan holds up no other. Threads start on demand. */
const READERS = 9;

interface Listed<Row> {
  rows: Row[];
  /** What applying the list does. */
  operation?: Operation;
}

const skippedLast = (one: RewriteRow, other: RewriteRow) =>
  Number(one.status === 'skipped') - Number(other.status === 'skipped');

function pagesOf<Row>(cache: { get(id: string): Listed<Row> }) {
  return ({ id, offset, count }: { id: string; offset: number; count: number }) =>
    cache.get(id).rows.slice(offset, offset + count);
}

export const service = defineService(filesContract, ({ report }) => {
  const readers = new WorkerPool<typeof fileTasks>('files', READERS);
  const writer = new WorkerPool<typeof fileTasks>('files', 1);
  const renames = createResultCache<Listed<RenameRow>>();
  const dupeScans = createResultCache<DupeScan>();
  const dupes = createResultCache<Listed<DupeRow>>();
  const trees = createResultCache<Tree>();
  const sums = createResultCache<Listed<SumRow>>();
  const rewrites = createResultCache<Listed<RewriteRow>>();
  const tagScans = createResultCache<TaggedFile[]>();
  const tagged = createResultCache<Listed<TaggedFile>>();
  const tracks = createResultCache<Listed<TrackRow>>();
  const underWay = new Set<Promise<Outcome>>();
  const disposed = new AbortController();
  /** The latest hashes, so that trying other names does not read the files again. */
  let hashed: { key: string; files: Hashed[] } | undefined;
  /** The latest rewrite, so that unticking a file does not either. */
  let rewritten: { key: string; plan: RewritePlan } | undefined;

  async function apply(operation: Operation, { signal, progress }: Job): Promise<Outcome> {
    const outcome = applyOperation(writer, operation, [signal, disposed.signal], progress);
    underWay.add(outcome);
    try {
      return await outcome;
    } finally {
      underWay.delete(outcome);
      hashed = rewritten = undefined;
    }
  }

  return {
    handlers: {
      async planRename({ check, revision, ...given }, job) {
        const request = { ...given, moveDir: given.moveDir && resolveUserPath(given.moveDir) };
        const key = JSON.stringify([given.paths, given.recursive, given.algorithm, revision]);
        const files = hashed?.key === key ? hashed.files : await readers.run('hash', request, job);
        hashed = { key, files };
        if (check) {
          const rows = await readers.run('checkNames', { ...request, files }, job);
          return previewOf(renames.put({ rows }), rows);
        }
        const { rows, change } = await readers.run('planRenames', { ...request, files }, job);
        return previewOf(renames.put({ rows, operation: { kind: 'change', change } }), rows);
      },
      async planNames(input, job) {
        const { rows, change } = await readers.run('planNames', input, job);
        return previewOf(renames.put({ rows, operation: { kind: 'change', change } }), rows);
      },
      renameRows({ id, offset, count, status }) {
        const { rows } = renames.get(id);
        return (status ? rows.filter((row) => row.status === status) : rows).slice(
          offset,
          offset + count,
        );
      },

      async findDupes(input, job) {
        const scan = await readers.run('findDupes', input, job);
        return { id: dupeScans.put(scan), files: scan.files, problems: scan.problems };
      },
      planDupes({ id, choice }) {
        const verdicts = choose(dupeScans.get(id).sets, choice);
        const rows = rowsOf(verdicts);
        const operation = { kind: 'dupes' as const, verdicts, action: choice.action };
        return { ...previewOf(dupes.put({ rows, operation }), rows), bytes: bytesToFree(verdicts) };
      },
      dupeRows: pagesOf(dupes),

      async scanUsage(input, job) {
        const tree = await readers.run('openUsage', input, job);
        return { id: trees.put(tree), saved: tree.saved, problems: tree.problems };
      },
      viewUsage({ id, folder, near }) {
        const tree = trees.get(id);
        const found = near ? tree.folders.findIndex(({ path }) => path === near) : -1;
        return viewUsage(tree, found < 0 ? folder : found);
      },
      reveal: async ({ path }) => (await import('./du/reveal')).reveal(path),
      trash: ({ path }, job) => apply({ kind: 'trash', path }, job),

      async scanTags({ paths }, job) {
        const { files, problems } = await readers.run('scanTags', paths, job);
        return { id: tagScans.put(files), tags: countTags(files), problems };
      },
      findTagged({ id, query }) {
        const rows = withTags(tagScans.get(id), [query]);
        return { id: tagged.put({ rows }), rows: rows.length };
      },
      taggedRows: pagesOf(tagged),

      async planTracks(input, job) {
        const { rows, change, free } = await readers.run('planTracks', input, job);
        const id = tracks.put({ rows, operation: { kind: 'change', change } });
        const going = rows.filter(({ status }) => status === 'copy' || status === 'move');
        return {
          ...previewOf(id, rows),
          bytes: going.reduce((sum, { size }) => sum + size, 0),
          free,
        };
      },
      trackRows: pagesOf(tracks),

      async checksums({ request }, job) {
        const { rows, unreadLines } = await readers.run('checksums', request, job);
        return { ...previewOf(sums.put({ rows }), rows), unreadLines };
      },
      sumRows: pagesOf(sums),
      saveSums({ id, file, bsd, ticks }, job) {
        const ticked = isTicked(ticks);
        const rows = sums.get(id).rows.filter(({ path }) => ticked(path));
        return apply({ kind: 'sums', rows, file, bsd }, job);
      },

      async planRewrite({ ticks, ...input }, job) {
        const key = JSON.stringify(input);
        const whole =
          ticks && rewritten?.key === key
            ? rewritten.plan
            : await readers.run('planRewrite', input, job);
        rewritten = { key, plan: whole };
        const plan = keepTicked(whole, ticks);
        // Of a search, only the files with something to show are listed.
        const isListed = ({ status }: RewriteRow) => status !== 'unchanged' && status !== 'skipped';
        const rows =
          input.recipe.kind === 'replace'
            ? plan.rows.filter(isListed)
            : [...plan.rows].sort(skippedLast);
        const id = rewrites.put({ rows, operation: { kind: 'rewrite', change: plan.change } });
        return { ...previewOf(id, plan.rows), rows: rows.length };
      },
      rewriteRows: pagesOf(rewrites),
      previewText: (input, job) => readers.run('previewText', input, job),

      apply({ id, follow }, job) {
        const { operation } =
          renames.find(id) ?? dupes.find(id) ?? tracks.find(id) ?? rewrites.get(id);
        return operation ? apply({ ...operation, follow }, job) : { done: 0, problems: [] };
      },
      async history(_, job) {
        // A batch that was just cancelled is still finishing its last file.
        await Promise.allSettled(underWay);
        const { batches, problems } = await readers.run('listBatches', undefined, job);
        problems.forEach(report);
        return batches;
      },
      undo: ({ id, follow }, job) => apply({ kind: 'undo', id, follow }, job),
      forget: ({ id }) => writer.run('forget', id),
      copySamples,
    },
    async dispose() {
      disposed.abort();
      await Promise.allSettled([...underWay, readers.dispose()]);
      await writer.dispose();
    },
  };
});
