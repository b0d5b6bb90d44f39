// Turns a variable part of a pattern into a regex that extracts it.
import { WILDCARD } from '../../../logs/entries/pattern';
import { Failure } from '../../../platform/errors';
import { escapeRegex } from '../../../platform/text/regex';

/** So many words on either side tell the part's place, unless it takes more to reach a fixed one. */
const WORDS_BEFORE = 4;
const WORDS_AFTER = 2;

const isFixed = (word: string) => word !== WILDCARD;

/** @param captured Which of the word's wildcards is the group, and what that holds at the word's end. */
function wordRegex(word: string, captured?: { index: number; last: string }): string {
  const [first = '', ...rest] = word.split(WILDCARD).map(escapeRegex);
  return rest.reduce((regex, after, index) => {
    const closed = after !== '' || index < rest.length - 1;
    if (index !== captured?.index) return `${regex}\\S+${closed ? '?' : ''}${after}`;
    return `${regex}(?<value>${closed ? '\\S+?' : captured.last})${after}`;
  }, first);
}

/**
 * A regex whose group `value` is the template's nth wildcard. A template leaves out the stamp and
 * the level, and respells a request, so its words are dropped until the regex fits the example.
 */
export function variableRegex(template: string, variable: number, example: string): string {
  const words = template.split(' ');
  const places = words.flatMap((word, at) =>
    Array.from({ length: word.split(WILDCARD).length - 1 }, (_, index) => ({ at, index })),
  );
  const { at, index } = places[variable] ?? {};
  if (at === undefined || index === undefined) throw new Failure('the pattern has no such part');
  const nearestFixed = words.slice(0, at).map(isFixed).lastIndexOf(true);
  let first = Math.max(Math.min(at - WORDS_BEFORE, nearestFixed), 0);
  while (first < nearestFixed && !isFixed(words[first]!)) first++;
  let last = Math.min(at + WORDS_AFTER, words.length - 1);
  while (last > at && !isFixed(words[last]!)) last--;

  const space = /\S(?:[ \t]{2}|\t)/.test(example) ? '\\s+' : ' ';
  const captures = ['[^\\s"]+', '\\S+'];
  for (let from = first; from <= at; from++) {
    for (let to = last; to >= at; to--) {
      const used = words.slice(from, to + 1);
      const regexes = captures.map((ending) =>
        used
          .map((word, i) => wordRegex(word, from + i === at ? { index, last: ending } : undefined))
          .join(space),
      );
      const fitting = used.some(isFixed) && regexes.find((one) => new RegExp(one).test(example));
      if (fitting) return fitting;
    }
  }
  throw new Failure('no fixed word tells where this part stands; write a regex for it instead');
}
