import type { LogRecord } from '../../../source/source';
import { byLine, type ParserOptions, type RecordParser } from '../format';
import { AuditEvents } from './events';
import { callName } from './names';
import { decodedBody, readRecord, timeOf, type AuditRecord } from './record';

interface Line {
  text: string;
  number: number;
  /** In characters, from where reading began. */
  offset: number;
  record: AuditRecord | undefined;
}

const TROUBLE =
  / (?:success=no|res=(?:failed|no|0)|apparmor="DENIED")(?: |$)| avc: +denied |^type=ANOM_/m;
const CALL = /^arch=(\w+) syscall=(\d+)/;
const PROGRAM = / comm=(?:"[^"]*"|\S+)/;

/** Numbers stay, to be filtered by. A call's name and program lead, since a row has room for little. */
function describe(record: AuditRecord): string {
  const text = decodedBody(record);
  const [, arch, number] = CALL.exec(text) ?? [];
  if (!arch) return `type=${record.type} ${text}`;
  const name = callName(arch, number!);
  const program = PROGRAM.exec(text)?.[0] ?? '';
  return `type=${record.type}${name ? ` SYSCALL=${name}` : ''}${program} ${text.replace(program, '')}`;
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
