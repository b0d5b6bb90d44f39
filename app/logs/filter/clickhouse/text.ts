// Tests of a text, with the meaning that they have in JavaScript.
import { ALWAYS, literal, NEVER, not, or } from '../../source/clickhouse/sql';
import type { Verdict } from '../../source/clickhouse/condition';
import { spelled, translateRegex } from './regex';
import { decided, either, UNDECIDED } from './verdict';

const LAST_CASED = 0x1e943;
/** The small form of Σ depends on its neighbours, and that of İ is two characters. */
const IRREGULAR = /[σς]|\u0307/;

export const isAscii = (text: string) => !/[^\0-\x7f]/.test(text);
export const matches = (sql: string, regex: string) => `match(${sql}, ${literal(regex)})`;

let capitals: Map<string, number[]> | undefined;

/** The characters whose small form is this one. */
function capitalsOf(char: string): number[] {
  if (!capitals) {
    capitals = new Map();
    for (let code = 0; code <= LAST_CASED; code++) {
      const own = String.fromCodePoint(code);
      const small = own.toLowerCase();
      if (small !== own) capitals.set(small, [...(capitals.get(small) ?? []), code]);
    }
  }
  return capitals.get(char) ?? [];
}

/** `lowerUTF8` differs from JavaScript in many letters, so other texts are matched as a regex. */
function inAnyCase(sql: string, small: string, before = '', after = ''): Verdict {
  const classes = Array.from(small, (char) => {
    return `[${[char.codePointAt(0)!, ...capitalsOf(char)].map(spelled).join('')}]`;
  });
  const verdict = decided(matches(sql, `(?:${before}${classes.join('')}${after})`));
  const doubt = IRREGULAR.test(small) || small.endsWith('i');
  return doubt ? either(matches(sql, '(?:\\x{3a3}|\\x{130})'), UNDECIDED, verdict) : verdict;
}

/** With `indexed`, it is written as LIKE, which a text index can answer. */
export function containsText(sql: string, text: string, indexed = false): Verdict {
  const small = text.toLowerCase();
  if (small === '') return decided(ALWAYS);
  if (!isAscii(small)) return inAnyCase(sql, small);
  if (!indexed) return decided(`position(lower(${sql}), ${literal(small)}) > 0`);
  return decided(`lower(${sql}) LIKE ${literal(`%${small.replace(/[\\%_]/g, '\\$&')}%`)}`);
}

export function equalsText(sql: string, text: string): Verdict {
  const small = text.toLowerCase();
  return isAscii(small)
    ? decided(`lower(${sql}) = ${literal(small)}`)
    : inAnyCase(sql, small, '^', '$');
}

export function matchesRegex(sql: string, source: string, flags: string): Verdict {
  const regex = translateRegex(source, flags);
  if (!regex) return UNDECIDED;
  const holds = (char: string) => `position(${sql}, ${literal(char)}) > 0`;
  const doubt = or(
    ...(regex.anchored ? ['\r', '\u2028', '\u2029'].map(holds) : []),
    regex.counts ? not(matches(sql, '(?:^[\\x{0}-\\x{ffff}]*$)')) : NEVER,
  );
  return either(doubt, UNDECIDED, decided(matches(sql, regex.source)));
}
