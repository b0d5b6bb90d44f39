import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  parseRoom,
  TRACK_FORMAT,
  type TrackOptions,
  type TrackRow,
} from '../../../contract/tracks';
import { UsageError } from '../../../platform/errors';
import { fromBytes } from '../../../platform/files/name-bytes';
import { lookAt } from '../../../platform/files/stamp';
import { runBatch } from '../../../platform/journal/batch';
import { addExamples } from '../../../platform/terminal/command';
import { exactArguments } from '../../../platform/terminal/exact-arguments';
import {
  complain,
  countOf,
  printJson,
  printLines,
  remark,
  reportOutcome,
  terminalJob,
  visible,
} from '../../../platform/terminal/file-report';
import {
  addHistoryOptions,
  handleHistory,
  type HistoryOptions,
} from '../../../platform/terminal/history-options';
import { decodeText, readLimited } from '../../../platform/text/decode';
import { planTracks } from './plan';

const MAX_LIST_BYTES = 128 * 2 ** 20;

interface Options extends HistoryOptions {
  anyExt?: boolean;
  lists?: boolean;
  ordered?: boolean;
  seed?: string;
  move?: boolean;
  minDf?: number;
  clean?: number;
  cleanPath?: string;
  cleanAsNeeded?: boolean;
  forGood?: boolean;
  format: string;
  keepNames?: boolean;
  renameOnly?: boolean;
  ignoreErrors?: boolean;
  dryRun?: boolean;
}

function size(text: string): number {
  const bytes = parseRoom(text);
  if (bytes === undefined)
    throw new InvalidArgumentError('Give MiB, or a size such as 500K or 1.5G.');
  return bytes;
}

/** Paths split at NULs or at newlines. A playlist works too: its names count from its own folder. */
async function readList(list: string): Promise<string[]> {
  const bytes = await readLimited(list, MAX_LIST_BYTES);
  const decoded = await decodeText(bytes, list).then(
    ({ text }) => text,
    () => '',
  );
  const isWide = bytes[1] === 0 || bytes[0] === 0 || (bytes[0] ?? 0) > 0xfd;
  const split = (text: string) =>
    text.replace(/^\uFEFF/, '').split(text.includes('\0') ? '\0' : /\r\n?|\n/);
  const exact = split(isWide ? decoded : fromBytes(bytes));
  const recoded = split(decoded);
  return exact.flatMap((line, index) => {
    // Names are bytes, but a list from Windows spells them in its code page.
    const spellings = [line, line.trim(), recoded[index] ?? line].flatMap((name) => [
      name,
      path.resolve(path.dirname(list), name),
    ]);
    const found = line.trim() && spellings.find((name) => lookAt(name));
    return found ? [found] : /^\s*(#|$)/.test(line) ? [] : [line];
  });
}

function describe({ status, path: file, label, to }: TrackRow): string | undefined {
  if (status === 'trash' || status === 'delete') return `${status} ${visible(file)}`;
  return to && ['copy', 'move', 'rename'].includes(status)
    ? `${visible(label)} -> ${visible(path.basename(to))}`
    : undefined;
}

function settingsOf(options: Options, target: string | undefined): TrackOptions {
  return {
    target,
    anyExtension: options.anyExt ?? false,
    seed: (options.ordered ?? options.renameOnly) ? undefined : (options.seed ?? randomUUID()),
    move: options.move ?? false,
    format: options.keepNames ? undefined : options.format,
    reserve: options.minDf ?? 0,
    clear: options.cleanAsNeeded ? 'as needed' : options.clean,
    clearFrom: options.cleanPath,
    forGood: options.forGood,
    keepGoing: options.ignoreErrors ?? false,
  };
}

async function pickTracks(args: string[], options: Options): Promise<void> {
  if (await handleHistory('pick-tracks', options, args)) return;
  const given = exactArguments(args);
  const target = options.renameOnly ? undefined : given.pop();
  if (given.length === 0)
    throw new UsageError('give the sources, then the folder to fill; see --help');
  const sources = options.lists ? (await Promise.all(given.map(readList))).flat() : given;
  const job = terminalJob();
  const { rows, change } = await planTracks(sources, settingsOf(options, target), job);
  const failed = rows.filter(({ status }) => status === 'failed');
  const stops = failed.length > 0 && !options.ignoreErrors && !options.dryRun;
  const outcome = stops || options.dryRun ? undefined : await runBatch(change, job);
  const left = new Set(outcome?.problems.map((problem) => problem.path));
  if (options.json) await printJson({ files: rows, ...outcome });
  else if (!stops)
    await printLines(
      rows.filter((row) => !left.has(row.status === 'copy' ? (row.to ?? '') : row.path)),
      describe,
    );
  for (const { label, note = '' } of failed) complain(label, note);
  if (outcome) reportOutcome('pick-tracks', outcome);
  const count = (status: TrackRow['status']) => rows.filter((row) => row.status === status).length;
  if (stops) remark(undefined, 'nothing was changed; -i goes on after errors');
  else if (rows.length === 0)
    remark(
      undefined,
      `no files were found${options.anyExt ? '' : ' that end in .mp3 or .ogg; --any-ext takes all'}`,
    );
  if (count('present') > 0)
    remark(undefined, `${countOf(count('present'), 'track')} in place already`);
  if (count('no room') > 0) remark(undefined, `no room for ${countOf(count('no room'), 'track')}`);
}

export function define(command: Command): void {
  const needTarget = ['move', 'minDf', 'clean', 'cleanAsNeeded', 'keepNames'];
  command
    .usage('[options] SRC... DST')
    .argument('[PATH...]', 'files and folders, then the folder to fill, which is made')
    .option('--any-ext', 'take every file, not only .mp3 and .ogg')
    .option('-l, --lists', 'the sources are lists of paths, or playlists; - is stdin')
    .option('-o, --ordered', 'go by path rather than at random')
    .option('--seed <TEXT>', 'repeat a random order, as after --dry-run')
    .option('-m, --move', 'move rather than copy')
    .option('-s, --min-df <SIZE>', 'leave this much free: MiB, or with B, K, M, G, T', size)
    .option('-c, --clean <SIZE>', 'first trash random files of DST, until this much is free', size)
    .addOption(
      new Option('-a, --clean-as-needed', 'trash random files as each track needs').conflicts([
        'minDf',
        'clean',
      ]),
    )
    .option('-r, --clean-path <PATH>', 'take those files from here, on the same file system')
    .option('--for-good', 'delete those files, with no undo')
    .option(
      '-f, --format <TEXT>',
      'the name; also {album} {discnumber} {date} {genre}',
      TRACK_FORMAT,
    )
    .option('-N, --keep-names', 'do not name the tracks by their tags')
    .addOption(
      new Option(
        '-M, --rename-only',
        'rename the tracks where they are; there is no DST',
      ).conflicts(needTarget),
    )
    .option('-i, --ignore-errors', 'go on after errors')
    .option('--dry-run', 'print the plan and change nothing')
    .action(pickTracks);
  addHistoryOptions(command);
  addExamples(command, [
    ['pick-tracks -s 200 ~/Music /media/player/music', 'Fill a player at random, but for 200 MiB'],
    ['pick-tracks -c 2G ~/Music /media/player/music', 'Swap 2 GiB of it for other tracks'],
    ["pick-tracks -M -f '{tracknumber:02d}_{title}' Album", 'Name tracks by their tags'],
  ]);
}
