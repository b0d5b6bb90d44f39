// Reading a container through `docker logs` or `kubectl logs`, which both stamp each line and can
// start at a time.
import { z } from 'zod';
import { Failure } from '../../../platform/errors';
import { isoMicros } from '../journal-record';
import { within, withPauses } from '../pauses';
import { readRfc3339 } from '../rfc3339';
import { PAUSE, Refusal, type Chunk, type LogRecord, type Start } from '../source';
import type { StreamSource } from '../stream-source';
import { lastWords, linesIn, runFor } from './program';

/** A follower that has run this long without a word is taken to be connected. */
const CONNECTED_MS = 2000;

/** The latest stamp that was read, and how many lines had it. Time 0 is before every line. */
const position = z.object({ time: z.number(), nanos: z.number(), count: z.int() });
type Position = z.infer<typeof position>;

export interface Container {
  /** The command that prints its lines with stamps. `since` is RFC 3339, to the second. */
  argv(how: { follow: boolean; since?: string; tail?: number }): string[];
  fields: Record<string, string>;
  /** Whether it is gone for good. */
  isGone?(): boolean;
}

/** Whether a program's last words say that asking again would not help. */
export function asFailure(words: string): Failure {
  const refused =
    /no such container|no container with|not ?found|forbidden|unauthorized|permission denied|not valid for/i;
  return refused.test(words) ? new Refusal(words) : new Failure(words);
}

/** One pipe for both outputs keeps their lines in order. The arguments stay data. */
function withOneOutput(argv: string[]): string[] {
  return process.platform === 'win32' ? argv : ['/bin/sh', '-c', 'exec "$@" 2>&1', 'sh', ...argv];
}

export async function* readContainer(
  source: StreamSource,
  container: Container,
  start: Start,
): AsyncGenerator<Chunk> {
  let latest = start.at === 'position' ? position.safeParse(start.position).data : undefined;

  /** The lines after `latest`, each batch with the position after it. */
  async function* run(follow: boolean, tail?: number) {
    const known = latest && { ...latest };
    let reached: Position = latest ?? { time: 0, nanos: 0, count: 0 };
    const since = known?.time ? `${isoMicros(known.time).slice(0, 19)}Z` : undefined;
    const program = runFor(source, withOneOutput(container.argv({ follow, since, tail })), true);
    const connected = () => source.setStatus('live');
    if (follow)
      void within(CONNECTED_MS, program.status).then(
        (status) => status ?? connected(),
        () => undefined,
      );
    /** Lines without a stamp are the program's own words, unless it ends well. */
    let unstamped: string[] = [];
    let repeating = known !== undefined;
    for await (const { lines, cut } of linesIn(program.output)) {
      // A line that the link cut short comes whole in the next run.
      if (cut && (await program.status) !== 0 && readRfc3339(lines[0]!)) continue;
      const records: LogRecord[] = [];
      for (const line of lines) {
        const stamp = readRfc3339(line);
        if (!stamp) {
          unstamped = [...unstamped.slice(-20), line];
          continue;
        }
        const { time, nanos, end } = stamp;
        const order = time - reached.time || nanos - reached.nanos;
        if (repeating && known && (order < 0 || (order === 0 && known.count-- > 0))) continue;
        repeating = false;
        if (order >= 0) reached = { time, nanos, count: order === 0 ? reached.count + 1 : 1 };
        const text = line.endsWith('\r') ? line.slice(0, -1) : line;
        records.push({
          text,
          message: text.slice(end + 1),
          time,
          nanos,
          writer: '',
          fields: container.fields,
        });
      }
      if (records.length > 0) yield { records, reached };
    }
    const status = await program.status;
    const words = lastWords(unstamped.join('\n'));
    if (status !== 0) throw asFailure(words || `ended with status ${status}`);
    yield {
      records: words && !follow && !known ? unstamped.map((text) => ({ text })) : [],
      reached,
    };
  }

  async function* backlog(): AsyncGenerator<Chunk> {
    const skipped = !latest && start.at === 'end';
    const tail = skipped ? 1 : !latest && start.at === 'tail' ? start.lines : undefined;
    let count = 0;
    for await (const { records, reached } of run(false, tail)) {
      source.stream.position = latest = reached;
      count += records.length;
      if (!skipped && records.length > 0) yield records;
    }
    source.partial = start.at === 'tail' && count >= start.lines;
    source.setStatus('live');
  }

  let caughtUp = false;
  const attempts = source.reconnecting(async function* () {
    // Its last lines are had by one more attempt after it is known to be gone.
    const gone = container.isGone?.() === true;
    if (!caughtUp) yield* backlog();
    caughtUp = true;
    if (!source.follows) return;
    yield PAUSE;
    for await (const batch of withPauses(run(true))) {
      if (!('records' in batch)) yield PAUSE;
      else if (batch.records.length > 0) {
        source.setStatus('live');
        source.stream.position = latest = batch.reached;
        yield batch.records;
      }
    }
    source.setStatus(gone ? 'ended' : 'waiting', 'the container has stopped');
  });
  for await (const chunk of attempts) {
    yield chunk;
    const { state, reason = '' } = source.status;
    if (asFailure(reason) instanceof Refusal && container.isGone?.())
      source.setStatus('ended', 'the container is gone');
    else if (state !== 'ended') continue;
    return;
  }
}
