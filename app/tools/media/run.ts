import fs from 'node:fs/promises';
import type { MediaTool, Recipe, WorkRow } from '../../contract/media';
import { describeError, reasonOf, unlessMissing } from '../../platform/errors';
import { hasStamp } from '../../platform/files/stamp';
import { GrowingBatch, type RunBatch } from '../../platform/journal/growing-batch';
import { countOf } from '../../platform/terminal/file-report';
import { coreCount } from '../../platform/workers';
import { convert } from './convert';
import { limitTo } from './limit';
import { rowOf, type Task } from './plan/task';

const TITLES: Record<MediaTool, string> = {
  toogg: 'Convert to Ogg Vorbis',
  tomkv: 'Shrink videos',
  split: 'Cut into pieces',
  'audio-split-m4b': 'Cut into chapters',
};
/** Before this much is done, the time left cannot be told. */
const TELLING_SHARE = 0.01;

export interface RunOptions {
  signal: AbortSignal;
  /** How many runs of ffmpeg at once. */
  jobs?: number;
  onProgress: (row: WorkRow) => void;
  onEnd?: (row: WorkRow) => Promise<void>;
}

/** The carrying out of one plan, as one batch of the journal. */
export class PlanRun {
  readonly batch: GrowingBatch;
  readonly rows: WorkRow[];
  /** What became of the sources, if they were to be removed. */
  removal?: { done: boolean; note: string };
  readonly #work: { task: Task; row: WorkRow }[];
  #startedAt = 0;

  constructor(
    readonly recipe: Recipe,
    readonly tasks: Task[],
    runBatch: RunBatch,
  ) {
    this.batch = new GrowingBatch(recipe.tool, TITLES[recipe.tool], runBatch);
    this.#work = tasks
      .filter(({ status }) => status === 'ready')
      .map((task) => {
        const { source, outputs, bytes, seconds } = rowOf(task);
        return { task, row: { source, outputs, bytes, seconds, state: 'waiting', share: 0 } };
      });
    this.rows = this.#work.map(({ row }) => row);
  }

  /** From 0 to 1, by playing time. */
  get share(): number {
    let [done, total] = [0, 0];
    for (const { state, share, seconds = 1 } of this.rows) {
      if (state === 'failed') continue;
      done += share * seconds;
      total += seconds;
    }
    return total > 0 ? done / total : 0;
  }

  get leftMs(): number | undefined {
    const { share } = this;
    if (share < TELLING_SHARE) return undefined;
    return ((performance.now() - this.#startedAt) * (1 - share)) / share;
  }

  /** Never fails: each row tells how it ended. */
  async run({ signal, onProgress, onEnd, ...options }: RunOptions): Promise<void> {
    // The video encoder uses every core by itself.
    const jobs = options.jobs || (this.recipe.tool === 'tomkv' ? 1 : coreCount());
    const converter = { batch: this.batch, inTurn: limitTo(jobs), signal };
    this.#startedAt = performance.now();
    async function work(task: Task, row: WorkRow) {
      const startedAt = performance.now();
      try {
        signal.throwIfAborted();
        row.state = 'running';
        onProgress(row);
        const { bytes, doubt } = await convert(task, converter, (share) => {
          row.share = share;
          onProgress(row);
        });
        Object.assign(row, { state: 'done', share: 1, outputBytes: bytes, note: doubt });
      } catch (error) {
        row.state = signal.aborted ? 'cancelled' : 'failed';
        if (!signal.aborted) row.note = describeError(error).replace(`${row.source}: `, '');
      }
      row.tookMs = performance.now() - startedAt;
      onProgress(row);
      await onEnd?.(row);
    }
    const inOrder = limitTo(jobs);
    await Promise.all(this.#work.map(({ task, row }) => inOrder(() => work(task, row))));
    if (this.recipe.tool === 'toogg' && this.recipe.removeSources && this.rows.length > 0) {
      this.removal = await this.#removeSources(signal).catch((error: unknown) => ({
        done: false,
        note: `not every source could be moved to the trash: ${reasonOf(error)}`,
      }));
    }
  }

  async #removeSources(signal: AbortSignal) {
    let whole = !signal.aborted && this.tasks.every(({ status }) => status !== 'problem');
    for (const { task, row } of this.#work) {
      const now = await unlessMissing(fs.stat(task.source));
      whole &&= row.state === 'done' && !row.note && !!task.stamp && hasStamp(now, task.stamp);
    }
    if (!whole) return { done: false, note: 'the sources stay, since not all went well' };
    await this.batch.trash(this.rows.map(({ source }) => source));
    return { done: true, note: `moved ${countOf(this.rows.length, 'source')} to the trash` };
  }
}
