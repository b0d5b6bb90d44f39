import { chunksOf, writeAt } from '../../../../platform/files/read';
import { inspectFile, sniffText, type ReadingOptions } from '../../../entries/inspect';
import { linesOf } from '../../../unwrap/text-stream';
import type { TaskContext } from '../../../../platform/workers';
import { toPatterns } from '../../patterns';
import { checkSpoolSize } from '../blocks/spool';
import { countValues, match, tally } from './blocks';
import { detail, fieldNames, format, rows } from './entries';
import { scan } from './scan';

function inspect(job: { file: Parameters<typeof inspectFile>[0]; options: ReadingOptions }) {
  return inspectFile(job.file, job.options);
}

async function sniff(file: { fd: number; size: number }) {
  const { text, start } = await sniffText(file.fd, file.size);
  return { text, start };
}

/** Unpacks one descriptor into another as UTF-8. Its progress is the size written so far. */
async function unpack(job: { from: number; size: number; to: number }, { progress }: TaskContext) {
  let done = 0;
  for await (const lines of linesOf(chunksOf(job.from, 0, job.size))) {
    checkSpoolSize(done + lines.length);
    await writeAt(job.to, done, lines);
    progress({ done: (done += lines.length) });
  }
}

export const tasks = {
  sniff,
  inspect,
  unpack,
  scan,
  match,
  tally,
  toPatterns,
  countValues,
  rows,
  detail,
  fieldNames,
  format,
};
export type LogTasks = typeof tasks;
