import { LEVELS, type Level } from '../../contract/levels';

/** What logs call each level. A word in capitals is too common to count in any other spelling. */
const NAMES: Record<Exclude<Level, 'none'>, string> = {
  trace: 'trace trce TRC VERBOSE VRB FINEST FINER SILLY',
  debug: 'debug DBG dbug DEBU FINE',
  info: 'info INF information informational notice NOTE NOTI LOG',
  warn: 'warn warning WRN',
  error: 'error err erro EROR severe fail',
  fatal: 'fatal FTL FATA crit critical ALERT emerg EMERGENCY panic DPANIC',
};

export const LEVEL_WORDS = Object.entries(NAMES).flatMap(([name, words]) =>
  words.split(' ').map((word) => ({
    word: word.toLowerCase(),
    level: LEVELS.indexOf(name as Level),
    common: word !== word.toLowerCase(),
  })),
);

export const [NONE, TRACE, DEBUG, INFO, WARN, ERROR, FATAL] = [0, 1, 2, 3, 4, 5, 6];

/** The level of a name that a user typed. */
export function levelNamed(name: string): number | undefined {
  const lower = name.toLowerCase();
  return lower === 'none' ? NONE : LEVEL_WORDS.find(({ word }) => word === lower)?.level;
}

// prettier-ignore
export const LEVEL_LETTERS: Record<string, number> = {
  V: TRACE, T: TRACE, D: DEBUG, I: INFO, N: INFO, W: WARN, E: ERROR, F: FATAL, C: FATAL, A: FATAL,
};

export const LEVEL_MARKS: Record<string, number> = { '.': TRACE, '-': DEBUG, '*': INFO, '#': WARN };

const SYSLOG_SEVERITIES = [FATAL, FATAL, FATAL, ERROR, WARN, INFO, INFO, DEBUG];

export function levelOfPriority(priority: number): number {
  return SYSLOG_SEVERITIES[priority % 8]!;
}

/** Whether this is a status that servers really send, rather than any three digits. */
export function isCommonStatus(text: string): boolean {
  return /^(?:10[01]|[23]0[0-8]|4[0-2]\d|431|444|451|49\d|5[0-2]\d)$/.test(text);
}

export function levelOfStatus(status: number): number {
  if (status < 100 || status > 599) return NONE;
  return status >= 500 ? ERROR : status >= 400 ? WARN : INFO;
}

/** The level of a number, by the scale that its key and its size imply. */
export function levelOfNumber(key: string, value: number): number {
  if (/status/i.test(key)) return levelOfStatus(value);
  // Python: 10 is debug.
  if (key === 'levelno') return Math.min(Math.floor(value / 10) + 1, FATAL);
  // OpenTelemetry: four numbers a level.
  if (/severity_?number/i.test(key)) return Math.min(Math.ceil(value / 4), FATAL);
  if (value < 8) return levelOfPriority(value);
  // pino and Bunyan: 10 is trace. Monolog: 100 is debug.
  return Math.min(value < 100 ? Math.floor(value / 10) : Math.floor(value / 100) + 1, FATAL);
}
