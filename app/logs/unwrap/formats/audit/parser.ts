import type { LogRecord } from '../../../source/source';
import { byLine, type ParserOptions, type RecordParser } from '../format';
import { AuditEvents } from './events';
import { callName } from './names';
import { pairsOf, readRecord, timeOf, valueOf, writePairs, type AuditRecord } from './record';

interface Line {
  text: string;
  number: number;
  /** In characters, from where reading began. */
  offset: number;
  record: AuditRecord | undefined;
}

const TROUBLE =
  / (?:success=no|res=(?:failed|no|0)|apparmor=DENIED)(?: |$)| avc: denied |^type=ANOM_/m;

/** Numbers stay as they are, to be filtered by. A call gets its name as auditd would add it. */
function describe(record: AuditRecord): string {
  const { own, added } = pairsOf(record);
  const call = callName(valueOf(own, 'arch') ?? '', valueOf(own, 'syscall') ?? '');
  if (call && added.length === 0) added.push({ key: 'SYSCALL', value: call });
  return writePairs([{ key: 'type', value: record.type }, ...own, ...added]);
}

function entryOf(lines: Line[]): LogRecord {
  const { record, text, number: line } = lines[0]!;
  if (!record) return { text, line };
  const message = lines.map((one) => describe(one.record!)).join('\n');
  const serial = record.id.slice(record.id.indexOf(':') + 1);
  return {
    text: lines.map((one) => one.text).join('\n'),
    message,
    time: timeOf(record),
    level: TROUBLE.test(message) ? 'warn' : 'info',
    fields: record.node === undefined ? { serial } : { serial, node: record.node },
    line,
  };
}

export function auditParser({ firstLine }: ParserOptions, skipped: RegExp): RecordParser {
  const events = new AuditEvents<Line>();
  let [offset, held] = [0, ''];
  const read = byLine(firstLine, (text, number) => {
    const record = readRecord(text);
    if (record || !skipped.test(text)) events.add({ text, number, offset, record }, record);
    offset += text.length + 1;
  });
  function take(which: 'passed' | 'all'): LogRecord[] {
    const entries = events.take(which).map(entryOf);
    held = held.slice(held.length - (offset - (events.oldest?.offset ?? offset)));
    return entries;
  }
  return {
    push(text) {
      read(text);
      held += text;
      return take('passed');
    },
    flush: () => take('all'),
    get held() {
      return held;
    },
  };
}
