// journal:[UNIT]
import { Failure } from '../../../platform/errors';
import { withPauses } from '../pauses';
import { journalRecord, type JournalEntry } from '../journal-record';
import {
  PAUSE,
  Refusal,
  type Address,
  type Chunk,
  type Lister,
  type LogRecord,
  type SourceContext,
  type Start,
} from '../source';
import { StreamSource } from '../stream-source';
import { ask, lastWords, linesIn, operand, runFor } from './program';

/** Without `--all`, a long field comes as null. */
export const JOURNALCTL = ['journalctl', '--output=json', '--all', '--no-pager'];

/** Its entries come whole, so there is little reason to wait for more. */
const QUIET_MS = 20;

/** An entry of journalctl's output; none for any other line. */
export function parseEntry(line: string): JournalEntry | undefined {
  try {
    return line.startsWith('{') ? (JSON.parse(line) as JournalEntry) : undefined;
  } catch {
    return undefined;
  }
}

async function* read(source: StreamSource, matches: string[], start: Start): AsyncGenerator<Chunk> {
  /** Empty while the journal has had no entry. */
  let cursor = start.at === 'position' ? String(start.position) : undefined;

  async function* run(flags: string[]): AsyncGenerator<LogRecord[]> {
    const after = cursor ? [`--after-cursor=${cursor}`] : [];
    const program = runFor(source, [...JOURNALCTL, ...matches, ...after, ...flags], false);
    for await (const { lines, cut } of linesIn(program.output)) {
      const records = lines.flatMap((line) => {
        const entry = parseEntry(line);
        if (typeof entry?.__CURSOR === 'string') cursor = entry.__CURSOR;
        if (entry) return journalRecord(entry);
        return cut || line === '' || line.startsWith('-- ') ? [] : { text: line };
      });
      if (records.length > 0) yield records;
    }
    const status = await program.status;
    const words = lastWords(program.errors()) || `journalctl ended with status ${status}`;
    if (status !== 0) throw status === 1 ? new Refusal(words) : new Failure(words);
    // It says here that this user may not see all entries.
    source.notice =
      program
        .errors()
        .split('\n', 1)[0]
        ?.replace(/^Hint: /, '') || undefined;
  }

  yield* source.reconnecting(async function* () {
    const first = cursor === undefined;
    const lines = !first
      ? undefined
      : start.at === 'tail'
        ? start.lines
        : start.at === 'end'
          ? 1
          : undefined;
    let count = 0;
    for await (const records of run(lines === undefined ? [] : [`--lines=${lines}`])) {
      count += records.length;
      source.stream.position = cursor;
      if (!first || start.at !== 'end') yield records;
    }
    source.stream.position = cursor ??= '';
    if (first) source.partial = start.at === 'tail' && count >= start.lines;
    if (first && count === 0 && matches.length > 0)
      source.notice ??= 'the journal has no entries of this unit';
    source.setStatus('live');
    if (!source.follows) return;
    yield PAUSE;
    for await (const records of withPauses(run(['--follow', '--no-tail']), QUIET_MS)) {
      if (records.length > 0) source.stream.position = cursor;
      yield records;
    }
    throw new Failure('journalctl has ended');
  });
}

export function listerFor(unit: string, context: SourceContext, address: Address): Lister {
  // A unit of that name may be the system's or the user's.
  const matches = unit === '' ? [] : [`--unit=${operand(unit)}`, `--user-unit=${unit}`];
  const names = {
    key: address.key ?? address.address,
    title: unit || 'journal',
    carrier: 'Journal',
  };
  const open = (start: Start) =>
    new StreamSource(names, context, (source) => read(source, matches, start));
  return () => [{ key: names.key, open }];
}

export async function suggest(signal: AbortSignal): Promise<string[]> {
  const fields = ['_SYSTEMD_UNIT', '_SYSTEMD_USER_UNIT'];
  const answers = await Promise.all(
    fields.map((name) => ask(['journalctl', `--field=${name}`], signal)),
  );
  return [...new Set(answers.join('\n').split('\n'))]
    .filter((unit) => unit.endsWith('.service'))
    .sort();
}
