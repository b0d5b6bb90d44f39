import { createHash } from 'node:crypto';
import fs from 'node:fs/promises';
import { describeError, errorCode, Failure } from '../../platform/errors';
import { writeAtomic } from '../../platform/files/atomic';
import { readLimited } from '../../platform/text/decode';
import type { Stamps } from './inputs';
import { RenderFailure, type Rendering } from './rendering';
import { validate } from './validate';

const MAX_TARGET_BYTES = 256 * 2 ** 20;

export interface WriteSettings {
  /** A shell command that must pass on the new file before it replaces the old. */
  validate?: string;
  signal?: AbortSignal;
}

/** What the target holds now; undefined if it does not exist. */
export async function readTarget(target: string): Promise<Buffer | undefined> {
  // Beneath a file is not missing: no file could be made there.
  const stats = await fs.stat(target).catch((error: unknown) => {
    if (errorCode(error) !== 'ENOENT') throw error;
  });
  if (stats && !stats.isFile()) throw new Failure(`${target}: not a regular file`);
  return stats ? readLimited(target, MAX_TARGET_BYTES) : undefined;
}

export function digestOf(content: Uint8Array | string | undefined): string {
  return content === undefined ? 'missing' : createHash('sha256').update(content).digest('hex');
}

/** Refuses a target that is the template or one of its values, under any name. */
export async function refuseInputAsTarget(target: string, read: Stamps): Promise<void> {
  const real = (file: string) => fs.realpath(file).catch(() => undefined);
  const [own, ...inputs] = await Promise.all([target, ...Object.keys(read)].map(real));
  if (own !== undefined && inputs.includes(own)) {
    throw new Failure(`${target}: this render reads it, so it cannot be the output`);
  }
}

export function writeTarget(
  target: string,
  content: string | Uint8Array,
  settings: WriteSettings = {},
) {
  const { validate: command, signal } = settings;
  const verify = command ? (file: string) => validate(command, file, target, signal) : undefined;
  return writeAtomic(target, content, { verify });
}

/**
 * Puts a result into its file, and says whether that changed it. A failure leaves the file as it was,
 * and so do `dryRun` and a result that is the same.
 */
export async function writeRendering(
  { text, read }: Rendering,
  target: string,
  settings: WriteSettings & { dryRun?: boolean },
): Promise<{ changed: boolean; before?: Buffer }> {
  try {
    await refuseInputAsTarget(target, read);
    const [before, after] = [await readTarget(target), Buffer.from(text)];
    const changed = !before?.equals(after);
    if (changed && !settings.dryRun) await writeTarget(target, after, settings);
    return { changed, before };
  } catch (error) {
    settings.signal?.throwIfAborted();
    throw new RenderFailure(describeError(error), read);
  }
}
