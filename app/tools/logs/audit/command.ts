import { InvalidArgumentError, Option, type Command } from 'commander';
import { JOURNALCTL } from '../../../logs/source/programs/journal';
import { timeOf, writePairs, type AuditRecord } from '../../../logs/unwrap/formats/audit/record';
import { Failure, UsageError } from '../../../platform/errors';
import { lastLine, runProgram } from '../../../platform/run-program';
import { addExamples, interruptSignal, repeatable } from '../../../platform/terminal/command';
import { print, warn } from '../../../platform/terminal/output';
import { parseDuration } from '../../../platform/text/duration';
import { localTime } from '../../../platform/text/local-time';
import { parseMoment } from '../moment';
import { INPUT_FORMATS, readEvents, type InputFormat } from './input';
import { readablePairs } from './readable';

interface Options {
  journalctlOpts?: string[];
  stdin?: boolean;
  stdinFormat?: InputFormat;
  flushTimeout: number;
  timestamp?: boolean;
  reltime?: boolean;
  difftime?: boolean;
  auidPrefix?: boolean;
  raw?: boolean;
  sep: string;
  grepStr?: string;
  tsFrom?: string;
  tsUntil?: string;
}

const RULE_WIDTH = 80;
const DAY_MS = 86_400_000;

function milliseconds(text: string): number {
  const ms = parseDuration(text);
  if (ms === undefined || ms > DAY_MS) throw new InvalidArgumentError('Give seconds, up to a day.');
  return ms;
}

/** One character fills the line, `=x40` is 40 of them, and any other text stands as it is. */
function separatorOf(text: string): string {
  const [, char, count = RULE_WIDTH] = /^=?(.)(?: ?x ?(\d{1,4}))?$/u.exec(text) ?? [];
  return `${char?.repeat(Number(count)) ?? text}\n`;
}

/** Returns the function that gives each event's text in turn; none for one that is left out. */
function eventWriter(options: Options): (records: AuditRecord[]) => string {
  const { raw, grepStr = '', tsFrom, tsUntil } = options;
  const from = tsFrom === undefined ? -Infinity : parseMoment(tsFrom);
  const until = tsUntil === undefined ? Infinity : parseMoment(tsUntil);
  const separator = raw ? '' : separatorOf(options.sep);
  let first: number | undefined;
  let previous: number | undefined;
  return (records) => {
    const [record] = records as [AuditRecord];
    const time = timeOf(record);
    if (time < from || time > until) return '';
    const lines = records
      .filter(({ type }) => type !== 'EOE')
      .map((one) => {
        const node = one.node === undefined ? [] : [{ key: 'node', value: one.node }];
        const type = { key: raw ? 'type' : undefined, value: one.type };
        return writePairs([type, ...node, ...readablePairs(one)]);
      });
    if (!lines.some((line) => line.includes(grepStr))) return '';
    const seconds = (since = time) => ((time - since) / 1e6).toFixed(3);
    const prefix = [
      options.timestamp && `[${localTime(time / 1000)}${/\.\d+/.exec(record.id)![0]}] `,
      options.reltime && `[${seconds(first).padStart(9)}] `,
      options.difftime && `[${seconds(previous).padStart(7)}] `,
      options.auidPrefix && `audit(${record.id}): `,
    ]
      .filter(Boolean)
      .join('');
    const before = first === undefined ? separator : '';
    [first, previous] = [first ?? time, time];
    return before + lines.map((line) => `${prefix}${line}\n`).join('') + separator;
  };
}

async function run(options: Options): Promise<void> {
  const { journalctlOpts: given = [], stdin, stdinFormat, flushTimeout } = options;
  if (stdinFormat && !stdin) throw new UsageError('-I goes with -i');
  const write = eventWriter(options);
  let found = false as boolean;
  async function show(input: AsyncIterable<Buffer>, format?: InputFormat) {
    for await (const events of readEvents(input, format, flushTimeout)) {
      found ||= events.length > 0;
      if (events.length > 0) await print(events.map(write).join(''));
    }
  }
  if (stdin) {
    await show(process.stdin, stdinFormat);
    if (!found) warn('the input has no audit records');
    return;
  }
  const words = given.length === 1 ? (given[0]!.match(/\S+/g) ?? []) : given;
  // By itself, --follow starts at the last ten entries.
  const since = options.tsFrom && Math.max(Math.floor(parseMoment(options.tsFrom) / 1e6), 0);
  const start = typeof since === 'number' ? [`--since=@${since}`, '--no-tail'] : [];
  const { status, stderr } = await runProgram(
    [...JOURNALCTL, '--follow', ...start, ...words] as [string, ...string[]],
    {
      from: 'systemd',
      signal: interruptSignal(),
      read: (output) => show(output, 'journal'),
      onStderr: (text) => /^Hint: |^No journal files/.test(text) && warn(text.split('\n', 1)[0]!),
    },
  );
  if (status !== 0) throw new Failure(lastLine(stderr) || `journalctl ended with status ${status}`);
}

export function define(command: Command): void {
  command
    .option(
      '-o, --journalctl-opts <OPTIONS>',
      'more arguments for journalctl; split at spaces unless repeated',
      (value, earlier?: string[]) => repeatable(value.replace(/^=/, ''), earlier),
    )
    .addOption(new Option('-i, --stdin', 'read stdin, not the journal').conflicts('journalctlOpts'))
    .addOption(
      new Option('-I, --stdin-format <FORMAT>', 'by default, told by the first line').choices(
        INPUT_FORMATS,
      ),
    )
    .addOption(
      new Option('-t, --flush-timeout <SECONDS>', 'how long an incomplete event waits for more')
        .argParser(milliseconds)
        .default(100, '0.1'),
    )
    .option('-T, --timestamp', 'put the local time before each record')
    .option('-r, --reltime', 'the seconds since the first event')
    .option('-d, --difftime', 'the seconds since the event before')
    .option('-p, --auid-prefix', "the event's id")
    .option('-s, --sep <TEXT>', 'the line between events: one character 80 times, or as =x40', '-')
    .option('--raw', 'a line a record, with type= and no separators')
    .option('-F, --grep-str <TEXT>', 'only events that hold TEXT, as they are printed')
    .option('--ts-from <TIME>', 'only events from then on, such as 2h or "2026-03-05 14:30"')
    .option('--ts-until <TIME>', 'only events until then')
    .action(run);
  addExamples(command, [
    ['audit-follow -T -F apparmor=DENIED', 'Watch what AppArmor refuses'],
    ['audit-follow -i --ts-from 2h < /var/log/audit/audit.log', 'Read the last two hours'],
  ]);
}
