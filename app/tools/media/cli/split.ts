import type { Command } from 'commander';
import { UsageError } from '../../../platform/errors';
import { addExamples } from '../../../platform/terminal/command';
import { addHistoryOptions, handleHistory } from '../../../platform/terminal/history-options';
import {
  addFolderOptions,
  folderOf,
  parallelOption,
  plan,
  previewOrRun,
  type SharedOptions,
} from './terminal';

async function run(words: string[], options: SharedOptions): Promise<void> {
  if (await handleHistory('split', options, words)) return;
  const dashes = words.indexOf('--');
  const several = dashes >= 0;
  const paths = several ? words.slice(dashes + 1) : words.slice(0, 1);
  const [prefix, minutes = '15', extension, ...ffmpegOptions] = several
    ? words.slice(0, dashes)
    : words.slice(1);
  if (prefix === undefined) throw new UsageError('name a file, and a prefix for its pieces');
  const misplaced = [prefix, minutes, extension].find((word) => word?.startsWith('-'));
  if (misplaced) {
    throw new UsageError(`${misplaced} must come before the file, or after MINUTES and EXT`);
  }
  const recipe = {
    tool: 'split' as const,
    folder: folderOf(options),
    prefix,
    numberSources: several && !prefix.includes('{name}'),
    minutes,
    extension,
    ffmpegOptions,
  };
  await previewOrRun(await plan({ paths, recipe, walk: several }), options);
}

export function define(command: Command): void {
  addFolderOptions(command)
    .usage(
      '[options] FILE PREFIX [MINUTES [EXT [FFMPEG OPTIONS]]]\n' +
        '       sysdeck split [options] PREFIX [MINUTES [EXT [FFMPEG OPTIONS]]] -- FILE...',
    )
    .argument('[ARGS...]', "MINUTES is 15 and EXT the source's; {name} in PREFIX is its name")
    .passThroughOptions()
    .addOption(parallelOption())
    .option('-n, --dry-run', 'only print what would be written')
    .action(run);
  addHistoryOptions(command);
  addExamples(command, [
    ['split show.mp3 part', 'Write part-001.mp3 and on, 15 minutes each'],
    ['split book 30 -- cd1.mp3 cd2.mp3', 'Write book-001.001.mp3 and on'],
    ['split talk.mkv part 10 opus - -vn -b:a 32k', 'Encode with your own options, after "-"'],
  ]);
}
