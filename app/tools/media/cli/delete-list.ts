import fs from 'node:fs/promises';
import path from 'node:path';
import type { WorkRow } from '../../../contract/media';
import { unlessMissing, UsageError } from '../../../platform/errors';
import { writeAtomic } from '../../../platform/files/atomic';
import { complain } from '../../../platform/terminal/file-report';

const MAX_LIST_BYTES = 16 * 2 ** 20;

/** In `tomkv -r a.mp4 b.mp4` the list's name was forgotten, and a.mp4 must survive that. */
async function expectListOrNothing(file: string): Promise<void> {
  const stats = await unlessMissing(fs.stat(file));
  if (!stats) return;
  const lines = stats.size <= MAX_LIST_BYTES && (await fs.readFile(file, 'utf8')).split('\n');
  if (lines && lines.every((line) => line === '' || path.isAbsolute(line))) return;
  throw new UsageError(`${file} is not a list of paths, so -r will not replace it`);
}

/** Starts the list of `-r FILE[:RATIO]`, and gives the function that adds a converted file. */
export async function startDeleteList(argument: string) {
  const [, file = argument, ratio] = /^(.+):(\d*\.?\d+)$/.exec(argument) ?? [];
  await expectListOrNothing(file);
  let text = '';
  await writeAtomic(file, text);
  return async ({ source, outputs, bytes, outputBytes = 0, note }: WorkRow) => {
    // Neither of a doubtful pair is listed.
    if (note) return;
    const worthIt = ratio === undefined || outputBytes / bytes < Number(ratio);
    const listed = worthIt ? source : outputs.join();
    if (listed.includes('\n')) complain(listed, 'a name with a line break cannot be listed');
    else await writeAtomic(file, (text += `${listed}\n`));
  };
}
