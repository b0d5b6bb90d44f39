// A syslog message by RFC 5424, or by RFC 3164 and what programs make of that.
import { isoMicros } from '../journal-record';
import { readRfc3339 } from '../rfc3339';
import { levelOfSyslog, type LogRecord } from '../source';

const FACILITIES =
  'kern user mail daemon auth syslog lpr news uucp cron authpriv ftp ntp audit alert clock'.split(
    ' ',
  );
const MONTHS = 'JanFebMarAprMayJunJulAugSepOctNovDec';
const MAX_PRIORITY = 191;

const HEADER_5424 = /^1 (\S+) (\S+) (\S+) (\S+) (\S+) /;
const ELEMENT = /\[([^\s=\]"]+)((?: [^\s=\]"]+="(?:[^"\\]|\\.)*")*)\]/sy;
const PARAMETER = / ([^=]+)="((?:[^"\\]|\\.)*)"/gs;
const STAMP_3164 = /^([A-Z][a-z]{2}) +(\d\d?) (\d\d):(\d\d):(\d\d)(\.\d+)?:? /;
const HOST_AND_TAG = /^(?:([^\s:[\]]+) )?(?=([^\s:[\]]+)(?:\[(\w+)\])?:(?: |$))/;

type Parsed = Pick<LogRecord, 'time' | 'zoneless' | 'nanos'> & {
  stamp?: string;
  message: string;
  fields: Record<string, string | undefined>;
};

function parse5424(body: string): Parsed | undefined {
  const header = HEADER_5424.exec(body);
  if (!header) return undefined;
  const [stamp, host, program, pid, msgid] = header
    .slice(1)
    .map((word) => (word === '-' ? undefined : word));
  const fields: Parsed['fields'] = { host, program, pid, msgid };
  let at = header[0].length + Number(body[header[0].length] === '-');
  for (
    let element;
    (ELEMENT.lastIndex = at), (element = ELEMENT.exec(body));
    at += element[0].length
  ) {
    for (const [, name, value] of element[2]!.matchAll(PARAMETER))
      fields[`${element[1]}.${name}`] = value!.replace(/\\(["\\\]])/g, '$1');
  }
  const said = body.slice(at).replace(/^ ?\uFEFF?/, '');
  const read = readRfc3339(stamp ?? '');
  const message = program ? `${program}${pid ? `[${pid}]` : ''}: ${said}` : said;
  return { stamp: read && stamp, time: read?.time, nanos: read?.nanos, message, fields };
}

/** A stamp without a year is of the year that puts it nearest to now. */
function yearless(match: RegExpExecArray, now: number): number | undefined {
  const month = MONTHS.indexOf(match[1]!) / 3;
  if (!Number.isInteger(month) || month < 0) return undefined;
  const [day = 0, hour, minute, second, fraction] = match.slice(2).map((part) => Number(part) || 0);
  const year = new Date(now / 1000).getUTCFullYear();
  const times = [year - 1, year, year + 1].map(
    (one) => Date.UTC(one, month, day, hour, minute, second) * 1000,
  );
  return (
    times.sort((a, b) => Math.abs(a - now) - Math.abs(b - now))[0]! + Math.round(fraction! * 1e6)
  );
}

function parse3164(body: string, now: number): Parsed {
  const iso = readRfc3339(body);
  const old = iso ? null : STAMP_3164.exec(body);
  const time = iso?.time ?? (old ? yearless(old, now) : undefined);
  const end = time === undefined ? 0 : (iso?.end ?? old![0].length);
  const rest = body.slice(end).trimStart();
  const [lead = '', host, program, pid] = HOST_AND_TAG.exec(rest) ?? [];
  // Without a stamp there is no header, and the first word is no host.
  const skipped = time === undefined ? 0 : lead.length;
  return {
    stamp: body.slice(0, end).trimEnd() || undefined,
    time,
    zoneless: time !== undefined && !iso,
    message: rest.slice(skipped),
    fields: time === undefined && host ? {} : { host, program, pid },
  };
}

/** @param now When it came, in microseconds: the time of a message that has none. */
export function syslogRecord(received: string, sender: string, now: number): LogRecord {
  const original = received.replace(/[\r\n\0]+$/, '');
  const [lead = '', digits] = /^<(\d{1,3})>/.exec(original) ?? [];
  const priority = Number(digits) <= MAX_PRIORITY ? Number(digits) : undefined;
  const body = priority === undefined ? original : original.slice(lead.length);
  const { stamp, time = now, message, fields, ...timing } = parse5424(body) ?? parse3164(body, now);
  const number = priority === undefined ? undefined : priority >> 3;
  const facility = number === undefined ? undefined : (FACILITIES[number] ?? `local${number - 16}`);
  const known = Object.entries({ ...fields, facility, sender }).filter(
    ([, value]) => value !== undefined,
  );
  return {
    ...timing,
    text: [stamp ?? isoMicros(time), fields.host, message]
      .filter((part) => part !== undefined)
      .join(' '),
    message,
    time,
    level: priority === undefined ? undefined : levelOfSyslog(priority),
    fields: Object.fromEntries(known) as Record<string, string>,
    original,
  };
}
