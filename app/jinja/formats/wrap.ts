import { fail } from '../errors';
import { lazyRegex, sliceText, strip, textLength, WORD } from '../values/strings';

interface WrapOptions {
  width: number;
  breakWords: boolean;
  atHyphens: boolean;
}

const BLANK = String.raw`[\t-\r ]`;
const LETTER = String.raw`[\p{L}\p{Nl}\p{No}_]`;
const DASH = `(?<=[${WORD}!"'&.,?])-{2,}(?=[${WORD}])`;
/** A hyphen between parts of a word that have at least two letters each. */
const AFTER_HYPHEN = `(?<=${LETTER}-?${LETTER}-)(?=${LETTER}-?${LETTER})`;
const WORDS = new RegExp(`${BLANK}+|(?:(?!${BLANK}).)+`, 'gsu');
const WORD_PARTS = lazyRegex(
  `${BLANK}+|${DASH}|.+?(?:(?<=..)${AFTER_HYPHEN}|(?=${BLANK}|$|${DASH}))`,
  'gsu',
);

const isBlank = (text = 'none') => strip(text, 'left') === '';

/** How much of a word that fits no line goes into the room that is left. */
function cutPoint(word: string, room: number, atHyphens: boolean): number {
  const head = sliceText(word, 0, room);
  const upToHyphen = head.slice(0, head.lastIndexOf('-') + 1);
  return atHyphens && /[^-]/.test(upToHyphen) ? textLength(upToHyphen) : room;
}

/** Breaks one line into several, as Python's `textwrap.wrap` does. */
export function wrapLine(text: string, { width, breakWords, atHyphens }: WrapOptions): string[] {
  if (width <= 0) fail('the width must be 1 or more');
  const waiting = [...(text.match(atHyphens ? WORD_PARTS() : WORDS) ?? [])].reverse();
  const lines: string[] = [];
  while (waiting.length > 0) {
    if (lines.length > 0 && isBlank(waiting.at(-1))) waiting.pop();
    const line: string[] = [];
    let room = width;
    let next = waiting.pop();
    for (; next !== undefined && textLength(next) <= room; next = waiting.pop()) {
      line.push(next);
      room -= textLength(next);
    }
    if (next !== undefined) {
      const tooLong = textLength(next) > width;
      if (tooLong && breakWords) {
        const cut = cutPoint(next, room, atHyphens);
        line.push(sliceText(next, 0, cut));
        waiting.push(sliceText(next, cut));
      } else {
        (tooLong && line.length === 0 ? line : waiting).push(next);
      }
    }
    if (isBlank(line.at(-1))) line.pop();
    if (line.length > 0) lines.push(line.join(''));
  }
  return lines;
}
