import { fail } from '../errors';
import { braceFormat } from './brace-format';
import { Dict, expectDict, type Entry } from './dict';
import { Callable, expectCount, expectString, Markup, Tuple, type Value } from './model';
import { isTrue, toList } from './sequences';
import { lookUp, methodOf, takes, takesRuntime, type Natives } from './signature';
import {
  capitalize,
  center,
  isLower,
  isUpper,
  joinText,
  lazyRegex,
  repeat,
  replaceText,
  sliceText,
  SPACE,
  splitLines,
  splitWords,
  strip,
  textLength,
} from './strings';
import { toHtml, toText } from './text';

const CASED = lazyRegex('\\p{Cased}', 'gu');
const CASED_RUN = lazyRegex('\\p{Cased}+', 'gu');

const backwards = (text: string) => Array.from(text).reverse().join('');
const title = (text: string) => text.replace(CASED_RUN(), capitalize);

function separatorOf(value: Value): string {
  return expectString(value) || fail('the separator is empty');
}

function oneCharacter(value: Value): string {
  const text = expectString(value);
  return textLength(text) === 1 ? text : fail(`'${text}' must be one character`);
}

export function split(text: string, separator: Value, most = -1): string[] {
  if (separator === null) return splitWords(text, most);
  const parts = text.split(separatorOf(separator));
  if (most < 0 || most >= parts.length) return parts;
  return [...parts.slice(0, most), parts.slice(most).join(separatorOf(separator))];
}

/** The part that `start` and `end` select, and where it begins; nothing if they cross. */
function between(text: string, start: Value, end: Value): [string, number] | undefined {
  const size = textLength(text);
  const index = (bound: Value) => {
    const at = expectCount(bound);
    return at < 0 ? Math.max(0, at + size) : at;
  };
  const from = start === null ? 0 : index(start);
  const to = end === null ? size : Math.min(index(end), size);
  return from > to ? undefined : [sliceText(text, from, to), from];
}

const finder = (direction: 'indexOf' | 'lastIndexOf', absent: () => Value) =>
  takes<string>('sub start? end?', (self, sub, start = null, end = null) => {
    const [part, offset = 0] = between(self, start, end) ?? [];
    const at = part?.[direction](expectString(sub)) ?? -1;
    return part === undefined || at < 0 ? absent() : BigInt(offset + textLength(part.slice(0, at)));
  });

const edgeTest = (edge: 'startsWith' | 'endsWith') =>
  takes<string>('prefix start? end?', (self, wanted, start = null, end = null) => {
    const [part] = between(self, start, end) ?? [];
    const choices = wanted instanceof Tuple ? wanted.items : [wanted];
    return choices.some((choice) => part?.[edge](expectString(choice)));
  });

const stripper = (side: 'both' | 'left' | 'right') =>
  takes<string>('chars?', (self, chars = null) =>
    strip(self, side, chars === null ? undefined : expectString(chars)),
  );

const partitioner = (direction: 'indexOf' | 'lastIndexOf') =>
  takes<string>('sep', (self, sep) => {
    const separator = separatorOf(sep);
    const at = self[direction](separator);
    if (at < 0) return new Tuple(direction === 'indexOf' ? [self, '', ''] : ['', '', self]);
    return new Tuple([self.slice(0, at), separator, self.slice(at + separator.length)]);
  });

const padding = (self: string, width: Value, fill: Value) =>
  repeat(oneCharacter(fill), expectCount(width) - textLength(self));
function matches(source: string) {
  const pattern = lazyRegex(source);
  return takes<string>('', (self) => pattern().test(self));
}

const notFound = () => fail('the substring was not found');

function expandTabs(text: string, size: number): string {
  return text.replace(/([^\t\r\n]*)\t/g, (_, before: string) => {
    return before + (size > 0 ? repeat(' ', size - (textLength(before) % size)) : '');
  });
}

const codeOf = (char: string) => BigInt(char.codePointAt(0) ?? 0);

/** `str.maketrans`: a table from a dict, or from the characters to replace, and to drop. */
function translation(from: Value, to?: Value, dropped: Value = ''): Dict {
  if (to === undefined) {
    const keyOf = (key: Value) => (typeof key === 'bigint' ? key : codeOf(oneCharacter(key)));
    return new Dict(
      expectDict(from)
        .entries()
        .map(([key, value]) => [keyOf(key), value]),
    );
  }
  const codes = (text: Value) => Array.from(expectString(text), codeOf);
  const [old, fresh] = [codes(from), codes(to)];
  if (old.length !== fresh.length) fail('the two strings must be equally long');
  return new Dict([
    ...old.map((code, index): Entry => [code, fresh[index] ?? null]),
    ...codes(dropped).map((code): Entry => [code, null]),
  ]);
}

function translate(text: string, table: Dict): string {
  const parts = Array.from(text, (char) => {
    const found = table.get(codeOf(char));
    if (found === undefined) return char;
    return typeof found === 'bigint'
      ? String.fromCodePoint(Number(found))
      : expectString(found ?? '');
  });
  return joinText(parts, '');
}

export const STRING_METHODS: Natives<string> = {
  upper: takes('', (self) => self.toUpperCase()),
  lower: takes('', (self) => self.toLowerCase()),
  casefold: takes('', (self) => self.replace(/./gsu, (char) => char.toUpperCase().toLowerCase())),
  capitalize: takes('', capitalize),
  title: takes('', title),
  swapcase: takes('', (self) =>
    self.replace(CASED(), (char) => (isUpper(char) ? char.toLowerCase() : char.toUpperCase())),
  ),
  strip: stripper('both'),
  lstrip: stripper('left'),
  rstrip: stripper('right'),
  removeprefix: takes('prefix', (self, value) => {
    const prefix = expectString(value);
    return self.startsWith(prefix) ? self.slice(prefix.length) : self;
  }),
  removesuffix: takes('suffix', (self, value) => {
    const suffix = expectString(value);
    return self.endsWith(suffix) ? self.slice(0, self.length - suffix.length) : self;
  }),
  split: takes('sep? maxsplit?', (self, sep = null, most = -1n) =>
    split(self, sep, expectCount(most)),
  ),
  rsplit: takes('sep? maxsplit?', (self, sep = null, most = -1n) => {
    const separator = sep === null ? null : backwards(expectString(sep));
    return split(backwards(self), separator, expectCount(most)).map(backwards).reverse();
  }),
  splitlines: takes('keepends?', (self, keep = false) => splitLines(self, isTrue(keep))),
  partition: partitioner('indexOf'),
  rpartition: partitioner('lastIndexOf'),
  join: takes('iterable', (self, parts) => joinText(toList(parts).map(expectString), self)),
  replace: takes('old new count?', (self, old, replacement, most = -1n) =>
    replaceText(self, expectString(old), expectString(replacement), expectCount(most)),
  ),
  maketrans: takes('x y? z?', (_, from, to, dropped) => translation(from, to, dropped)),
  translate: takes('table', (self, table) => translate(self, expectDict(table))),
  startswith: edgeTest('startsWith'),
  endswith: edgeTest('endsWith'),
  find: finder('indexOf', () => -1n),
  rfind: finder('lastIndexOf', () => -1n),
  index: finder('indexOf', notFound),
  rindex: finder('lastIndexOf', notFound),
  count: takes('sub start? end?', (self, value, start = null, end = null) => {
    const sub = expectString(value);
    const [part] = between(self, start, end) ?? [];
    if (part === undefined) return 0n;
    return BigInt(sub === '' ? textLength(part) + 1 : part.split(sub).length - 1);
  }),
  center: takes('width fillchar?', (self, width, fill = ' ') =>
    center(self, expectCount(width), oneCharacter(fill)),
  ),
  ljust: takes('width fillchar?', (self, width, fill = ' ') => self + padding(self, width, fill)),
  rjust: takes('width fillchar?', (self, width, fill = ' ') => padding(self, width, fill) + self),
  zfill: takes('width', (self, width) =>
    self.replace(/^[+-]?/, (sign) => sign + padding(self, width, '0')),
  ),
  expandtabs: takes('tabsize?', (self, size = 8n) => expandTabs(self, expectCount(size))),
  format: (self, args, keywords, runtime) =>
    braceFormat(self, { args, keywords, runtime, html: false }),
  format_map: takesRuntime('mapping', (runtime, self, mapping) => {
    const entries = expectDict(mapping).entries();
    const keywords = new Map(entries.map(([key, value]) => [toText(key), value]));
    return braceFormat(self, { args: [], keywords, runtime, html: false });
  }),
  isalpha: matches(String.raw`^\p{L}+$`),
  isalnum: matches(String.raw`^[\p{L}\p{N}]+$`),
  isascii: matches(String.raw`^\p{ASCII}*$`),
  isdecimal: matches(String.raw`^\p{Nd}+$`),
  isdigit: matches(String.raw`^[\p{Nd}²³¹⁰⁴-⁹₀-₉①-⑨]+$`),
  isnumeric: matches(String.raw`^\p{N}+$`),
  isidentifier: matches(String.raw`^[\p{XID_Start}_]\p{XID_Continue}*$`),
  isprintable: matches(String.raw`^(?: |[^\p{C}\p{Z}])*$`),
  isspace: matches(`^[${SPACE}]+$`),
  islower: takes('', isLower),
  isupper: takes('', isUpper),
  istitle: takes('', (self) => self.search(CASED()) >= 0 && title(self) === self),
};

/** These look at text or cut it up; the others put their arguments into it. */
const SEARCHES = /^(r?find|r?index|count|startswith|endswith|r?split)$/;

function asMarkup(value: Value): Value {
  if (typeof value === 'string') return new Markup(value);
  if (value instanceof Tuple) return new Tuple(value.items.map(asMarkup));
  return Array.isArray(value) ? value.map(asMarkup) : value;
}

/** A string method on Markup: text that goes in is escaped, and text that comes out is Markup. */
export function markupMethod({ value }: Markup, name: string): Value | undefined {
  const method = lookUp(STRING_METHODS, name);
  if (!method) return undefined;
  if (/^(casefold|remove|format_|maketrans)/.test(name))
    return methodOf(value, STRING_METHODS, name);
  return new Callable(name, (args, keywords, runtime) => {
    if (name === 'format')
      return new Markup(braceFormat(value, { args, keywords, runtime, html: true }));
    const escape = (arg: Value) => {
      if (name === 'join') return toList(arg).map(toHtml);
      return typeof arg === 'string' && !SEARCHES.test(name) ? toHtml(arg) : arg;
    };
    return asMarkup(method(value, args.map(escape), keywords, runtime));
  });
}
