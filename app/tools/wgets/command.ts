import path from 'node:path';
import type { Command } from 'commander';
import { UsageError } from '../../platform/errors';
import { addExamples } from '../../platform/terminal/command';
import { printJson, printLines, remark, visible } from '../../platform/terminal/file-report';
import {
  addHistoryOptions,
  handleHistory,
  type HistoryOptions,
} from '../../platform/terminal/history-options';
import { runBatchHere, withSlowJob } from '../../platform/terminal/slow-job';
import { download } from './download';
import { planDownload } from './plan';

interface Options extends HistoryOptions {
  continue?: boolean;
  directoryPrefix?: string;
  dryRun?: boolean;
}

/** wget's short options that take no value, which may stand before another in one word. */
const FLAGS = '[46cdqvSN]*';
/** With these, wget would write something other than the one file, or after it has returned. */
const ELSEWHERE = new RegExp(
  `^-${FLAGS}[Obirmp]|^--(output-document|background|input-file|recursive|mirror|page-requisites|spider)`,
);
const RESUMES = new RegExp(`^-${FLAGS}c`);

async function run(words: string[], options: Options): Promise<void> {
  if (await handleHistory('wgets', options, words)) return;
  const wgetOptions = words.slice(0, -2);
  const [url, checksum] = words.slice(-2);
  if (url === undefined || checksum === undefined)
    throw new UsageError('give a URL and a checksum');
  const refused = wgetOptions.find((word) => ELSEWHERE.test(word));
  if (refused) throw new UsageError(`wget's ${refused} does not go with checking one file`);
  const resume = options.continue ?? wgetOptions.some((word) => RESUMES.test(word));
  const request = { url, checksum, folder: options.directoryPrefix ?? '.', resume };
  const plan = await planDownload(request);
  const name = visible(path.relative('.', plan.path));
  if (!options.json) await printLines([`${plan.algorithm}: ${name}`], String);
  if (options.dryRun) return options.json ? printJson(plan) : undefined;
  const outcome = await withSlowJob((job) =>
    download({ ...request, plan, wgetOptions }, runBatchHere, job),
  );
  const verdict = `the checksums match${outcome.batch ? '' : '; it was there already'}`;
  await (options.json ? printJson({ ...plan, ...outcome }) : printLines([verdict], String));
  if (plan.exists && outcome.batch) {
    remark(name, `the old file is in the trash; to undo: wgets --undo ${outcome.batch}`);
  }
}

export function define(command: Command): void {
  command
    .usage('[options] [WGET OPTIONS] URL CHECKSUM')
    .argument('[ARGS...]', 'the length of CHECKSUM picks the hash: MD5, SHA-1 or a SHA-2')
    .allowUnknownOption()
    .option('-c, --continue', 'go on from an earlier attempt, and keep this one if it is cut short')
    .option('-P, --directory-prefix <DIR>', 'write into DIR, not the current folder')
    .option('--dry-run', 'only print the hash and the name')
    .action(run);
  addHistoryOptions(command);
  addExamples(command, [
    ['wgets https://example.org/tool.tar.gz "$SHA256"', 'Download and check'],
    ['wgets -c --limit-rate=2m https://example.org/big.iso "$SHA512"', 'Resume, and go slowly'],
  ]);
}
