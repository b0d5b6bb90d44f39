import { reasonOf } from '../../../../platform/errors';
import { writeAt } from '../../../../platform/files/read';
import type { TaskContext } from '../../../../platform/workers';
import { EntryText } from '../../../entries/entry-text';
import { inspect as inspectText, type ReadingOptions } from '../../../entries/inspect';
import { seemsNewestFirst } from '../../../entries/records/direction';
import { linesOfPieces, sampleLines, sniffFile, type OpenFile } from '../../../unwrap/file-sample';
import { packedText } from '../../../unwrap/unwrap';
import { toPatterns } from '../../patterns';
import type { Settings } from '../blocks/content';
import { checkSpoolSize } from '../blocks/spool';
import { countValues, match, measure, tally } from './blocks';
import { detail, format, formatEach, rows, sampleFields, tryExtract } from './entries';
import { scan } from './scan';

const UTF8 = { name: 'utf-8', bom: 0, bareReturns: false };

/** Finds the layout of a content, whose lines begin at `start`. */
async function inspect(job: {
  file: OpenFile;
  start: number;
  modified: number;
  options: ReadingOptions;
}) {
  async function sample(wider?: 'stamps' | 'dates') {
    const lines =
      wider === 'dates'
        ? undefined
        : await sampleLines(job.file, job.start, UTF8, wider === 'stamps');
    return lines && { lines, modified: job.modified };
  }
  return (await inspectText({ sample }, job.options))!;
}

async function sniff({ file, settings }: { file: OpenFile; settings: Settings }) {
  const { wrapping, start, pieces } = await sniffFile(file, settings.readAs);
  const lines = wrapping.format ? [] : await linesOfPieces(pieces, wrapping.text);
  return { wrapping, start, newestFirst: seemsNewestFirst(lines, settings.format) };
}

/** Unpacks a file into a spool. Its progress is the size written so far, and whether that is records. */
async function unpack(
  job: { file: OpenFile & { modified: number }; to: number; settings: Settings },
  { progress }: TaskContext,
) {
  const text = packedText(job.file, { ...job.settings, keepsOriginals: true }, () =>
    Promise.resolve(),
  );
  const entries = new EntryText(text, job.settings);
  let [done, problem]: [number, string?] = [0];
  try {
    for await (const lines of entries.read('end')) {
      if (lines.length === 0) continue;
      checkSpoolSize(done + lines.length);
      await writeAt(job.to, done, lines);
      progress({ done: (done += lines.length), label: entries.records ? 'records' : 'lines' });
    }
  } catch (error) {
    problem = reasonOf(error);
  }
  await entries.close();
  return { description: entries.description, problem };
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
  measure,
  sampleFields,
  tryExtract,
  format,
  formatEach,
};
export type LogTasks = typeof tasks;
