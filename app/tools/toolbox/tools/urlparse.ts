import { domainToUnicode } from 'node:url';
import type { Block } from '../../../contract/small-tools/report';
import { diffLines, formatDiff } from '../../../platform/text/diff';
import { decodePercents } from '../percent';
import { asLines, FieldError, visible, type Outcome, type ValuesOf } from '../tool';

type Pair = [name: string, value: string];

interface ParsedUrl {
  parts: Pair[];
  query: Pair[];
}

// The URL class would normalise away the very differences that are being looked for.
const URL_PARTS = /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is;
const AUTHORITY = /^(?:([^:]*)(?::(.*))?@)?(\[[^\]]*\]|[^:[\]]*)(?::(\d*))?$/s;
/** `example.com/page` or `localhost:8080`, as people type them. */
const STARTS_WITH_HOST = /^(?:[\w-]+(?:\.[\w-]+)+(?::\d+)?|[\w-]+:\d{1,5})(?:[/?#]|$)/;

function parseQuery(query: string): Pair[] {
  return query
    .split('&')
    .filter(Boolean)
    .map((parameter) => {
      const [name = '', ...value] = parameter.replaceAll('+', ' ').split('=');
      return [decodePercents(name), decodePercents(value.join('='))];
    });
}

function parseUrl(typed: string, field: string, slashes: boolean): ParsedUrl {
  const url = typed.trim();
  const [, scheme, authority = '', path = '', query = '', fragment = ''] =
    URL_PARTS.exec(STARTS_WITH_HOST.test(url) ? `//${url}` : url) ?? [];
  const [valid, username = '', password = '', host = '', port] = AUTHORITY.exec(authority) ?? [];
  if (valid === undefined || Number(port) > 65535)
    throw new FieldError(field, 'the host or port is not valid');
  const parts = Object.entries({
    scheme: scheme?.toLowerCase(),
    username: decodePercents(username),
    password: decodePercents(password),
    host: host.toLowerCase(),
    unicodeHost: /(^|\.)xn--/i.test(host) ? domainToUnicode(host) : undefined,
    port,
    // An escaped slash is not a separator, so it has to stay escaped.
    path: path
      .split('/')
      .map((step) => decodePercents(step).replaceAll('/', slashes ? '/' : '%2F'))
      .join('/'),
    fragment: decodePercents(fragment),
  });
  return {
    parts: parts.filter((part): part is Pair => Boolean(part[1])),
    query: parseQuery(query),
  };
}

/** Quotes what could not be seen otherwise. */
function shown(text: string): string {
  return /^$|^["\s]|\s$|\p{Cc}/u.test(text) ? visible(JSON.stringify(text)) : text;
}

function format({ parts, query }: ParsedUrl): string {
  const line = ([name, value]: Pair) => `${shown(name)}: ${shown(value)}`;
  const parameters = query.map((pair) => `  ${line(pair)}`);
  return asLines([...parts.map(line), ...(query.length > 0 ? ['query:'] : []), ...parameters]);
}

function factsOf(title: string, pairs: Pair[]): Block[] {
  const facts = pairs.map(([name, value]) => ({ label: shown(name), value: shown(value) }));
  return facts.length > 0 ? [{ kind: 'facts', title, facts }] : [];
}

function dataOf({ parts, query }: ParsedUrl) {
  return { ...Object.fromEntries(parts), query };
}

/** The order of different parameters means nothing; that of a repeated one may. */
function sorted({ parts, query }: ParsedUrl): ParsedUrl {
  return { parts, query: [...query].sort(([a], [b]) => Number(a > b) - Number(a < b)) };
}

export function run({ url, other, decode, decodeString }: ValuesOf<'urlparse'>): Outcome {
  if (decodeString) {
    const texts = [url, other ?? []]
      .flat()
      .map((text) => decodePercents(text.replaceAll('+', ' ')));
    return { output: asLines(texts), data: texts };
  }
  const first = parseUrl(url, 'url', decode);
  if (other === undefined) {
    const view = () => [...factsOf('Parts', first.parts), ...factsOf('Parameters', first.query)];
    const gist = [...first.parts, ...first.query].map((pair) => pair.join(': ')).join(' · ');
    return { output: format(first), data: dataOf(first), view, gist };
  }
  const second = parseUrl(other, 'other', decode);
  const hunks = diffLines(format(sorted(first)), format(sorted(second)));
  const same = hunks.length === 0;
  return {
    output: formatDiff(hunks, 'URL', 'URL2'),
    data: { same, first: dataOf(first), second: dataOf(second) },
    view: () =>
      same
        ? [
            {
              kind: 'facts',
              facts: [
                { label: 'Difference', value: 'None, once decoded and in order', tone: 'ok' },
              ],
            },
          ]
        : [{ kind: 'diff', hunks }],
    status: same ? 0 : 1,
  };
}
