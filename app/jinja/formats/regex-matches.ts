import { fail } from '../errors';
import { CONTROL_ESCAPES } from '../syntax/literals';
import { textLength } from '../values/strings';
import type { PythonRegex } from './python-regex';

/** Every match. After an empty one Python looks for a longer one at the same place. */
export function* matchesOf({ regex, reluctant }: PythonRegex, text: string) {
  for (let from = 0; from <= text.length;) {
    regex.lastIndex = from;
    let match = regex.exec(text);
    if (!match) return;
    // V8 lets an empty match fall between the halves of one character.
    if ((text.codePointAt(match.index - 1) ?? 0) > 0xffff) {
      from = match.index + 1;
      continue;
    }
    yield match;
    if (match[0] === '' && reluctant) {
      const passed = textLength(text.slice(0, match.index));
      const longer = new RegExp(`(?:${regex.source})(?<!^[^]{${passed}})`, `${regex.flags}y`);
      longer.lastIndex = match.index;
      const second = longer.exec(text);
      if (second) yield (match = second);
    }
    const step = (text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1;
    from = match.index + (match[0].length || step);
  }
}

/** A group by number or name; undefined if it took no part in the match. */
export function groupOf(regex: PythonRegex, match: RegExpExecArray, key: string) {
  const numbered = /^\d+$/.test(key);
  const exists = numbered ? Number(key) < match.length : key in (match.groups ?? {});
  if (!exists) fail(`the regex has no group ${key}`);
  const text = numbered ? match[Number(key)] : match.groups?.[key];
  if (text === undefined && match !== regex.blank && regex.forgetful.has(key)) {
    fail(`group ${key} is optional inside a repetition, and may not have matched in its last turn`);
  }
  return text;
}

/** Fills `\1` and `\g<name>` in a replacement. */
export function expand(replacement: string, regex: PythonRegex, match: RegExpExecArray): string {
  const escape = /\\(?:g<([^>]*)>|(0[0-7]{0,2}|[0-3][0-7]{2})|(\d\d?)|(.?))/gs;
  return replacement.replace(escape, (whole, name?: string, octal?: string, ...rest: string[]) => {
    const [number, char = ''] = rest;
    const key = name ?? number;
    if (key !== undefined) return groupOf(regex, match, key) ?? '';
    if (octal) return String.fromCodePoint(parseInt(octal, 8));
    return CONTROL_ESCAPES[char] ?? (/^[a-z]?$/i.test(char) ? fail(`bad escape ${whole}`) : whole);
  });
}
