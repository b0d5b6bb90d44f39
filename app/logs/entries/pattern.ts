import { stripAnsi } from '../../platform/text/ansi';
import { firstLine } from './fields';
import type { Message } from './message';

/** Stands for what varies between messages of one kind. */
export const WILDCARD = '*';

/** Only this much of a message tells its kind. */
export const REACH = 300;
const MAX_WORDS = 24;

const RUN = String.raw`[A-Za-z_.%+-]*\d[\w.%+-]*`;
/** A run with a digit in it: a number, an address, an id, a version. Several in a list are one. */
const VARIABLE = new RegExp(String.raw`(?:(?<![\w.%+-])${RUN}|\*)(?:[:,/](?:${RUN}|\*))*`, 'g');
/** Most messages are as they should be, and splitting them costs more than all the rest. */
const SPACED_WORDS = new RegExp(String.raw`^\S+(?: \S+){0,${MAX_WORDS - 1}}$`);

/** A message with its variable parts masked: `took 12ms for user 7` is `took * for user *`. */
export function patternOf({ text, fields, status }: Message): string {
  // A status is a number, but it is what sets one kind of request apart from another.
  if (status) return `${patternOf({ text: text.replace(/(\?\S*)? \d+$/, '') })} ${status}`;
  const line = stripAnsi(firstLine(text)).trim() || [...(fields?.keys() ?? [])].join(' ');
  const masked = line.slice(0, REACH).replace(VARIABLE, WILDCARD);
  return SPACED_WORDS.test(masked) ? masked : masked.split(/\s+/, MAX_WORDS).join(' ');
}

/** Whether a template belongs to a pattern, in which a whole word may be a wildcard too. */
export function fitsPattern(template: string, patternWords: string[]): boolean {
  return wordsFit(template.split(' '), patternWords);
}

export function wordsFit(words: string[], patternWords: string[]): boolean {
  const fits = (word: string, at: number) =>
    word === words[at] ||
    word === WILDCARD ||
    (word.endsWith('=*') && words[at]!.startsWith(word.slice(0, -1)));
  return words.length === patternWords.length && patternWords.every(fits);
}
