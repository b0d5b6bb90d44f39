import fs from 'node:fs';
import { Failure, reasonOf } from '../../../platform/errors';
import { readFolder } from '../du/read-folder';
import { native } from '../../../platform/files/name-bytes';
import { digestFile, digestStart, type Tick } from '../../../platform/files/digest';
import { exactInode } from '../../../platform/files/stamp';

type Measures = [dev: number, ino: number | bigint, size: number, mtimeMs: number];

function measure(file: string): Measures {
  const stats = fs.lstatSync(native(file));
  if (!stats.isFile()) throw new Failure('is not a regular file');
  return [stats.dev, exactInode(file, stats.ino), stats.size, stats.mtimeMs];
}

function digestHead(file: string, lengths: Float64Array, tick: Tick, index: number): string {
  return digestStart(file, lengths[index] ?? 0, tick);
}

/** What threads can do to each of many paths. Flat values cross between threads the fastest. */
const TASKS = { digest: digestFile, measure, digestHead, readFolder };

export type TaskName = keyof typeof TASKS;
export type TaskOptions<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[1];
export type TaskResult<Name extends TaskName> =
  ReturnType<(typeof TASKS)[Name]> | { failure: string };

export interface PathQueue {
  name: TaskName;
  paths: string[];
  options: unknown;
  /** The index of the next path that nobody has taken, in shared memory. */
  next: Int32Array;
}

type Task = (path: string, options: unknown, tick: Tick, index: number) => unknown;

/** Takes paths until none is left. `tick` gets the index at hand plus the share of it that is done. */
export function drainQueue(
  { name, paths, options, next }: PathQueue,
  tick?: (done: number) => void,
) {
  const task = TASKS[name] as Task;
  const indexes: number[] = [];
  const results: unknown[] = [];
  for (;;) {
    const index = Atomics.add(next, 0, 1);
    const path = paths[index];
    if (path === undefined) return { indexes, results };
    tick?.(index);
    indexes.push(index);
    try {
      results.push(task(path, options, (share) => tick?.(index + share), index));
    } catch (error) {
      results.push({ failure: reasonOf(error) });
    }
  }
}
