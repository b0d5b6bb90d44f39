import { levelOfSyslog, type LogRecord } from './source';

/** A field as journalctl's JSON has it: text, bytes that are not text, several values, or none. */
type JournalValue = string | number[] | JournalValue[] | null;
export type JournalEntry = Record<string, JournalValue | undefined>;

function textOf(value: JournalValue | undefined): string {
  if (!Array.isArray(value)) return value ?? '';
  if (value.every((item) => typeof item === 'number')) return Buffer.from(value).toString();
  return value.map(textOf).join('\n');
}

/** Microseconds as ISO 8601 in UTC. */
export function isoMicros(time: number): string {
  const iso = new Date(Math.floor(time / 1000)).toISOString();
  return `${iso.slice(0, -1)}${String(time % 1000).padStart(3, '0')}Z`;
}

/** A journal's entry, with a text like that of `journalctl -o short-iso-precise`. */
export function journalRecord(entry: JournalEntry): LogRecord {
  const fields: Record<string, string> = {};
  for (const name in entry)
    if (name !== 'MESSAGE' && !name.startsWith('__')) fields[name] = textOf(entry[name]);
  const unit = fields._SYSTEMD_USER_UNIT ?? fields._SYSTEMD_UNIT;
  if (unit !== undefined) fields.unit = unit;
  const micros = Number(textOf(entry.__REALTIME_TIMESTAMP) || NaN);
  const time = Number.isSafeInteger(micros) && micros >= 0 ? micros : undefined;
  const pid = fields._PID ?? fields.SYSLOG_PID;
  const program = fields.SYSLOG_IDENTIFIER ?? fields._COMM ?? unit;
  const said = textOf(entry.MESSAGE).replace(/\r?\n$/, '');
  const message = program ? `${program}${pid ? `[${pid}]` : ''}: ${said}` : said;
  const prefix = [time === undefined ? '' : isoMicros(time), fields._HOSTNAME].filter(Boolean);
  return {
    text: [...prefix, message].join(' '),
    message,
    time,
    level: levelOfSyslog(Number(fields.PRIORITY)),
    fields,
  };
}
