import path from 'node:path';
import type { Command } from 'commander';
import { foldersOf } from '../../../logs/source/znc/channels';
import { addExamples } from '../../../platform/terminal/command';
import {
  countOf,
  printJson,
  printLines,
  remark,
  reportOutcome,
  visible,
} from '../../../platform/terminal/file-report';
import {
  addHistoryOptions,
  handleHistory,
  type HistoryOptions,
} from '../../../platform/terminal/history-options';
import { withSlowJob } from '../../../platform/terminal/slow-job';
import { aggregate, DEFAULT_TEMPLATE, planArchives, TOOL, type Archive } from './archives';
import { ARCHIVES_HELP, HOME_HELP, type FolderOptions } from './folder-options';

interface Options extends HistoryOptions, FolderOptions {
  nameTemplate: string;
  forGood?: boolean;
  dryRun?: boolean;
}

async function run(options: Options): Promise<void> {
  if (await handleHistory(TOOL, options, [])) return;
  const { dryRun, json, forGood = false } = options;
  const folders = foldersOf(options.zncHome, options.logDir);
  const { archives, strays } = await planArchives(folders, options.nameTemplate);
  for (const stray of strays) remark(stray, 'its path names no channel and day, so it stays');
  if (archives.length === 0) remark(folders.home, 'no daily logs from before today');
  // Archives hold private chats.
  process.umask(0o077);
  const outcome = dryRun
    ? undefined
    : await withSlowJob((job) => aggregate(archives, forGood, job));
  const describe = ({ path: file, days }: Archive) =>
    `${visible(path.relative(folders.archives, file))}: ${countOf(days.length, 'daily log')}`;
  if (json) await printJson({ archives, ...outcome });
  else if (!outcome?.problems.length) await printLines(archives, describe);
  if (outcome) reportOutcome(TOOL, forGood ? { ...outcome, batch: undefined } : outcome);
}

export function define(command: Command): void {
  command
    .option('-s, --znc-home <HOME>', HOME_HELP)
    .option('-d, --log-dir <OUT>', ARCHIVES_HELP)
    .option('-n, --name-template <TEMPLATE>', "an archive's path in OUT", DEFAULT_TEMPLATE)
    .option('--for-good', 'delete the daily logs, where they would go to the trash')
    .option('--dry-run', 'only print the archives, and how many logs each would get')
    .action(run);
  addHistoryOptions(command);
  addExamples(command, [
    ['znc-log-aggregator -s ~/.znc --dry-run', 'See what would be archived'],
    ['znc-log-aggregator -s /var/lib/znc -d /srv/irc --for-good', 'Archive, as from cron'],
  ]);
}
