import type { Command } from 'commander';
import type { Substitution } from '../../../contract/files';
import { UsageError } from '../../../platform/errors';
import { addExamples, integer } from '../../../platform/terminal/command';
import { diffLines, formatDiff } from '../../../platform/text/diff';
import { applyRewrite, planRewrite } from '../rewrite/plan';
import { exactArguments } from '../../../platform/terminal/exact-arguments';
import {
  addHistoryOptions,
  handleHistory,
  type HistoryOptions,
} from '../../../platform/terminal/history-options';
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
import { printRewritten } from '../rewrite/print';

interface Options extends HistoryOptions {
  buffer?: boolean;
  dryRun?: boolean;
  in?: string[];
  from?: string;
  to?: string;
  iterations?: number;
  srcEnc?: string;
  dstEnc?: string;
  ignoreCase?: boolean;
  multiline?: boolean;
}

/** As in fgtk, arguments pair up, and one that is left over is the file. */
function splitArguments(args: string[], { from, to = '' }: Options) {
  if (from !== undefined) return { pairs: [{ regex: from, replacement: to }], files: args };
  if (args.length < 2) throw new UsageError('give a regex and its replacement; see --help');
  const pairs = Array.from({ length: Math.floor(args.length / 2) }, (_, index) => {
    const [regex = '', replacement = ''] = args.slice(index * 2);
    return { regex, replacement };
  });
  return { pairs, files: args.slice(pairs.length * 2) };
}

async function replaceInFiles(paths: string[], recipe: Substitution, options: Options) {
  const job = terminalJob();
  const diffs: string[] = [];
  const { rows, change } = await planRewrite(paths, recipe, job, (label, { source, text }) => {
    if (options.json) return;
    diffs.push(formatDiff(diffLines(source.text, text), visible(label), visible(label)));
  });
  // The work comes first: a closed pipe ends the command at its next output.
  const outcome = options.buffer && !options.dryRun ? await applyRewrite(change, job) : undefined;
  if (options.json) await printJson({ files: rows, ...outcome });
  else await printLines(diffs.filter(Boolean), (diff) => diff.slice(0, -1));
  for (const { status, label, note = '' } of rows) if (status === 'failed') complain(label, note);
  if (change.steps.length === 0) remark(undefined, 'nothing to replace');
  else if (outcome) reportOutcome('pysed', outcome);
  else remark(undefined, `${countOf(change.steps.length, 'file')} would change; -b writes them`);
}

async function pysed(args: string[], options: Options): Promise<void> {
  if (await handleHistory('pysed', options, args)) return;
  const { pairs, files } = splitArguments(args, options);
  const paths = exactArguments([...files, ...(options.in ?? [])]);
  const recipe: Substitution = {
    kind: 'replace',
    pairs,
    ignoreCase: options.ignoreCase ?? false,
    multiline: options.multiline ?? false,
    iterations: options.iterations,
    from: options.srcEnc,
    to: options.dstEnc,
  };
  if (!(options.buffer ?? options.dryRun ?? options.in ?? options.json)) {
    return printRewritten(paths.length > 0 ? paths : ['-'], recipe);
  }
  if (paths.length === 0) throw new UsageError('give one FILE after the pairs, or many with --in');
  return replaceInFiles(paths, recipe, options);
}

export function define(command: Command): void {
  command
    .usage('[options] REGEX REPLACEMENT [REGEX REPLACEMENT]... [FILE]')
    .argument('[ARG...]', 'pairs, then a file; without one, stdin is read')
    .option('--in <PATH...>', 'files and folders; prints a diff rather than the result')
    .option('-b, --buffer', 'write the result back, and print the diff')
    .option('-p, --dry-run', 'print the diff and change nothing')
    .option('-I, --ignore-case', 'match upper and lower case alike')
    .option('-m, --multiline', 'let a match span lines')
    .option('-i, --iterations <N>', 'replace up to N times over', integer(1))
    .option('-f, --from <REGEX>', 'the regex; every argument is then a file')
    .option('-t, --to <TEXT>', 'the replacement for -f')
    .option('-s, --src-enc <NAME>', 'read as this encoding rather than detect it')
    .option('-d, --dst-enc <NAME>', 'write in this encoding rather than keep it')
    .action(pysed);
  addHistoryOptions(command);
  addExamples(command, [
    [String.raw`pysed '(\w+)@old\.test' '\1@new.test' users.csv`, 'Print the result'],
    ["pysed 'http://' 'https://' --in docs", 'See the diff for a tree; add -b to write it'],
    ['pysed --undo', 'Take the latest replacement back'],
  ]);
}
