import { Failure, UsageError } from '../../../platform/errors';
import { loadTransliteration } from '../safe-names/ascii';
import { CASES } from './case';
import { FIELDS, type Field } from './fields';

const TOKEN =
  /(\{\{|\}\}|\.\{ext(?:\|[^{}]*)?\}|\$?\{[^{}]*\}|\\g<\w+>|\$<\w+>|[$\\]\d\d?|\$&|\\[$\\]|[{}])/;
const ESCAPES: Record<string, string> = { '{{': '{', '}}': '}', '\\$': '$', '\\\\': '\\' };
const FIELD = /^([\w?]+)(?::([^|]*))?((?:\|[^|]*)*)$/;
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
/** Where each part lies in `2024-05-17T09:30:00`. */
const TIME_PARTS: Record<string, [number, number]> = {
  YYYY: [0, 4],
  YY: [2, 4],
  MM: [5, 7],
  DD: [8, 10],
  HH: [11, 13],
  hh: [11, 13],
  mm: [14, 16],
  ss: [17, 19],
};

type Edit = (text: string) => string;
export type Values = Map<string, string | undefined>;
type Piece = (values: Values, match: RegExpMatchArray) => string;

export interface Template {
  /** The fields that must be read first. */
  fields: string[];
  fill: Piece;
}

function timeFormat(format: string): Edit {
  const parts = /\[([^\]]*)\]|MMM|YYYY|YY|MM|DD|HH|hh|mm|ss/g;
  if (/[YMDHhmsyd%]/.test(format.replace(parts, ''))) {
    throw new UsageError(
      `${format}: a date is made of YYYY, YY, MM, MMM, DD, HH, mm, ss and [text]`,
    );
  }
  return (time) =>
    format.replace(parts, (part, text?: string) => {
      if (part === 'MMM') return MONTHS[Number(time.slice(5, 7)) - 1] ?? '';
      return text ?? time.slice(...(TIME_PARTS[part] ?? []));
    });
}

function formatter(kind: Field['format'], format: string | undefined, token: string): Edit {
  if (kind === 'time') return timeFormat(format ?? 'YYYY-MM-DD');
  // A slash in a tag is text, and makes no folder.
  const plain: Edit = (text) => text.replaceAll('/', '_');
  if (format === undefined) return plain;
  const size = Number(/^(\d{1,3})d?$/.exec(format)?.[1]);
  if (!size) throw new UsageError(`${token}: give a number after the colon, as in {n:3}`);
  if (kind === 'length') return (text) => Array.from(plain(text)).slice(0, size).join('');
  return (text) => (/^\d+$/.test(text) ? text.replace(/^0+(?=.)/, '').padStart(size, '0') : text);
}

function groupReader(
  name: string,
  regex: RegExp,
): ((match: RegExpMatchArray) => string) | undefined {
  const probe = new RegExp(`${regex.source}|`, regex.flags).exec('');
  if (/^\d+$/.test(name))
    return Number(name) < (probe?.length ?? 0) ? (match) => match[Number(name)] ?? '' : undefined;
  return name in (probe?.groups ?? {}) ? (match) => match.groups?.[name] ?? '' : undefined;
}

/** `{a?b:FORMAT|filter}`: the first of `a` and `b` that the file has. `used` gains the fields. */
function parseField(
  token: string,
  body: string,
  regex: RegExp,
  filters: Map<string, Edit>,
  used: string[],
): Piece {
  // f2 writes a counter as {%03d}.
  const [, names = body, format, chain = ''] =
    FIELD.exec(body.replace(/^%d$/, 'n').replace(/^%(?=\d+d$)/, 'n:')) ?? [];
  const choices = names.split('?').map((name) => {
    const group = groupReader(name, regex);
    const kind = group ? 'digits' : FIELDS.get(name)?.format;
    if (!kind && /^\d+$/.test(name))
      throw new UsageError(`the new name has ${token}, but the regex has no such group`);
    if (!kind)
      throw new UsageError(
        `${token} is no group of the regex, and none of ${[...FIELDS.keys()].join(', ')}`,
      );
    if (!group) used.push(name);
    return { name, group, edit: formatter(kind, format, token) };
  });
  const edits = chain
    .split('|')
    .slice(1)
    .map((name) => {
      const filter = filters.get(name);
      if (!filter)
        throw new UsageError(`${token}: the filters are ${[...filters.keys()].join(', ')}`);
      return filter;
    });
  return (values, match) => {
    for (const [index, { name, group, edit }] of choices.entries()) {
      const value = group ? group(match) : values.get(name);
      if (value === undefined || (value === '' && index < choices.length - 1)) continue;
      return edits.reduce((text, filter) => filter(text), edit(value));
    }
    throw new Failure(
      names === 'taken'
        ? 'it has no date taken; {taken?date} falls back on its last change'
        : `it has no {${names}}`,
    );
  };
}

/** Reads the new name's text, in which fields stand in braces and groups as in `pysed`. */
export async function parseTemplate(text: string, regex: RegExp): Promise<Template> {
  const toAscii = text.includes('|ascii') ? await loadTransliteration() : String;
  const filters = new Map<string, Edit>([
    ...Object.entries(CASES),
    ['trim', (value) => value.trim()],
    ['ascii', (value) => toAscii(value).replaceAll('/', '_')],
  ]);
  const fields: string[] = [];

  function parse(token: string): Piece {
    const escaped = ESCAPES[token];
    if (escaped) return () => escaped;
    if (token.length === 1)
      throw new UsageError(`a ${token} stands alone; write ${token}${token} for the brace itself`);
    const body = token === '$&' ? '0' : token.replace(/^(?:[.$]?\{|\\g<|\$<|[$\\])|[}>]$/g, '');
    const piece = parseField(token, body, regex, filters, fields);
    if (!token.startsWith('.')) return piece;
    // The dot goes with the extension.
    return (values, match) => piece(values, match).replace(/^(?=.)/s, '.');
  }

  const pieces = text
    .split(TOKEN)
    .map((part, index): Piece => (index % 2 ? parse(part) : () => part));
  return { fields, fill: (values, match) => pieces.map((piece) => piece(values, match)).join('') };
}
