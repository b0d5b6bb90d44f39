import {
  byteSet,
  isBlank,
  isDigit,
  isLetter,
  QUOTE,
  skipInvisible,
  SPACE,
  startsWith,
} from './bytes';
import { numberAt, valueFinder } from './keys';
import type { LevelRule } from './layout';
import {
  LEVEL_LETTERS,
  LEVEL_MARKS,
  levelOfNumber,
  levelOfPriority,
  levelOfStatus,
  NONE,
} from './level-names';
import { firstLevelWord, levelOfWord, OPENERS } from './level-words';

/** Gives the level of the line `start`..`end`, whose stamp is at `stampStart`..`stampEnd`. */
export type LevelReader = (
  bytes: Buffer,
  start: number,
  stampStart: number,
  stampEnd: number,
  end: number,
) => number;

/** A level word later in a line than this is part of the message. */
const WORD_REACH = 160;
const HTTP = Buffer.from('HTTP/');
const IN_STATUS_NAME = byteSet(':=_/');

const byWords: LevelReader = (bytes, start, stampStart, stampEnd, end) => {
  if (bytes[start] === 60 && isDigit(bytes[start + 1]!)) {
    return levelOfPriority(numberAt(bytes, start + 1));
  }
  const early = firstLevelWord(bytes, start, Math.min(stampStart, start + WORD_REACH), end);
  return early || firstLevelWord(bytes, stampEnd, Math.min(stampEnd + WORD_REACH, end), end);
};

/** The status that follows the request, as in `"GET / HTTP/1.1" 200`. */
const byStatus: LevelReader = (bytes, start, stampStart, stampEnd, end) => {
  for (let at = stampEnd; at < end; at++) {
    const afterRequest = bytes[at] === QUOTE && bytes[at + 1] === SPACE;
    if (!afterRequest && !(bytes[at] === 72 && startsWith(bytes, at, end, HTTP))) continue;
    while (at < end && bytes[at] !== SPACE) at++;
    const level = isDigit(bytes[at + 1]!) ? levelOfStatus(numberAt(bytes, at + 1)) : NONE;
    if (level !== NONE) return level;
  }
  return byWords(bytes, start, stampStart, stampEnd, end);
};

function letterAt(bytes: Buffer, at: number): number {
  return isLetter(bytes[at + 1]!) ? NONE : (LEVEL_LETTERS[String.fromCharCode(bytes[at]!)] ?? NONE);
}

/** Where the nth blank-separated field after a stamp starts. */
function fieldStart(bytes: Buffer, stampEnd: number, end: number, field: number): number {
  let at = stampEnd;
  for (let passed = 0; passed <= field; passed++) {
    while (at < end && !isBlank(bytes[at]!)) at++;
    while (at < end && isBlank(bytes[at]!)) at++;
  }
  return at;
}

function byLetter(field: number | 'first'): LevelReader {
  return (bytes, start, _stampStart, stampEnd, end) => {
    const at =
      field === 'first'
        ? skipInvisible(bytes, start, end)
        : fieldStart(bytes, stampEnd, end, field);
    return at < end ? letterAt(bytes, OPENERS[bytes[at]!] ? at + 1 : at) : NONE;
  };
}

const byMark: LevelReader = (bytes, _start, _stampStart, stampEnd) =>
  LEVEL_MARKS[String.fromCharCode(bytes[stampEnd + 1]!)] ?? NONE;

/** The status in a field, which may be named, as in `status=200` or `TCP_HIT/200`. */
function byStatusField(field: number): LevelReader {
  return (bytes, start, stampStart, stampEnd, end) => {
    let at = fieldStart(bytes, stampEnd, end, field);
    while (at < end && (isLetter(bytes[at]!) || IN_STATUS_NAME[bytes[at]!])) at++;
    const alone = at + 3 === end || (at + 3 < end && bytes[at + 3]! <= SPACE);
    const level = alone ? levelOfStatus(numberAt(bytes, at)) : NONE;
    return level || byWords(bytes, start, stampStart, stampEnd, end);
  };
}

function byKey({ place, absent = NONE, scale = [] }: LevelRule & { kind: 'key' }): LevelReader {
  const findValue = valueFinder(place);
  const numbers = new Map(scale.entries());
  return (bytes, start, stampStart, stampEnd, end) => {
    const at = findValue(bytes, start, end);
    if (at < 0)
      return place.kind === 'json' ? absent : byWords(bytes, start, stampStart, stampEnd, end);
    if (!isDigit(bytes[at]!)) return levelOfWord(bytes, at, end) || letterAt(bytes, at);
    const value = Math.min(numberAt(bytes, at), 1000);
    if (!numbers.has(value)) numbers.set(value, levelOfNumber(place.key, value));
    return numbers.get(value)!;
  };
}

export function levelReader(rule: LevelRule): LevelReader {
  switch (rule.kind) {
    case 'words':
      return byWords;
    case 'status':
      return byStatus;
    case 'status-field':
      return byStatusField(rule.field);
    case 'mark':
      return byMark;
    case 'letter':
      return byLetter(rule.field);
    case 'key':
      return byKey(rule);
  }
}
