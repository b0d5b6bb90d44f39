import fs from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { unlessMissing } from '../../../platform/errors';
import { native } from '../../../platform/files/name-bytes';

/** A file that never stops growing must not hold up those that arrive after it. */
const PATIENCE_MS = 600_000;

const lookAt = (file: string) => unlessMissing(fs.lstat(native(file)));

/** Changes whenever the file does. Undefined for what is gone, or is no plain file. */
async function stateOf(file: string): Promise<string | undefined> {
  const stats = await lookAt(file);
  // Firefox holds a download's name with an empty file, and later replaces it.
  if (!stats?.isFile() || (stats.size === 0 && (await lookAt(`${file}.part`)))) return undefined;
  return `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

/** Yields the files in groups, each as soon as it has been unchanged for `quietMs`. */
export async function* settled(
  files: string[],
  quietMs: number,
  signal: AbortSignal,
): AsyncGenerator<string[]> {
  const deadline = performance.now() + PATIENCE_MS;
  for (let waiting = files; waiting.length > 0 && performance.now() < deadline;) {
    const before = await Promise.all(waiting.map(stateOf));
    if (!before.some(Boolean)) return;
    await sleep(quietMs, undefined, { signal });
    const after = await Promise.all(waiting.map(stateOf));
    const still = waiting.filter((_, index) => after[index] && after[index] === before[index]);
    waiting = waiting.filter((_, index) => after[index] && after[index] !== before[index]);
    if (still.length > 0) yield still;
  }
}
