// JavaScript's regexes in the syntax of RE2, which ClickHouse uses. Each character, class and dot is
// spelled out as the characters that JavaScript says it matches, so case and \s mean the same.

export interface Translated {
  source: string;
  /** Whether it has ^ or $, which in JavaScript also match at a carriage return. */
  anchored: boolean;
  /** Whether it counts characters, of which JavaScript sees two in an emoji. */
  counts: boolean;
}

/** RE2 refuses repeats that multiply to more. */
const MAX_REPEATS = 1000;
const TOKEN =
  /\(\?<[^=!][^>]*>|\(\?<?.|\[(?:\\.|[^\]\\])*\]|\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|c[a-zA-Z]|0\d?|.)|(?:[*+?]|\{\d+(?:,\d*)?\})\??|./gs;
const REPEAT = /^(?:[*+?]|\{(\d+)(?:,(\d*))?\})\??$/;
/** Looking around, references to groups, octal escapes, and \B, which RE2 finds within a character. */
const FOREIGN = /^(?:\(\?(?:<[=!]|[^:<])$|\\(?:[1-9kBc]|0\d)$)/;
const [FIRST_SURROGATE, LAST_SURROGATE] = [0xd800, 0xdfff];

let allUnits: string | undefined;

export const spelled = (code: number) =>
  /[a-z\d]/i.test(String.fromCodePoint(code)) && code < 128
    ? String.fromCharCode(code)
    : `\\x{${code.toString(16)}}`;

/** The runs of UTF-16 units that a regex of one character matches. */
function rangesOf(atom: string, flags: string): [number, number][] {
  allUnits ??= Buffer.from(
    Uint16Array.from({ length: 2 ** 16 }, (_, unit) => unit).buffer,
  ).toString('utf16le');
  const runs = allUnits.matchAll(new RegExp(`(?:${atom})+`, `g${flags}`));
  return [...runs].map(({ 0: run, index }) => [index, index + run.length - 1]);
}

/** `wide` says that it takes all surrogates. One that takes only some has no translation. */
function classOf(atom: string, flags: string): { source: string; wide: boolean } | undefined {
  const all = rangesOf(atom, flags);
  const touching = all.filter(([from, to]) => to >= FIRST_SURROGATE && from <= LAST_SURROGATE);
  const wide = touching.some(([from, to]) => from <= FIRST_SURROGATE && to >= LAST_SURROGATE);
  if (all.length === 0 || (touching.length > 0 && !wide)) return undefined;
  if (wide) all.push([0x10000, 0x10ffff]);
  const ranges = all.map(([from, to]) => spelled(from) + (to > from ? `-${spelled(to)}` : ''));
  const single = all.length === 1 && all[0]![0] === all[0]![1];
  return { source: single ? ranges[0]! : `[${ranges.join('')}]`, wide };
}

/** Undefined if RE2 has nothing that means the same. */
export function translateRegex(source: string, flags: string): Translated | undefined {
  const tokens = source.match(TOKEN) ?? [];
  const found = { source: '', anchored: false, counts: false };
  /** For each open group, the most that anything in it repeats; and the same for the last item. */
  const groups = [1];
  let last = 1;
  for (const [at, token] of tokens.entries()) {
    const repeat = REPEAT.exec(token);
    if (FOREIGN.test(token)) return undefined;
    if (repeat) {
      last *= Math.max(Number(repeat[1] ?? 1), Number(repeat[2] ?? 1), 1);
      if (last > MAX_REPEATS) return undefined;
      found.source += token.replace(/\d+/g, (digits) => String(Number(digits)));
    } else if (token.startsWith('(')) {
      groups.push((last = 1));
      found.source += '(?:';
    } else if (/^(?:[)|^$]|\\b)$/.test(token)) {
      last = token === ')' ? groups.pop()! : 1;
      found.anchored ||= token === '^' || token === '$';
      found.source += token;
    } else {
      const atom = classOf(token, flags.replace(/[^is]/g, ''));
      if (!atom) return undefined;
      last = 1;
      found.counts ||= atom.wide && !tokens[at + 1]?.startsWith('*');
      found.source += atom.source;
    }
    groups.push(Math.max(groups.pop()!, last));
  }
  // In a group, ClickHouse does not search it for a literal, which old versions get wrong.
  return { ...found, source: `(?${flags.includes('m') ? 'm' : ''}:${found.source})` };
}
