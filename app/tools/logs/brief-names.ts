/** A longer name also loses the words that it shares with its kin. */
const ROOMY = 16;

/** Each word with the separators before it. */
const wordsOf = (name: string) => name.match(/[-_./\\ ]*[^-_./\\ ]+/g) ?? [name];
const bare = (word: string) => word.replace(/^[-_./\\ ]+/, '');

/** A number stays with the word before it: `01` alone says less than `web-01`. */
function without(words: string[], kin: string[][], keepFirst: boolean): string[] {
  const shared = (word: string) => kin.every((other) => other.map(bare).includes(bare(word)));
  const numbered = (next = '') => /^[-_]\d+$/.test(next) && !shared(next);
  return words.filter(
    (word, at) => (keepFirst && at === 0) || !shared(word) || numbered(words[at + 1]),
  );
}

/** Each name cut to what tells it from the others: `web-01` of `shop-prod-web-01.access.log`. */
export function briefNames(names: string[]): string[] {
  if (names.length < 2) return names;
  const split = names.map((name) => wordsOf(name.replace(/\.(?:log|txt)$/, '')));
  const distinct = split.map((words) => without(words, split, false));
  const brief = distinct.map((words) => {
    const kin = distinct.filter(([first = '']) => bare(first) === bare(words[0] ?? ''));
    const crowded = kin.length > 1 && words.join('').length > ROOMY;
    return bare((crowded ? without(words, kin, true) : words).join(''));
  });
  const unique = (name: string) => brief.indexOf(name) === brief.lastIndexOf(name);
  return brief.map((name, at) => (/\p{L}/u.test(name) && unique(name) ? name : names[at]!));
}
