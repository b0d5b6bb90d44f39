import type { Command } from 'commander';
import { DEFAULT_NAMES } from '../../../contract/media';
import { addExamples } from '../../../platform/terminal/command';
import { remark } from '../../../platform/terminal/file-report';
import { addHistoryOptions, handleHistory } from '../../../platform/terminal/history-options';
import {
  addFolderOptions,
  folderOf,
  parallelOption,
  plan,
  previewOrRun,
  shown,
  type SharedOptions,
} from './terminal';

interface Options extends SharedOptions {
  nameFormat: string;
  nameFormatRaw?: boolean;
  wav?: boolean;
}

async function run(paths: string[], options: Options): Promise<void> {
  const tool = 'audio-split-m4b';
  if (await handleHistory(tool, options, paths)) return;
  const { nameFormat: name, nameFormatRaw: rawTitles, wav } = options;
  const recipe = { tool, folder: folderOf(options), name, rawTitles, wav } as const;
  const planned = await plan({ paths, recipe, walk: true });
  for (const { status, source, note } of planned.tasks) {
    if (status === 'ready') remark(shown(source), note);
  }
  await previewOrRun(planned, options);
}

export function define(command: Command): void {
  addFolderOptions(command)
    .argument('[FILE...]', 'files with chapters')
    .option(
      '-f, --name-format <FORMAT>',
      'the name of a chapter; also knows id, title_raw, a, b and name',
      DEFAULT_NAMES.chapter,
    )
    .option('--name-format-raw', 'keep the spaces and punctuation of titles')
    .option('-w, --wav', 'write 16-bit WAV, rather than copy the audio')
    .addOption(parallelOption())
    .option('-n, --dry-run', 'only print what would be written')
    .action(run);
  addHistoryOptions(command);
  addExamples(command, [
    ['audio-split-m4b -n book.m4b', 'List the chapters'],
    ["audio-split-m4b -f '{name}/{n:02d} {title}.m4a' book.m4b", 'A folder of files with tags'],
  ]);
}
