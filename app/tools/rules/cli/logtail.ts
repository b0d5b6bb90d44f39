import path from 'node:path';
import type { Command } from 'commander';
import { Failure } from '../../../platform/errors';
import { stripAnsi } from '../../../platform/text/ansi';
import { regexCondition } from '../../../logs/filter/parse';
import { resolveAddress } from '../../../logs/source/kinds';
import { resolveUserPath } from '../../../platform/places';
import { addExamples, repeatable } from '../../../platform/terminal/command';
import { print, printableJson, warn } from '../../../platform/terminal/output';
import { compileRegex } from '../../../platform/text/regex';
import { followLogs } from '../../../logs/sink/follow/follow';
import type { FollowOptions, Match } from '../../../logs/sink/follow/types';
import { parseRate, RateLimit } from '../rate-limit';
import { counted } from '../words';
import { KeptPositions } from './kept-positions';
import { Notifier, stopSignal, untilStopped } from './session';

interface Flags {
  exclude?: string[];
  tbRateFilter?: string;
  icon?: string;
  keepPos?: boolean;
  xattrDb?: string;
  match?: string;
  print?: boolean;
}

type Report = Match | { skipped: number };
type Sink = (reports: Report[]) => Promise<void>;

const printReports: Sink = (reports) => {
  const lines = reports.map((one) => ('skipped' in one ? one : { file: one.file, text: one.text }));
  return print(lines.map((line) => `${printableJson(line)}\n`).join(''));
};

function notifyOf(notifier: Notifier): Sink {
  return async (reports) => {
    for (const one of reports) {
      await notifier.show(
        'skipped' in one
          ? { title: 'logtail', body: `Skipped ${counted(one.skipped, 'line')}` }
          : { title: `log: ${path.basename(one.file)}`, body: stripAnsi(one.text) },
      );
    }
  };
}

/** Passes matches through a token bucket, if there is one, and on to the sink in order. */
function limited(sink: Sink, writtenRate: string | undefined) {
  const ready: Report[] = [];
  let sending = Promise.resolve();
  const send = () =>
    (sending = sending.then(() => (ready.length > 0 ? sink(ready.splice(0)) : undefined)));
  const limit =
    writtenRate === undefined
      ? undefined
      : new RateLimit(parseRate(writtenRate), (skipped) => {
          ready.push({ skipped });
          void send();
        });
  return {
    pass(matches: Match[]): Promise<void> {
      for (const match of matches) if (limit?.admit() ?? true) ready.push(match);
      return send();
    },
    close(): Promise<void> {
      limit?.flush();
      return sending;
    },
  };
}

async function logtail(globs: string[], flags: Flags): Promise<void> {
  const signal = stopSignal();
  const sink = flags.print ? printReports : notifyOf(new Notifier(flags.icon, signal));
  const output = limited(sink, flags.tbRateFilter);
  const options: FollowOptions = {
    patterns: await Promise.all(globs.map((glob) => resolveAddress(glob, resolveUserPath))),
    exclude: flags.exclude?.map((pattern) => compileRegex(pattern)),
    terms: flags.match === undefined ? [] : [{ ...regexCondition(flags.match), negated: false }],
    eachLine: true,
  };
  const keeps = flags.keepPos === true || flags.xattrDb !== undefined;
  const kept = keeps ? await KeptPositions.open(options.patterns, flags.xattrDb) : undefined;

  async function follow() {
    const positions = flags.keepPos ? kept?.positions : undefined;
    let said: Set<string> | undefined;
    for await (const turn of followLogs({ ...options, positions, own: kept?.file }, signal)) {
      for (const problem of turn.problems) if (!said?.has(problem)) warn(problem);
      if (!said) {
        if (turn.files === 0 && turn.unreadable) throw new Failure('there is nothing to follow');
        // Positions that are past some matches must wait until those are out.
        if (turn.matches.length === 0) await kept?.begin(turn.positions);
        warn(`following ${counted(turn.files, 'file')}`);
      }
      said = new Set(turn.problems);
      await output.pass(turn.matches);
      if (turn.positions) kept?.set(turn.positions);
    }
  }
  try {
    await untilStopped(signal, follow());
  } finally {
    await output.close();
    await kept?.close();
  }
}

export function define(command: Command): void {
  command
    .argument('<GLOB...>', 'files, folders, quoted globs, or any source of sysdeck logs')
    .option('--exclude <REGEX>', 'leave out the paths that match; may be repeated', repeatable)
    .option('--match <REGEX>', 'only the lines that match')
    .option('-f, --tb-rate-filter <INTERVAL[:BURST]>', '1/4:5 is a line each 0.25 s, 5 at once')
    .option('-i, --icon <ICON>', 'the name or path of an icon for the notifications')
    .option('--keep-pos', 'go on from where the last run stopped')
    .option('-x, --xattr-db <PATH>', 'the file in which positions are kept')
    .option('--print', 'write lines of JSON to stdout instead of notifying')
    .action(logtail);
  addExamples(command, [
    ["logtail '/var/log/*.log' --match '(?i)error' -f 10:5", 'Errors, without a flood'],
    ['logtail app.log --keep-pos --print', 'Every line once, across restarts and rotations'],
  ]);
}
