import type { Command } from 'commander';
import type { Conversion } from '../../../contract/files';
import { UsageError } from '../../../platform/errors';
import { addExamples } from '../../../platform/terminal/command';
import { applyRewrite, planRewrite } from '../rewrite/plan';
import { exactArguments } from '../../../platform/terminal/exact-arguments';
import {
  addHistoryOptions,
  handleHistory,
  type HistoryOptions,
} from '../../../platform/terminal/history-options';
import {
  complain,
  eachInput,
  printJson,
  printLines,
  reportOutcome,
  remark,
  terminalJob,
  visible,
} from '../../../platform/terminal/file-report';
import { printRewritten, readInput } from '../rewrite/print';
import { decode } from './codec';
import { describeFacts, factsOf } from './facts';
import { showLines, type ShowOptions } from './show';

interface Options extends HistoryOptions, ShowOptions {
  convert?: string | true;
  summary?: boolean;
  dryRun?: boolean;
}

/** Reads fgtk's `[SRC:]DST[+FLAGS]`. */
function parseSpec(spec: string, replaceBroken?: boolean) {
  const [, from, to, flags = ''] = /^(?:([^:+]*):)?([^+]*)(?:\+(.*))?$/s.exec(spec) ?? [];
  if (/[^ritkj]/.test(flags)) throw new UsageError(`+${flags}: the flags are r, k, t, j and i`);
  const conversion: Conversion = {
    kind: 'convert',
    from: from || undefined,
    to: to === 'same' ? undefined : to || 'utf-8',
    lineEnds: flags.includes('r') ? 'crlf' : flags.includes('k') ? 'keep' : 'lf',
    trim: flags.includes('t'),
    indentJson: flags.includes('j'),
    replaceBroken,
  };
  return { conversion, inPlace: flags.includes('i') };
}

async function convertInPlace(files: string[], conversion: Conversion, options: Options) {
  const job = terminalJob();
  const { rows, change } = await planRewrite(files, conversion, job);
  const outcome = options.dryRun ? undefined : await applyRewrite(change, job);
  if (options.json) await printJson({ files: rows, ...outcome });
  else if (options.dryRun) {
    const changed = rows.filter(({ status }) => status === 'change');
    await printLines(changed, ({ label, note = '' }) => `${visible(label)}: ${note}`);
  }
  for (const { status, label, note = '' } of rows) {
    if (status === 'failed') complain(label, note);
    else if (status === 'change' && outcome && note.includes('(guessed)')) remark(label, note);
  }
  if (outcome) reportOutcome('repr', outcome);
}

async function summarise(file: string, json?: boolean): Promise<void> {
  const facts = factsOf(await decode(await readInput(file)));
  if (json) await printJson({ file, ...facts });
  else await printLines([facts], () => `${visible(file)}: ${describeFacts(facts)}`);
}

async function repr(args: string[], options: Options): Promise<void> {
  if (await handleHistory('repr', options, args)) return;
  const files = args.length > 0 ? exactArguments(args) : ['-'];
  const { convert, summary, json } = options;
  if (convert === undefined) {
    return eachInput(files, (file) =>
      (summary ?? json) ? summarise(file, json) : showLines(file, options),
    );
  }
  const { conversion, inPlace } = parseSpec(convert === true ? '' : convert, options.errorReplace);
  if (!inPlace || args.length === 0) return printRewritten(files, conversion);
  return convertInPlace(files, conversion, options);
}

export function define(command: Command): void {
  command
    .argument('[FILE...]', 'text files; - is stdin, which is the default')
    .option('-a, --ascii', 'spell out every character beyond ASCII')
    .option('-b, --binary', 'show bytes rather than characters')
    .option('-n, --hide-newlines', 'leave out the line ends')
    .option('-x, --error-replace', 'replace bytes that cannot be decoded with U+FFFD')
    .option('-s, --summary', 'name the encoding, BOM, line ends and invisible characters')
    .option(
      '-c, --convert [SPEC]',
      'convert by [SRC:]DST[+FLAGS] to LF line ends (default: utf-8). ' +
        'Flags: r CRLF, k keep the line ends, t trim lines, j indent lines of JSON, i in place',
    )
    .option('-p, --dry-run', 'with +i, list what would change')
    .action(repr);
  addHistoryOptions(command);
  addExamples(command, [
    ['repr config.ini', 'See what is really in each line'],
    ['repr -c utf-8-sig+ri notes.txt', 'Add a BOM and CRLF, in place'],
    ['repr -c cp1251:utf-8 old.txt', 'Print a legacy file as UTF-8'],
  ]);
}
