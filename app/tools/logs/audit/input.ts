import { within } from '../../../logs/source/pauses';
import { parseEntry } from '../../../logs/source/programs/journal';
import { PAUSE } from '../../../logs/source/source';
import { AuditEvents } from '../../../logs/unwrap/formats/audit/events';
import {
  nameOfType,
  readRecord,
  type AuditRecord,
} from '../../../logs/unwrap/formats/audit/record';
import { blocksOf } from '../../../logs/unwrap/stream-blocks';
import { Failure } from '../../../platform/errors';

export const INPUT_FORMATS = ['journal', 'auditd', 'syslog'] as const;
export type InputFormat = (typeof INPUT_FORMATS)[number];

/** A complete event is printed once nothing has come for this long. */
const BREATH_MS = 10;

function formatOf(line: string): InputFormat | undefined {
  if (line.startsWith('{')) return 'journal';
  if (/^(?:node=|type=|----$)/.test(line)) return 'auditd';
  return /^\d{4}-\d\d-\d\d[T ]/.test(line) || readRecord(line) ? 'syslog' : undefined;
}

function fromJournal(line: string): AuditRecord | undefined {
  const entry = /audit/i.test(line) ? parseEntry(line) : undefined;
  if (!entry) return undefined;
  const { MESSAGE: said, _AUDIT_ID: serial, _AUDIT_TYPE: type } = entry;
  const message = Array.isArray(said) ? Buffer.from(said as number[]).toString() : (said ?? '');
  if (typeof serial !== 'string' || typeof type !== 'string') return readRecord(message);
  // What journald took from the audit socket has its header in fields, and its type's name first.
  const [name = '', ...words] = message.split(' ');
  const micros = Number(entry._SOURCE_REALTIME_TIMESTAMP ?? entry.__REALTIME_TIMESTAMP);
  return {
    id: `${(Math.floor(micros / 1000) / 1000).toFixed(3)}:${serial}`,
    node: undefined,
    type: /\d/.test(name) ? nameOfType(type) : name,
    body: words.join(' '),
  };
}

/** The journal may have a record twice: from the kernel's log, and from the audit socket. */
function withoutRepeats(records: AuditRecord[]): AuditRecord[] {
  return [...new Map(records.map((one) => [`${one.type} ${one.body}`, one])).values()];
}

/** The lines of a stream in any encoding. A pause after each chunk keeps any from being held. */
async function* linesOf(input: AsyncIterable<Buffer>): AsyncGenerator<string[]> {
  async function* chunks() {
    for await (const chunk of input) yield* [chunk, PAUSE];
  }
  const stream = { kind: 'stream' as const, chunks: chunks() };
  for await (const block of blocksOf(stream, { readAs: 'text' }, { steps: [] })) {
    const lines = (block as Buffer).toString().split('\n');
    if (block.length > 0) yield lines.filter((line) => line.trim() !== '');
  }
}

/** Batches of events. One that may be incomplete waits for `quietMs` of quiet. */
export async function* readEvents(
  input: AsyncIterable<Buffer>,
  format: InputFormat | undefined,
  quietMs: number,
): AsyncGenerator<AuditRecord[][]> {
  const events = new AuditEvents<AuditRecord>();
  const batches = linesOf(input);
  const take = (which: 'passed' | 'complete' | 'all') =>
    format === 'journal' ? events.take(which).map(withoutRepeats) : events.take(which);
  for (;;) {
    const coming = batches.next();
    let next = await within(Math.min(BREATH_MS, quietMs), coming);
    if (!next) yield take('complete');
    next ??= await within(Math.max(quietMs - BREATH_MS, 0), coming);
    if (!next) yield take('all');
    next ??= await coming;
    if (next.done) break;
    for (const line of next.value) {
      format ??= formatOf(line);
      if (!format) throw new Failure("this is not journal JSON, auditd's log or syslog; see -I");
      const record = format === 'journal' ? fromJournal(line) : readRecord(line);
      if (record) events.add(record, record);
    }
    yield take('passed');
  }
  yield take('all');
}
