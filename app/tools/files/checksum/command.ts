import path from 'node:path';
import { Option, type Command } from 'commander';
import type { SumAlgorithm, SumRequest, SumRow } from '../../../contract/files';
import { UsageError } from '../../../platform/errors';
import { addExamples } from '../../../platform/terminal/command';
import { SUM_ALGORITHMS } from '../../../platform/files/digest';
import { realPath } from '../../../platform/files/paths';
import { lookAt } from '../../../platform/files/stamp';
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
  reportOutcome,
  terminalJob,
  visible,
} from '../../../platform/terminal/file-report';
import { formatLine } from './list';
import { checksums } from './sums';

const VERDICTS = { match: 'OK', mismatch: 'FAILED', missing: 'MISSING' };

interface Options extends HistoryOptions {
  algo?: SumAlgorithm;
  check?: string;
  expect?: string;
  bsd?: boolean;
  output?: string;
  ignoreMissing?: boolean;
  strict?: boolean;
}

function requestOf(args: string[], { check, expect, algo }: Options): SumRequest {
  if (check !== undefined) {
    if (args.length > 0) throw new UsageError('--check takes the files from its list');
    return { mode: 'verify', list: check, algorithm: algo };
  }
  const pasted = args.find((arg) => /^(\w+:)?[0-9a-f]{32,128}$/i.test(arg) && !lookAt(arg));
  const digest = expect ?? pasted;
  const paths = args.filter((arg) => arg !== digest);
  if (paths.length === 0) throw new UsageError('give files, or a list with --check; see --help');
  if (digest !== undefined) return { mode: 'expect', paths, digest };
  return { mode: 'compute', paths, algorithm: algo ?? 'sha256' };
}

function lineFor(row: SumRow, bsd: boolean, here: string): string | undefined {
  const { status, digest, algorithm, label } = row;
  if (status === 'failed') return undefined;
  if (status !== 'computed') return `${visible(label)}: ${VERDICTS[status]}`;
  const relative = path.relative(here, row.path);
  const name = relative.startsWith(`..${path.sep}`) ? row.path : relative;
  return digest && algorithm && formatLine(name, digest, algorithm, bsd);
}

/** A pasted digest asks whether any file has it; a list, whether every file is as it says. */
function passes({ mode }: SumRequest, rows: SumRow[]): boolean {
  const matches = rows.filter(({ status }) => status === 'match').length;
  return mode === 'compute' || (matches > 0 && (mode === 'expect' || matches === rows.length));
}

async function checksum(args: string[], options: Options): Promise<void> {
  if (await handleHistory('checksum', options, args)) return;
  const { bsd = false, output } = options;
  const request = requestOf(exactArguments(args), options);
  const job = terminalJob();
  const sums = await checksums(request, job);
  const rows = sums.rows.filter(({ status }) => status !== 'missing' || !options.ignoreMissing);
  const here = realPath('.');
  if (output !== undefined) {
    reportOutcome('checksum', await (await import('./save')).saveSums(rows, output, bsd, job));
  } else if (!options.json) await printLines(rows, (row) => lineFor(row, bsd, here));
  if (options.json) await printJson({ files: rows, unreadLines: sums.unreadLines });
  for (const { status, label, note = '' } of rows) if (status === 'failed') complain(label, note);
  for (const line of sums.unreadLines) {
    (options.strict ? complain : remark)(options.check ?? '', `line ${line} is not a checksum`);
  }
  if (rows.length === 0) remark(undefined, 'there was no file to read');
  if (!passes(request, rows)) process.exitCode = 1;
}

export function define(command: Command): void {
  const output = new Option('-o, --output <FILE>', 'write the list to a file');
  command
    .argument('[PATH...]', 'files and folders; a digest among them is what --expect takes')
    .addOption(
      new Option('-a, --algo <NAME>', 'the hash (default: sha256)').choices(SUM_ALGORITHMS),
    )
    .option('-c, --check <LIST>', 'verify a list in GNU or BSD style; - is stdin')
    .option('-e, --expect <DIGEST>', 'say which files have this digest')
    .option('--ignore-missing', 'with --check, pass over files that are not there')
    .option('--strict', 'with --check, fail on a line that cannot be read')
    .option('--bsd', 'write "SHA256 (name) = digest"')
    .addOption(output.conflicts(['check', 'expect']))
    .action(checksum);
  addHistoryOptions(command);
  addExamples(command, [
    ['checksum b1946ac92492d2347c6235b4d2611184 hello.txt', 'Compare a download with its digest'],
    ['checksum -c SHA256SUMS --ignore-missing', 'Verify the files that are here'],
    ['checksum -o release/SHA256SUMS release', 'Write a list'],
  ]);
}
