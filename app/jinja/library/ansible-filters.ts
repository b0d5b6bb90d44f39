import { createHash, getHashes } from 'node:crypto';
import { fail } from '../errors';
import { parseJson } from '../formats/json-reader';
import { toJson } from '../formats/json-writer';
import { toYaml } from '../formats/yaml-writer';
import { equals } from '../values/compare';
import { expectCount, expectString, stringOf, Undefined, type Value } from '../values/model';
import { isTrue, unpack } from '../values/sequences';
import { binder, lookUp, takes, type Native, type Natives } from '../values/signature';
import { split } from '../values/string-methods';
import { repeat } from '../values/strings';
import { repr, toText } from '../values/text';

export function jsonFilter(defaults: { indent: Value; sortKeys: boolean }): Native {
  return takes(
    'indent? sort_keys? ensure_ascii? separators?',
    (value, indent = defaults.indent, sortKeys = defaults.sortKeys, ascii = true, glue = null) => {
      const [item, key] = glue === null ? [] : unpack(glue, 2).map(expectString);
      const separators = item === undefined ? undefined : ([item, key] as [string, string]);
      const style = { indent, sortKeys: isTrue(sortKeys), ascii: isTrue(ascii), separators };
      return toJson(value, { ...style, dates: true });
    },
  );
}

export function yamlFilter(defaults: { indent: bigint; flow: Value }, libyaml = false): Native {
  return takes(
    'indent? width? default_flow_style? sort_keys? explicit_start? explicit_end?',
    (
      value,
      indent = defaults.indent,
      width = null,
      flow = defaults.flow,
      sort = true,
      start = false,
      end = false,
    ) =>
      toYaml(value, {
        indent: expectCount(indent ?? 2n),
        width: expectCount(width ?? 80n),
        flow: flow === null ? undefined : isTrue(flow),
        sortKeys: isTrue(sort),
        explicitStart: isTrue(start),
        explicitEnd: isTrue(end),
        libyaml,
      }),
  );
}

function encodingOf(name: Value): BufferEncoding {
  const encoding = expectString(name).toLowerCase().replace(/[-_]/g, '');
  if (encoding === 'utf8' || encoding === 'utf16le') return encoding;
  return fail(`the encoding ${repr(name)} is not available; use utf-8 or utf-16-le`);
}

function decodeBase64(value: Value, encoding: Value = 'utf-8'): string {
  const digits = toText(value).replace(/[^\w+/=]|_/g, '');
  const bytes = Buffer.from(digits, 'base64');
  const text = bytes.toString(encodingOf(encoding));
  const sound = digits.length % 4 === 0 && Buffer.from(text, encodingOf(encoding)).equals(bytes);
  return sound ? text : fail('this is not text in base64');
}

const COMMENT_STYLES: Record<string, { decoration: string; beginning?: string; end?: string }> = {
  plain: { decoration: '# ' },
  erlang: { decoration: '% ' },
  c: { decoration: '// ' },
  cblock: { beginning: '/*', decoration: ' * ', end: ' */' },
  xml: { beginning: '<!--', decoration: ' - ', end: '-->' },
};

const bindComment = binder(
  'style? decoration? newline? beginning? end? prefix? postfix? prefix_count? postfix_count?',
);

const comment: Native = (value, args, keywords) => {
  const [name = 'plain', ...options] = bindComment(args, keywords);
  const style =
    lookUp(COMMENT_STYLES, toText(name)) ?? fail(`${repr(name)} is not a comment style`);
  const mark = expectString(options[0] ?? style.decoration);
  const border = mark.trimEnd();
  const [, newline = '\n', beginning = style.beginning, end = style.end, ...borders] = options;
  const [prefix = border, postfix = border, prefixes = 1n, postfixes = 1n] = borders;
  const eol = expectString(newline);
  const line = (text: Value = null) =>
    isTrue(text) ? toText(text) + (text === eol ? '' : eol) : '';
  const body = mark + expectString(value).replaceAll(eol, () => eol + mark);
  return [
    line(beginning),
    repeat(line(prefix), expectCount(prefixes)),
    body.replaceAll(mark + eol, () => border + eol),
    repeat(eol + expectString(postfix), expectCount(postfixes)),
    isTrue(end ?? null) ? eol + toText(end ?? null) : '',
  ].join('');
};

export const ANSIBLE_FILTERS: Natives = {
  comment,
  to_json: jsonFilter({ indent: null, sortKeys: false }),
  to_nice_json: jsonFilter({ indent: 4n, sortKeys: true }),
  to_yaml: yamlFilter({ indent: 2n, flow: null }),
  to_nice_yaml: yamlFilter({ indent: 4n, flow: false }),
  from_json: takes('', (value) => parseJson(expectString(value))),
  b64encode: takes('encoding?', (value, encoding = 'utf-8') =>
    Buffer.from(toText(value), encodingOf(encoding)).toString('base64'),
  ),
  b64decode: takes('encoding?', decodeBase64),
  hash: takes('hashtype?', (value, type = 'sha1') => {
    if (!getHashes().includes(toText(type))) fail(`the hash ${repr(type)} is not available`);
    return createHash(toText(type)).update(toText(value)).digest('hex');
  }),
  bool: takes('', (value) => /^(yes|on|true|1)$/i.test(stringOf(value) ?? '') || equals(value, 1n)),
  ternary: takes('true_val false_val none_val?', (value, ifTrue, ifFalse, ifNone = null) => {
    if (value === null && ifNone !== null) return ifNone;
    return isTrue(value) ? ifTrue : ifFalse;
  }),
  mandatory: takes('msg?', (value, message = null) => {
    if (!(value instanceof Undefined)) return value;
    return fail(
      message === null ? `${value.message}, but mandatory` : toText(message),
      value.place,
    );
  }),
  quote: takes('', (value) => {
    const text = toText(value ?? '');
    return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'"'"'`)}'`;
  }),
  split: takes('sep? maxsplit?', (value, separator = null, most = -1n) =>
    split(expectString(value), separator, expectCount(most)),
  ),
  basename: takes('', (value) => expectString(value).replace(/^.*\//s, '')),
  dirname: takes('', (value) => {
    const path = expectString(value);
    return path.slice(0, path.lastIndexOf('/') + 1).replace(/(?<=[^/])\/+$/, '');
  }),
};
