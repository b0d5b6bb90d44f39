import path from 'node:path';
import { Option, type Command } from 'commander';
import type { Algorithm, Naming, RenameRequest, RenameRow } from '../../../contract/files';
import { UsageError } from '../../../platform/errors';
import { addExamples, integer } from '../../../platform/terminal/command';
import { SUM_ALGORITHMS } from '../../../platform/files/digest';
import { exactArguments } from '../../../platform/terminal/exact-arguments';
import {
  addHistoryOptions,
  handleHistory,
  type HistoryOptions,
} from '../../../platform/terminal/history-options';
import {
  complain,
  printJson,
  printLines,
  remark,
  terminalJob,
  visible,
} from '../../../platform/terminal/file-report';
import { hashPaths } from './hash';
import { checkNames, checkOptions, planRenames } from './plan';
import { renameByHash } from './rename';

const DEFAULT_TAG_LENGTH = 4;
const VERDICTS: Partial<Record<RenameRow['status'], string>> = {
  match: 'OK',
  mismatch: 'FAILED',
  unhashed: 'no hash in the name',
};

interface Options extends HistoryOptions {
  dryRun?: boolean;
  moveDir?: string;
  move?: string;
  replace?: boolean;
  tag?: boolean;
  tagLen?: number;
  recursive?: boolean;
  algo: Algorithm;
  template?: string;
  wholeExt?: boolean;
  check?: boolean;
}

function namingOf({ template, tag, tagLen, replace }: Options): Naming {
  if (template !== undefined) return { style: 'template', template };
  if (tag || tagLen) return { style: 'tag', length: tagLen ?? DEFAULT_TAG_LENGTH };
  return { style: replace ? 'replace' : 'insert' };
}

function lineFor({ label, status, to }: RenameRow): string | undefined {
  if (status === 'rename' && to) return `${visible(label)} -> ${visible(path.basename(to))}`;
  const verdict = VERDICTS[status];
  return verdict && `${visible(label)}: ${verdict}`;
}

async function runJob(request: RenameRequest, { check, dryRun }: Options) {
  const job = terminalJob();
  if (!check && !dryRun) return renameByHash(request, job);
  checkOptions(request);
  const files = await hashPaths(request, job);
  return { rows: check ? checkNames(files, request) : planRenames(files, request).rows };
}

async function hashname(files: string[], options: Options): Promise<void> {
  if (await handleHistory('hashname', options, files)) return;
  if (files.length === 0) throw new UsageError('give the files to rename; see --help');
  const folder = options.moveDir ?? options.move;
  const request = {
    paths: exactArguments(files),
    recursive: options.recursive ?? false,
    algorithm: options.algo,
    naming: namingOf(options),
    wholeExt: options.wholeExt,
    moveDir: folder && exactArguments([folder])[0],
  };
  const { rows, ...rest } = await runJob(request, options);
  if (options.json) await printJson({ ...rest, files: rows });
  else await printLines(rows, lineFor);
  for (const { status, label, note = '' } of rows) {
    const hint = note === 'is a folder' ? '; -R enters folders' : '';
    if (status === 'failed' || status === 'conflict') complain(label, note + hint);
    else if (status === 'mismatch') process.exitCode = 1;
    else if (note && !options.json) remark(label, note);
  }
}

export function define(command: Command): void {
  const algorithms = ['fgtk', ...SUM_ALGORITHMS];
  command
    .argument('[FILE...]', 'files, or folders with -R')
    .option('-p, --dry-run', 'print the new names and change nothing')
    .option('-d, --move-dir <DIR>', 'move the files into this folder')
    .addOption(new Option('-m, --move <DIR>').hideHelp())
    .addOption(new Option('-r, --replace', 'name them HASH.ext').conflicts(['tag', 'tagLen']))
    .option('-t, --tag', 'name them name.=TAG.ext, replacing an earlier tag')
    .option('-T, --tag-len <N>', 'the length of the tag (default: 4); implies -t', integer(1))
    .option('-R, --recursive', 'enter folders')
    .addOption(new Option('--algo <NAME>', 'the hash').choices(algorithms).default('fgtk'))
    .addOption(
      new Option('--template <TEXT>', 'a name from {name} {ext} {hash} {hash:N} {date}').conflicts([
        'replace',
        'tag',
        'tagLen',
      ]),
    )
    .option('--whole-ext', 'keep .tar.gz and its like together')
    .option('--check', 'say whether each name still matches its content')
    .action(hashname);
  addHistoryOptions(command);
  addExamples(command, [
    ['hashname -p *.jpg', 'See the new names'],
    ['hashname -R -r -d ~/store ~/Downloads', 'Move a tree into one folder, as HASH.ext'],
    ["hashname --algo sha256 --template '{date}-{hash:12}.{ext}' *.pdf", 'Choose the name'],
    ['hashname --undo', 'Take the latest batch back'],
  ]);
}
