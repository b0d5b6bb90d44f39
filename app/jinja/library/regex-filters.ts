import { fail } from '../errors';
import { compilePythonRegex, type PythonRegex } from '../formats/python-regex';
import { expand, groupOf, matchesOf } from '../formats/regex-matches';
import { checkLimit } from '../limits';
import { expectCount, expectString, Tuple, type Value } from '../values/model';
import { isTrue } from '../values/sequences';
import { binder, takes, type Natives } from '../values/signature';
import { toText } from '../values/text';

const bindSearchFlags = binder('ignorecase? multiline?');
const MAX_CACHED = 200;
const cache = new Map<string, PythonRegex>();

export function compile(
  pattern: Value,
  ignoreCase: Value = false,
  multiline: Value = false,
): PythonRegex {
  const flags = (isTrue(ignoreCase) ? 'i' : '') + (isTrue(multiline) ? 'm' : '');
  const key = `${flags}/${expectString(pattern)}`;
  const regex = cache.get(key) ?? compilePythonRegex(expectString(pattern), flags);
  if (cache.size >= MAX_CACHED) cache.clear();
  cache.set(key, regex);
  return regex;
}

function firstMatch(regex: PythonRegex, value: Value): RegExpExecArray | undefined {
  const [match] = matchesOf(regex, toText(value));
  return match;
}

function substitute(regex: PythonRegex, text: string, replacement: string, most: number) {
  // A bad replacement is an error even where nothing matches.
  expand(replacement, regex, regex.blank);
  let [result, copied, count] = ['', 0, 0];
  for (const match of matchesOf(regex, text)) {
    if (most !== 0 && count >= most) break;
    result += text.slice(copied, match.index) + expand(replacement, regex, match);
    checkLimit('text', result.length);
    copied = match.index + match[0].length;
    count++;
  }
  return { text: result + text.slice(copied), count };
}

export const REGEX_FILTERS: Natives = {
  regex_replace: takes(
    'pattern? replacement? ignorecase? multiline? count? mandatory_count?',
    (value, pattern = '', by = '', ignoreCase, multiline, most = 0n, required = 0n) => {
      const regex = compile(pattern, ignoreCase, multiline);
      const { text, count } = substitute(regex, toText(value), expectString(by), expectCount(most));
      if (isTrue(required) && count !== expectCount(required)) {
        fail(`the regex must match ${toText(required)} times, not ${count}`);
      }
      return text;
    },
  ),
  regex_search: (value, [pattern = null, ...wanted], keywords) => {
    const keys = wanted.map(expectString).map((reference) => {
      const [, name, number] = /^\\(?:g<(\S+)>|(\d+))/.exec(reference) ?? [];
      return name ?? number ?? fail(String.raw`name a group as '\\1' or '\\g<name>'`);
    });
    const regex = compile(pattern, ...bindSearchFlags([], keywords));
    const match = firstMatch(regex, value);
    if (!match) return null;
    return keys.length === 0 ? match[0] : keys.map((key) => groupOf(regex, match, key) ?? null);
  },
  regex_findall: takes('regex multiline? ignorecase?', (value, pattern, multiline, ignoreCase) => {
    const regex = compile(pattern, ignoreCase, multiline);
    return Array.from(matchesOf(regex, toText(value)), (match) => {
      const groups = match.slice(1).map((_, index) => groupOf(regex, match, `${index + 1}`) ?? '');
      return groups.length > 1 ? new Tuple(groups) : (groups[0] ?? match[0]);
    });
  }),
  regex_escape: takes('', (value) =>
    toText(value).replace(/[()[\]{}?*+\-|^$\\.&~# \t-\r]/g, '\\$&'),
  ),
};

const matching = (accepts: (match: RegExpExecArray) => boolean) =>
  takes('pattern ignorecase? multiline?', (value, pattern, ignoreCase, multiline) => {
    const match = firstMatch(compile(pattern, ignoreCase, multiline), value);
    return match !== undefined && accepts(match);
  });

export const REGEX_TESTS: Natives = {
  match: matching(({ index }) => index === 0),
  search: matching(() => true),
  regex: matching(() => true),
};
