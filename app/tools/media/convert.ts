import fs from 'node:fs/promises';
import { Failure } from '../../platform/errors';
import { changedSincePlan, hasStamp } from '../../platform/files/stamp';
import { makeTemporary, removeTemporary } from '../../platform/files/temporary';
import type { GrowingBatch, NewFile } from '../../platform/journal/growing-batch';
import { measureLoudness } from './ffmpeg/loudness';
import { asFile, gist, runFfmpeg, type Encoded } from './ffmpeg/run';
import type { Limiter } from './limit';
import { exists } from './plan/names';
import type { Output, Task } from './plan/task';
import { clock } from './times';

/** Stated lengths are rough: they count padding, and the time before a stream's first packet. */
const LENGTH_SLACK_SECONDS = 2;

export interface Converter {
  batch: GrowingBatch;
  /** Every run of ffmpeg goes through this. */
  inTurn: Limiter;
  signal: AbortSignal;
}

export interface Converted {
  bytes: number;
  /** Why the outputs may not hold all of the source. */
  doubt?: string;
}

/** ffmpeg exits with 0 on a source that is cut off or damaged, so its result is judged here. */
function judge({ seconds: expected }: Output, { seconds, stderr }: Encoded): string | undefined {
  const errors = gist(stderr);
  if (expected !== undefined && seconds < expected - LENGTH_SLACK_SECONDS) {
    const short = `only ${clock(seconds)} of ${clock(expected)} could be read`;
    if (errors) throw new Failure(`${short}: ${errors}`);
    return short;
  }
  return errors ? `the source may be damaged: ${errors}` : undefined;
}

async function expectUnchanged({ source, stamp }: Task): Promise<void> {
  if (!stamp || !hasStamp(await fs.stat(source), stamp)) throw changedSincePlan();
}

/** Makes a task's outputs under temporary names, and names them once all are whole. */
export async function convert(
  task: Task,
  { batch, inTurn, signal }: Converter,
  onShare: (share: number) => void,
): Promise<Converted> {
  const { source, outputs, loudness } = task;
  await expectUnchanged(task);
  for (const { path } of outputs) {
    if (await exists(path)) throw new Failure(`${path} exists already`);
  }
  const secondsDone = new Map<unknown, number>();
  const total = (task.seconds ?? Infinity) * (loudness ? 2 : 1);
  const progressOf = (pass: unknown) => (seconds: number) => {
    secondsDone.set(pass, seconds);
    onShare(Math.min([...secondsDone.values()].reduce((sum, part) => sum + part) / total, 1));
  };
  const measured =
    loudness && (await inTurn(() => measureLoudness(loudness, signal, progressOf(loudness))));

  const files: NewFile[] = [];
  const converted: Converted = { bytes: 0 };
  const failures: unknown[] = [];
  async function make(output: Output) {
    signal.throwIfAborted();
    if (failures.length > 0) return;
    const temporary = await makeTemporary(output.path);
    files.push({ temporary, path: output.path, source });
    const args = [...output.args(measured), '-y', asFile(temporary)];
    const doubt = judge(output, await runFfmpeg(args, signal, progressOf(output)));
    converted.doubt ??= doubt;
    if (task.copyMtime && task.stamp) {
      await fs.utimes(temporary, new Date(), task.stamp.mtimeMs / 1000);
    }
    const { size } = await fs.stat(temporary);
    converted.bytes += size;
  }
  try {
    const noteFailure = (error: unknown) => void failures.push(error);
    await Promise.all(outputs.map((output) => inTurn(() => make(output).catch(noteFailure))));
    if (failures.length > 0) throw failures[0];
    await expectUnchanged(task);
    await batch.place(files);
    return converted;
  } finally {
    await Promise.all(files.map(({ temporary }) => removeTemporary(temporary)));
  }
}
