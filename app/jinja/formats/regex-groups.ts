import { fail } from '../errors';

/** A group that is still open. Captures are known by their number, and by their name too. */
interface OpenGroup {
  own: string[];
  inner: string[];
}

const OPTIONAL = /^([?*]|\{0?,|\{0\})/;
const REPEATED = /^([*+]|\{)/;

/**
 * Python and JavaScript differ over groups that may be passed over. A reference to one fails in
 * Python and succeeds in JavaScript, so it is refused. Inside a repetition, JavaScript forgets
 * what one captured in an earlier turn; those groups are returned.
 */
export function forgetfulGroups(tokens: string[]): Set<string> {
  const open: OpenGroup[] = [];
  const certain = new Set<string>();
  const forgetful = new Set<string>();
  const branching = new Set<OpenGroup>();
  let count = 0;

  function close(group: OpenGroup, quantifier: string): void {
    const optional = OPTIONAL.test(quantifier);
    for (const key of group.inner) {
      if (branching.has(group)) certain.delete(key);
      if (REPEATED.test(quantifier) && !certain.has(key)) forgetful.add(key);
      if (optional) certain.delete(key);
    }
    if (!optional) for (const key of group.own) certain.add(key);
    open.at(-1)?.inner.push(...group.own, ...group.inner);
  }

  tokens.forEach((token, index) => {
    const [next = '', group] = [tokens[index + 1], open.at(-1)];
    const reference = /^\\([1-9]\d?)$|^\(\?P=(\w+)/.exec(token);
    if (reference && !certain.has(reference[1] ?? reference[2] ?? '')) {
      fail(`${token} refers to a group that may not have matched`);
    } else if (token === '(?P<') {
      const name = tokens.slice(index + 1, tokens.indexOf('>', index)).join('');
      open.push({ own: [String(++count), name], inner: [] });
    } else if (token === '(') {
      open.push({ own: next === '?' ? [] : [String(++count)], inner: [] });
    } else if (token === '|') {
      for (const key of group?.inner ?? certain) certain.delete(key);
      if (group) branching.add(group);
    } else if (token === ')' && group) {
      open.pop();
      close(group, next);
    }
  });
  return forgetful;
}
