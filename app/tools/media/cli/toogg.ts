import fs from 'node:fs';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { DEFAULT_NAMES } from '../../../contract/media';
import { addExamples, repeatable } from '../../../platform/terminal/command';
import { printJson, printLines } from '../../../platform/terminal/file-report';
import { addHistoryOptions, handleHistory } from '../../../platform/terminal/history-options';
import { streamsOf } from '../ffmpeg/probe';
import type { Task } from '../plan/task';
import { clock, readTime } from '../times';
import {
  folderOf,
  parallelOption,
  plan,
  previewOrRun,
  reportLeftOut,
  shown,
  type SharedOptions,
} from './terminal';

const PIECE_LENGTH = '15:00';

interface Options extends SharedOptions {
  name: string;
  skipExisting?: boolean;
  start?: string;
  length?: string;
  volume?: number;
  loudnorm?: boolean;
  loudnormOpts?: string;
  chunks?: string;
  chunkName: string;
  beep?: boolean;
  inplace?: boolean;
  filter?: string[];
  removeSrc?: boolean;
  probe?: boolean;
}

function factor(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number over 0, such as 1.5.');
}

function printLengths(tasks: Task[], json: boolean | undefined): Promise<void> {
  const lengths = tasks.flatMap(({ source, media }) => {
    const audio = media && streamsOf(media, 'audio')[0];
    return audio ? [{ source, codec: audio.codec, seconds: audio.seconds }] : [];
  });
  reportLeftOut(tasks.filter(({ status }) => status === 'problem'));
  if (json) return printJson(lengths);
  return printLines(lengths, ({ source, codec, seconds }) => {
    return `${shown(source)} [${codec}] :: ${seconds === undefined ? 'unknown' : clock(seconds)}`;
  });
}

async function run(given: string[], options: Options): Promise<void> {
  if (await handleHistory('toogg', options, given)) return;
  const { chunks, inplace } = options;
  // In `toogg -c talk.mp4`, the file is not the length.
  const swallowed = chunks !== undefined && readTime(chunks) === undefined && fs.existsSync(chunks);
  const planned = await plan({
    paths: swallowed ? [chunks, ...given] : given,
    walk: inplace === true || options.filter !== undefined,
    globs: options.filter,
    recipe: {
      tool: 'toogg',
      folder: folderOf({ ...options, beside: inplace && !options.dstDir }),
      name: options.name,
      skipExisting: options.skipExisting,
      start: options.start,
      length: options.length,
      volume: options.volume,
      loudnorm: options.loudnorm ?? options.loudnormOpts !== undefined,
      loudnormOptions: options.loudnormOpts,
      pieceLength: swallowed ? PIECE_LENGTH : chunks,
      pieceName: options.chunkName,
      beep: options.beep,
      removeSources: options.removeSrc,
    },
  });
  await (options.probe
    ? printLengths(planned.tasks, options.json)
    : previewOrRun(planned, options));
}

export function define(command: Command): void {
  const chunks = new Option('-c, --chunks [LENGTH]', 'make a folder of pieces of this length');
  command
    .argument('[SRC...]', 'media files, or with -i folders')
    .option('-T, --dst-dir <DIR>', 'write into DIR, not the current folder')
    .option('-n, --name <TEMPLATE>', 'the name of an output', DEFAULT_NAMES.ogg)
    .option('-N, --skip-existing', 'skip a source whose output exists, rather than add a number')
    .option('-s, --start <TIME>', 'begin here: [[h:]m:]s[.ms] or 1h10m')
    .option('-l, --length <TIME>', 'take only this much')
    .option('-v, --volume <FACTOR>', 'scale the volume', factor)
    .option('-L, --loudnorm', 'normalise the loudness, in two passes')
    .option('--loudnorm-opts <GOALS>', 'the goals of -L, such as I=-16:TP=-1.5:LRA=11')
    .addOption(chunks.preset(PIECE_LENGTH))
    .option('-C, --chunk-name <TEMPLATE>', 'the name of a piece', DEFAULT_NAMES.oggPiece)
    .option('-b, --beep', 'put a beep at the start of each output')
    .option('-i, --inplace', 'walk folders, and write beside each source')
    .option('-F, --filter <GLOB>', 'take only such names from folders; repeatable', repeatable)
    .option('-x, --remove-src', 'move the sources to the trash, once all has succeeded')
    .addOption(parallelOption())
    .option('-p, --probe', 'only print the length of each source')
    .option('--dry-run', 'only print what would be written')
    .action(run);
  addHistoryOptions(command);
  addExamples(command, [
    ['toogg talk.mp4', 'Write talk.ogg'],
    ['toogg -L -c 10:00 -b lecture.mkv', 'Even out the loudness, in pieces of ten minutes'],
    ["toogg -i -x -F '*.wav' Recordings", 'Replace every WAV file in a tree'],
  ]);
}
