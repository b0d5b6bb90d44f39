// Finds a level that a text line spells out, and tells it from the same word in a name or sentence.
import {
  byteSet,
  COLON,
  DOT,
  ESC,
  isDigit,
  isLetter,
  MINUS,
  QUOTE,
  skipEscape,
  SLASH,
  SPACE,
  startsWith,
} from './bytes';
import { DEBUG, INFO, LEVEL_LETTERS, LEVEL_WORDS, levelOfPriority, NONE } from './level-names';

export const OPENERS = byteSet('[(<|:\t');
const CLOSERS = byteSet('])>|\t');
/** What a field of its own starts after and ends before, with any spaces or quotes between. */
const FIELD_STARTS = byteSet('[<|:\t,;-');
const FIELD_ENDS = byteSet(']>|\t,;-}');
/** A word next to one of these is part of a name or a path. */
const JOINS_BEFORE = byteSet('_/\\');
const JOINS_AFTER = byteSet('_/\\=');
/** Single letters that are rarely anything but a level, and what marks them as one. */
const PLAIN_LETTERS = byteSet('DIWE');
const LETTER_OPENERS = byteSet('[<|');
const GLOG_LETTERS = byteSet('IWEF');
const DEVICE_TAG = /^[A-Z][A-Z\d_]+(?:-[A-Z][A-Z\d_]*)*-([0-7])-\w/;
const MYSQL_SYSTEM = Buffer.from('System] [MY-');
const EXCLAMATION = 33;
const PERCENT = 37;
const OPEN = 91;
const CLOSE = 93;
const LOWER_A = 97;

/** Words are looked up by hash, so that reading them allocates nothing. */
function hashWord(bytes: Uint8Array, from = 0, to = bytes.length): number {
  let hash = 0;
  for (let at = from; at < to; at++) hash = (Math.imul(hash, 131) + (bytes[at]! | 32)) & 0x3fffffff;
  return hash;
}

const WORDS = new Map(LEVEL_WORDS.map((entry) => [hashWord(Buffer.from(entry.word)), entry]));
const FACILITIES = new Set(
  'kern user mail daemon auth authpriv syslog lpr news uucp cron ftp local'
    .split(' ')
    .map((name) => hashWord(Buffer.from(name))),
);

function wordEnd(bytes: Buffer, from: number, end: number): number {
  let at = from;
  while (at < end && isLetter(bytes[at]!)) at++;
  return at;
}

/** The level that the word starting at `from` names. */
export function levelOfWord(bytes: Buffer, from: number, end: number): number {
  return WORDS.get(hashWord(bytes, from, wordEnd(bytes, from, end)))?.level ?? NONE;
}

function followsHyphen(bytes: Buffer, from: number): boolean {
  return bytes[from - 1] === MINUS && isLetter(bytes[from - 2]!);
}

/** Whether a word fills a field, as in `a | warning | b` or `"a","error"`. */
function fillsField(bytes: Buffer, from: number, stop: number): boolean {
  if (followsHyphen(bytes, from)) return false;
  let left = from - 1;
  let right = stop;
  while (bytes[left] === SPACE || bytes[left] === QUOTE) left--;
  while (bytes[right] === SPACE || bytes[right] === QUOTE) right++;
  return FIELD_STARTS[bytes[left]!] === 1 && FIELD_ENDS[bytes[right]!] === 1;
}

/** Whether a word follows a syslog facility, as in `local0.info` or dmesg's `kern  :err`. */
function followsFacility(bytes: Buffer, from: number): boolean {
  const joint = bytes[from - 1];
  if (joint !== DOT && joint !== COLON) return false;
  let stop = from - 1;
  while (joint === COLON && bytes[stop - 1] === SPACE) stop--;
  if (isDigit(bytes[stop - 1]!)) stop--;
  let start = stop;
  while (isLetter(bytes[start - 1]!)) start--;
  return FACILITIES.has(hashWord(bytes, start, stop));
}

/** Whether a word introduces what follows: `error: x`, but not `libgpg-error:amd64` or `error::X`. */
function isLabel(bytes: Buffer, from: number, stop: number): boolean {
  if (bytes[stop] !== COLON || followsHyphen(bytes, from)) return false;
  const next = bytes[stop + 1]!;
  return next !== COLON && !(next >= LOWER_A && isLetter(next));
}

/** Whether a word shares its brackets with a thread's name, as in `[main/WARN]` or `[WARN/main]`. */
function sharesBrackets(before: number, after: number): boolean {
  return (before === SLASH && after === CLOSE) || (before === OPEN && after === SLASH);
}

/** Whether a component's name starts here, as in Icinga's `warning/ApiListener: `. */
function namesComponent(bytes: Buffer, from: number, end: number): boolean {
  return /^[\w-]+: /.test(bytes.toString('latin1', from, Math.min(from + 64, end)));
}

/** Whether the letter at `at` is marked as a level: `[W]`, `E!`, or glog's `E0315 10:07:09`. */
function isMarkedLetter(bytes: Buffer, at: number, before: number): boolean {
  const after = bytes[at + 1]!;
  if (isDigit(after)) {
    const stamped = bytes[at + 5] === SPACE && bytes[at + 8] === COLON;
    return stamped && GLOG_LETTERS[bytes[at]!] === 1;
  }
  if (!PLAIN_LETTERS[bytes[at]!]) return false;
  return after === EXCLAMATION ? before === SPACE : !!LETTER_OPENERS[before] && !!CLOSERS[after];
}

/** The severity in a network device's tag, such as `%LINK-3-UPDOWN`. */
function levelOfTag(bytes: Buffer, at: number, end: number): number {
  const [, severity] = DEVICE_TAG.exec(bytes.toString('latin1', at, Math.min(at + 48, end))) ?? [];
  return severity ? levelOfPriority(Number(severity)) : NONE;
}

/** Whether a word is part of a longer name, such as `error-page`, `info.txt` or `fail2ban`. */
function isInName(bytes: Buffer, stop: number, before: number, level: number): boolean {
  const after = bytes[stop]!;
  if (JOINS_BEFORE[before] || JOINS_AFTER[after]) return true;
  // Only debugging comes in numbered degrees.
  if (isDigit(after)) return level > DEBUG;
  const joins = after === MINUS || (after === DOT && bytes[stop - 1]! >= LOWER_A);
  return joins && isLetter(bytes[stop + 1]!);
}

/** The first word that is a level and is set apart as one: by capitals, punctuation or its place. */
export function firstLevelWord(bytes: Buffer, from: number, to: number, end: number): number {
  let leading = true;
  /** The last visible byte, which may be before a colour code. */
  let before = SPACE;
  for (let at = from; at < to;) {
    const byte = bytes[at]!;
    if (!isLetter(byte)) {
      if (byte !== ESC) before = byte;
      at = byte === ESC ? skipEscape(bytes, at, end) : at + 1;
      continue;
    }
    const tagged = before === PERCENT ? levelOfTag(bytes, at, end) : NONE;
    if (tagged !== NONE) return tagged;
    const stop = wordEnd(bytes, at, end);
    if (stop - at === 1 && isMarkedLetter(bytes, at, before)) {
      return LEVEL_LETTERS[String.fromCharCode(byte)]!;
    }
    if (before === OPEN && startsWith(bytes, at, end, MYSQL_SYSTEM)) return INFO;
    const known = stop - at < 3 ? undefined : WORDS.get(hashWord(bytes, at, stop));
    if (known) {
      const { level, common } = known;
      const after = stop < end ? bytes[stop]! : SPACE;
      const capitals = bytes[stop - 1]! < LOWER_A;
      const marked =
        capitals ||
        (OPENERS[before] && CLOSERS[after]) ||
        (!common && (leading || isLabel(bytes, at, stop) || fillsField(bytes, at, stop))) ||
        followsFacility(bytes, at);
      if (marked && !isInName(bytes, stop, before, level)) return level;
      if (capitals && sharesBrackets(before, after)) return level;
      if (leading && after === SLASH && namesComponent(bytes, stop + 1, end)) return level;
    }
    leading = false;
    at = stop;
  }
  return NONE;
}
