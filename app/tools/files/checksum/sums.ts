import path from 'node:path';
import type { SumAlgorithm, SumRequest, SumRow } from '../../../contract/files';
import { Failure } from '../../../platform/errors';
import { decodeText, readLimited } from '../../../platform/text/decode';
import { fromBytes } from '../../../platform/files/name-bytes';
import { withThreads, zip } from '../parallel/threads';
import { gather } from '../../../platform/files/gather';
import { lookAt } from '../../../platform/files/stamp';
import type { SyncJob } from '../../../platform/sync-job';
import { parseList, parsePasted } from './list';

const MAX_LIST_BYTES = 128 * 2 ** 20;

interface Sums {
  rows: SumRow[];
  unreadLines: number[];
}

/** A row to fill in, with the algorithms that are yet to be tried on its file. */
interface Task {
  row: SumRow;
  algorithms: SumAlgorithm[];
  expected?: string;
}

function settle({ row, expected }: Task, algorithm: SumAlgorithm, digest: string): void {
  const status = expected === undefined ? 'computed' : expected === digest ? 'match' : 'mismatch';
  // A file that matches under no algorithm is shown with the likeliest.
  if (status === 'mismatch' && row.digest) return;
  const note = status === 'mismatch' ? `expected ${expected ?? ''}` : undefined;
  Object.assign(row, { status, algorithm, digest, note });
}

async function runTasks(tasks: Task[], job: SyncJob): Promise<SumRow[]> {
  await withThreads(job, async (mapPaths) => {
    let open = tasks.filter(({ algorithms }) => algorithms.length > 0);
    for (let algorithm; (algorithm = open[0]?.algorithms[0]);) {
      const next = algorithm;
      const round = open.filter(({ algorithms }) => algorithms[0] === next);
      const files = round.map(({ row }) => row.path);
      const results = await mapPaths('digest', files, { algorithm, followLinks: true }, 'Hashing');
      for (const [task, result] of zip(round, results)) {
        if ('failure' in result)
          Object.assign(task.row, { status: 'failed', note: result.failure });
        else settle(task, algorithm, result.hex);
        task.algorithms = task.row.status === 'mismatch' ? task.algorithms.slice(1) : [];
      }
      open = open.filter(({ algorithms }) => algorithms.length > 0);
    }
  });
  return tasks.map(({ row }) => row);
}

function tasksFor(paths: string[], how: Omit<Task, 'row'>, job: SyncJob): Task[] {
  return gather(paths, true, job)
    .filter(({ refusal }) => refusal?.status !== 'skipped')
    .map(({ path, label, refusal }) => ({
      row: { path, label, status: 'failed', note: refusal?.note },
      expected: how.expected,
      algorithms: refusal ? [] : how.algorithms,
    }));
}

function exists(file: string): boolean {
  try {
    return lookAt(file) !== undefined;
  } catch {
    return false;
  }
}

async function readList(list: string, algorithm: SumAlgorithm | undefined) {
  const bytes = await readLimited(list, MAX_LIST_BYTES);
  const { text, encoding } = await decodeText(bytes, list);
  const { entries, unreadLines } = parseList(text);
  if (entries.length === 0) throw new Failure(`${list}: no checksums in GNU or BSD style`);
  // Names that are not UTF-8 may be the very bytes of the files' names rather than a code page.
  const raw = /^utf-(16|32)/.test(encoding.name) ? [] : parseList(fromBytes(bytes)).entries;
  const named = entries.map((entry, index) => {
    // "image.iso.sha256" may hold nothing but the digest of "image.iso".
    const name = entry.name ?? path.parse(list).name;
    const spellings = [name, raw[index]?.name ?? name, name.trimEnd(), name.replaceAll('\\', '/')];
    return { ...entry, name, spellings };
  });
  const holdsAny = (folder: string) =>
    named.some(({ spellings }) => spellings.some((name) => exists(path.resolve(folder, name))));
  const base = [path.dirname(list), '.'].find(holdsAny) ?? path.dirname(list);
  const tasks = named.map(({ name, spellings, digest, algorithms }): Task => {
    const file = spellings.map((spelling) => path.resolve(base, spelling)).find(exists);
    const candidates = algorithm && algorithms.includes(algorithm) ? [algorithm] : algorithms;
    return {
      row: { path: file ?? path.resolve(base, name), label: name, status: 'missing' },
      expected: digest,
      algorithms: file ? candidates : [],
    };
  });
  return { tasks, unreadLines };
}

/** Computes checksums, or compares files with a pasted digest or with a list. */
export async function checksums(request: SumRequest, job: SyncJob): Promise<Sums> {
  if (request.mode === 'verify') {
    const { tasks, unreadLines } = await readList(request.list, request.algorithm);
    return { rows: await runTasks(tasks, job), unreadLines };
  }
  const { algorithms, digest: expected } =
    request.mode === 'expect'
      ? parsePasted(request.digest)
      : { algorithms: [request.algorithm], digest: undefined };
  const tasks = tasksFor(request.paths, { algorithms, expected }, job);
  return { rows: await runTasks(tasks, job), unreadLines: [] };
}
