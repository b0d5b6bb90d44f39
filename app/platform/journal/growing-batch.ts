import fs from 'node:fs/promises';
import type { Outcome } from '../../contract/files';
import { Failure } from '../errors';
import { stampOf } from '../files/stamp';
import { missingFolders, releaseTemporary } from '../files/temporary';
import type { Change, Step } from './steps';
import { planTrash } from './trash';

export type RunBatch = (change: Change) => Promise<Outcome>;

export interface NewFile {
  /** From `makeTemporary`, and finished. */
  temporary: string;
  path: string;
  /** What it was made from. */
  source?: string;
  /** Whether a file of that name is there, and goes to the trash. */
  replaces?: boolean;
}

async function stepsFor(files: NewFile[]): Promise<Step[]> {
  const folders = new Set<string>();
  const steps: Step[] = [];
  for (const { temporary, path, source, replaces } of files) {
    for (const folder of await missingFolders(path)) folders.add(folder);
    if (replaces) steps.push(planTrash(path));
    const stamp = stampOf(await fs.lstat(temporary));
    steps.push({ kind: 'create', path, temporary, stamp, source });
  }
  return [...[...folders].map((path) => ({ kind: 'folder' as const, path })), ...steps];
}

/**
 * One batch for a slow job, which adds each result as it is ready. Results appear early, the
 * journal's lock is held only for moments, and one undo takes back all of them.
 */
export class GrowingBatch {
  readonly outcome: Outcome = { done: 0, problems: [] };
  #last: Promise<unknown> = Promise.resolve();

  constructor(
    readonly tool: string,
    readonly title: string,
    readonly run: RunBatch,
  ) {}

  /** Carries out steps, after those that were added before. Fails if any of them does. */
  add(plan: () => Step[] | Promise<Step[]>): Promise<void> {
    const adding = this.#last.then(async () => {
      const { tool, title, outcome } = this;
      const steps = await plan();
      const change = { tool, title, steps, continues: outcome.batch, stopAtFailure: true };
      const { batch, done, problems } = await this.run(change);
      outcome.batch = batch ?? outcome.batch;
      outcome.done += done;
      const [first] = problems;
      if (first) throw Object.assign(new Failure(first.reason), { path: first.path });
    });
    this.#last = adding.catch(() => undefined);
    return adding;
  }

  /** Gives finished files their names, making folders as needed. */
  async place(files: NewFile[]): Promise<void> {
    await this.add(() => stepsFor(files));
    for (const { temporary } of files) releaseTemporary(temporary);
  }

  trash(files: string[]): Promise<void> {
    return this.add(() => files.map((file) => planTrash(file)));
  }
}
