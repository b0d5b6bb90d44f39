// The parts that a logger puts between an entry's stamp and its message.
import { LEVEL_WORDS } from './level-names';

export interface Prefix {
  parts: [name: string, value: string][];
  /** Where the message starts in the line. */
  end: number;
}

export const PREFIX_FIELDS = ['host', 'program', 'pid', 'thread', 'logger', 'request'];

/** A stamp and a prefix are looked for this far into a line. */
const REACH = 500;

/** The end of a stamp: its clock, and the fraction, zone, year and bracket that may follow. */
const STAMP_END =
  /^\d{6} \d{6}(?= )|(?<![\d_:])\d\d?:\d\d:\d\d(?:[.,:]\d+)?(?:Z| ?[+-]\d\d(?::?\d\d)?(?!\d)| [A-Z]{2,5}T(?= \[)| (?:UTC|GMT)| \d{4}(?=\]))?\]?/;
/** Redis alone has its prefix before the stamp. */
const REDIS = /^(?<pid>\d+):[MSCX] \d\d \w{3} \d{4} [\d:.]+ [-.*#] /;

const CAPITALS = LEVEL_WORDS.map(({ word }) => word.toUpperCase()).join('|');
const LEVEL = String.raw`(?:(?:${CAPITALS})|\[ ?(?:${CAPITALS}) *\])`;
const THREAD = String.raw`\[ *(?<thread>(?:[^[\]]|\[[^\]]*\])+)\]`;
const NAME = String.raw`[A-Za-z_][\w$-]*`;
const LOGGER = String.raw`(?<logger>${NAME}(?:(?:\.|::)${NAME})*)`;
/** Where a plain word could open the message, only a name of several parts is a logger's. */
const DOTTED = String.raw`(?<logger>${NAME}(?:(?:\.|::)${NAME})+)`;
const PROGRAM = String.raw`(?<program>[A-Za-z(/][\w./@()-]*)`;
const HOST = String.raw`(?!(?:${CAPITALS}) )(?<host>[A-Za-z\d][\w.-]*)`;

/** What follows the stamp, by who writes it. The first that fits counts. */
const FORMS = Object.values({
  openStack: String.raw` (?<pid>\d+) ${LEVEL} ${LOGGER} \[(?:(?:None )?(?<request>req-[\w-]+))?[^\]]*\] `,
  spring: String.raw` +${LEVEL} (?<pid>\d+) --- (?:\[(?<program>[^\]]+)\] )?${THREAD} (?<logger>\S+) *: `,
  hdfs: String.raw` (?<thread>\d+) ${LEVEL} ${DOTTED}: `,
  log4j: String.raw` +(?:- )?${LEVEL} +${THREAD} +(?:${LOGGER}(?::\d+)?(?::| +[-:]) |- )`,
  logback: String.raw` +${THREAD} +${LEVEL} +${LOGGER}(?::\d+)?(?::| +[-:]) `,
  levelThenLogger: String.raw`\s+${LEVEL}\s+\[?${DOTTED}(?: *\])?(?::| +[-:])?\s+`,
  levelThenThread: String.raw` +${LEVEL} +${THREAD} `,
  threadThenLevel: String.raw` +(?!\[\d+\])${THREAD} +${LEVEL} +`,
  python: String.raw` (?:- ${LOGGER} - ${LEVEL} -) `,
  nginx: String.raw` \[[a-z]+\] (?<pid>\d+)#(?<thread>\d+): `,
  apache: String.raw` \[(?<logger>\w*):\w+\] \[pid (?<pid>\d+)(?::tid (?<thread>\d+))?\] `,
  mysql: String.raw` +(?<thread>\d+) \[[A-Z]\w+\] (?:\[MY-\d+\] \[(?<logger>\w+)\] )?`,
  postgres: String.raw` \[(?<pid>\d+)(?:-\d+)?\]:? (?:(?:\S*@\S* )?(?:LOG|${CAPITALS}): {2})?`,
  glog: String.raw` +(?<thread>\d+) (?<logger>[\w.-]+):\d+\] `,
  rfc5424: String.raw`(?<=^<\d+>1 \S+) (?<host>\S+) (?<program>\S+) (?<pid>\S+) \S+ (?:- )?`,
  syslog: String.raw` ${HOST} ${PROGRAM}\[(?<pid>\d+)\]: `,
  // Without a pid, "connection failed: …" has this form too, so the stamp must be syslog's own.
  syslogWithoutPid: String.raw`(?<=^(?:<\d+>)?[A-Z][a-z]{2} [ \d]\d [\d:.]+|T[\d:]+(?:\.\d{6})?[+-][\d:]+) ${HOST} ${PROGRAM}: `,
  program: String.raw` ${PROGRAM}\[(?<pid>\d+)\]: `,
}).map((source) => new RegExp(source, 'y'));

/** Tells at one try that a line has none of them. */
const ANY_FORM = new RegExp(
  FORMS.map(({ source }) => source.replace(/\(\?<\w+>/g, '(?:')).join('|'),
  'y',
);

function prefixFrom(match: RegExpExecArray): Prefix {
  const parts: Prefix['parts'] = [];
  for (const name of PREFIX_FIELDS) {
    const value = match.groups?.[name];
    if (value && value !== '-') parts.push([name, value]);
  }
  return { parts, end: match.index + match[0].length };
}

/** @param line An entry's first line, without colour codes. */
export function prefixOf(line: string): Prefix | undefined {
  const head = line.slice(0, REACH);
  const redis = REDIS.exec(head);
  if (redis) return prefixFrom(redis);
  const stamp = STAMP_END.exec(head);
  if (!stamp) return undefined;
  const after = (ANY_FORM.lastIndex = stamp.index + stamp[0].length);
  if (!ANY_FORM.test(head)) return undefined;
  for (const form of FORMS) {
    form.lastIndex = after;
    const match = form.exec(head);
    if (match) return prefixFrom(match);
  }
  return undefined;
}
