import { fail } from '../errors';
import { toJson } from '../formats/json-writer';
import { linkify } from '../formats/links';
import { expectDict } from '../values/dict';
import {
  expectCount,
  expectString,
  Markup,
  stringOf,
  Undefined,
  type Value,
} from '../values/model';
import { entriesOf, isTrue, iterableOf, toList } from '../values/sequences';
import { takes, takesRuntime, lookUp, type Natives } from '../values/signature';
import { splitWords } from '../values/strings';
import { escapeHtml, toHtml, toText } from '../values/text';

// prettier-ignore
const ENTITIES: Record<string, string> = {
  amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\xa0', copy: '©', reg: '®', trade: '™',
  laquo: '«', raquo: '»', ndash: '–', mdash: '—', hellip: '…', euro: '€', middot: '·', deg: '°',
};

/** HTML names over 2,000 characters. The common ones are read, and any other is refused. */
function unescapeHtml(text: string): string {
  const reference = /&(?:#(\d+);?|#x([\da-f]+);?|(\w+);|(amp|lt|gt|quot|nbsp|copy|reg))/gi;
  return text.replace(reference, (whole, decimal?: string, hex?: string, ...names: string[]) => {
    const code = Number(decimal ?? `0x${hex ?? ''}`);
    const plain = (code >= 0x20 && code < 0x7f) || (code >= 0xa0 && code < 0xd800) || code === 10;
    const char = plain ? String.fromCodePoint(code) : lookUp(ENTITIES, names[0] ?? names[1] ?? '');
    return char ?? fail(`the HTML entity ${whole} is not available`);
  });
}

function percentEncode(value: Value, inQuery: boolean): string {
  return toText(value).replace(/[^\w.~-]/gu, (char) => {
    if (char === (inQuery ? ' ' : '/')) return inQuery ? '+' : char;
    const bytes = [...new TextEncoder().encode(char)];
    return bytes.map((byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');
  });
}

function urlEncode(value: Value): string {
  if (stringOf(value) !== undefined || !iterableOf(value)) return percentEncode(value, false);
  const pairs = value instanceof Undefined ? [] : entriesOf(value);
  return pairs.map((pair) => pair.map((part) => percentEncode(part, true)).join('=')).join('&');
}

const escape = takes('', (value) => new Markup(toHtml(value)));

export const HTML_FILTERS: Natives = {
  escape,
  e: escape,
  forceescape: takes('', (value) => new Markup(escapeHtml(toText(value)))),
  safe: takes('', (value) => new Markup(toText(value))),
  urlencode: takes('', urlEncode),
  striptags: takes('', (value) => {
    const text = toText(value)
      .replace(/<!--.*?-->/gs, '')
      .replace(/<.*?>/gs, '');
    return unescapeHtml(splitWords(text).join(' '));
  }),
  tojson: takes('indent?', (value, indent = null) => {
    const json = toJson(value, { indent, sortKeys: true, ascii: true });
    return new Markup(json.replace(/[<>&']/g, (c) => `\\u00${c.charCodeAt(0).toString(16)}`));
  }),
  xmlattr: takesRuntime('autospace?', (runtime, value, leadingSpace = true) => {
    const attributes = expectDict(value)
      .entries()
      .filter(([, content]) => content !== null && !(content instanceof Undefined))
      .map(([name, content]) => {
        if (/[\s/>=]/.test(expectString(name))) fail(`'${toText(name)}' cannot name an attribute`);
        return ` ${toHtml(name)}="${toHtml(content)}"`;
      });
    const text = attributes.join('').slice(isTrue(leadingSpace) ? 0 : 1);
    return runtime.autoescape ? new Markup(text) : text;
  }),
  urlize: takesRuntime(
    'trim_url_limit? nofollow? target? rel? extra_schemes?',
    (runtime, value, limit = null, nofollow = false, target = null, rel = null, schemes = null) => {
      const relations = new Set(['noopener', ...splitWords(expectString(rel ?? ''))]);
      if (isTrue(nofollow)) relations.add('nofollow');
      const attributes =
        ` rel="${escapeHtml([...relations].sort().join(' '))}"` +
        (isTrue(target) ? ` target="${toHtml(target)}"` : '');
      const html = linkify(toHtml(value), {
        attributes,
        limit: limit === null ? Infinity : expectCount(limit),
        schemes: toList(schemes ?? []).map(expectString),
      });
      return runtime.autoescape ? new Markup(html) : html;
    },
  ),
};
