import { checkLimit } from '../limits';

/** What Python counts as whitespace, for use inside a character class. */
export const SPACE = String.raw`\t-\r\x1c-\x20\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000`;
/** Python's `\w`, for use inside a character class with the `u` flag. */
export const WORD = String.raw`\p{L}\p{N}_`;

/** Making a regex with Unicode classes takes about a millisecond, so it waits for its first use. */
export function lazyRegex(source: string, flags = 'u'): () => RegExp {
  let regex: RegExp | undefined;
  return () => (regex ??= new RegExp(source, flags));
}

const ONE_SPACE = new RegExp(`[${SPACE}]`);
const WORDS = new RegExp(`[^${SPACE}]+`, 'g');
const BREAKS = String.raw`\n-\r\x1c-\x1e\x85\u2028\u2029`;
const LINE = new RegExp(String.raw`([^${BREAKS}]*)(\r\n|[${BREAKS}]|$)`, 'g');
const LOWER = lazyRegex('\\p{Lowercase}');
const UPPER = lazyRegex('\\p{Uppercase}');
const TITLE = lazyRegex('\\p{Lt}');
const SURROGATE = /[\uD800-\uDFFF]/;

/** Text that can be indexed by code point, as Python indexes it. */
export function characters(text: string): string | string[] {
  return SURROGATE.test(text) ? Array.from(text) : text;
}

export function textLength(text: string): number {
  return characters(text).length;
}

export function sliceText(text: string, start: number, end?: number): string {
  const part = characters(text).slice(start, end);
  return typeof part === 'string' ? part : part.join('');
}

/** Orders by code point; JavaScript's `<` orders by UTF-16 unit. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  let at = 0;
  while (a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

/** So many characters of seven bits fit a double. */
const RANKED_CHARACTERS = 7;
const MAX_SHARED = 200;

/**
 * A number for each text, from its first characters after the start that all share. Texts whose
 * numbers differ are in that order, which spares a sort from fetching them again and again.
 */
export function roughRanks(texts: string[]): Float64Array {
  let shared = texts[0]?.slice(0, MAX_SHARED) ?? '';
  for (const text of texts) while (!text.startsWith(shared)) shared = shared.slice(0, -1);
  const ranks = new Float64Array(texts.length);
  texts.forEach((text, index) => {
    let [rank, code] = [0, 0];
    for (let at = shared.length; at < shared.length + RANKED_CHARACTERS; at++) {
      // Past ASCII, all counts alike.
      if (code < 127) code = at < text.length ? Math.min(text.charCodeAt(at), 127) : 0;
      rank = rank * 128 + code;
    }
    ranks[index] = rank;
  });
  return ranks;
}

export function repeat(text: string, times: number): string {
  checkLimit('text', text.length * times);
  return text && times > 0 ? text.repeat(times) : '';
}

export function joinText(parts: string[], separator: string): string {
  const length = parts.reduce((total, part) => total + part.length + separator.length, 0);
  checkLimit('text', length);
  return parts.join(separator);
}

/** Removes whitespace, or any of `unwanted`, from one end or both. */
export function strip(text: string, side: 'both' | 'left' | 'right', unwanted?: string): string {
  const all = characters(text);
  const drops = (char = '') => unwanted?.includes(char) ?? ONE_SPACE.test(char);
  let [start, end] = [0, all.length];
  while (side !== 'right' && start < end && drops(all[start])) start++;
  while (side !== 'left' && end > start && drops(all[end - 1])) end--;
  return sliceText(text, start, end);
}

/** Splits at runs of whitespace, at most `most` times if that is not negative. */
export function splitWords(text: string, most = -1): string[] {
  const words: string[] = [];
  for (const match of text.matchAll(WORDS)) {
    if (words.length === most) return [...words, text.slice(match.index)];
    words.push(match[0]);
  }
  return words;
}

export function splitLines(text: string, keepEnds = false): string[] {
  return [...text.matchAll(LINE)]
    .filter(([whole]) => whole !== '')
    .map(([whole, line = '']) => (keepEnds ? whole : line));
}

export function replaceText(text: string, old: string, replacement: string, most = -1): string {
  const parts = old === '' ? ['', ...Array.from(text), ''] : text.split(old);
  if (most < 0 || most >= parts.length - 1) return joinText(parts, replacement);
  return joinText(parts.slice(0, most + 1), replacement) + old + parts.slice(most + 1).join(old);
}

export function center(text: string, width: number, fill = ' '): string {
  const spare = Math.max(0, width - textLength(text));
  // The odd character goes left when the width is odd, and right when it is even.
  const left = Math.floor(spare / 2) + (spare & width & 1);
  return repeat(fill, left) + text + repeat(fill, spare - left);
}

/** The first character in title case, the others in lower case. */
export function capitalize(text: string): string {
  const first = sliceText(text, 0, 1);
  // One letter may become several: ß gives Ss.
  const upper = first.toUpperCase();
  const title = sliceText(upper, 0, 1) + sliceText(upper, 1).toLowerCase();
  return title + text.toLowerCase().slice(first.toLowerCase().length);
}

export function isLower(text: string): boolean {
  return LOWER().test(text) && !UPPER().test(text) && !TITLE().test(text);
}

export function isUpper(text: string): boolean {
  return UPPER().test(text) && !LOWER().test(text) && !TITLE().test(text);
}

/** A character as `\xNN`, `\uNNNN` or `\UNNNNNNNN`. */
export function escapeCodePoint(char: string): string {
  const hex = (char.codePointAt(0) ?? 0).toString(16);
  if (hex.length <= 2) return `\\x${hex.padStart(2, '0')}`;
  return hex.length <= 4 ? `\\u${hex.padStart(4, '0')}` : `\\U${hex.padStart(8, '0')}`;
}
