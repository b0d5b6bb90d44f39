// Writes terms of the filter's syntax.
import type { Token } from '../../../app/contract/logs';

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const REGEX = String.raw`/(?:[^/\\[]|\\.|\[(?:[^\]\\]|\\.)*\])+/[ims]*`;
const DELIMITED = new RegExp(String.raw`${QUOTED}|(?<=^|[\s(-])${REGEX}(?=\)*(?:\s|$))`, 'g');
const OR = /(?<=[\s)])OR(?=[\s(])/;
/** An identifier this long is no part of another. */
const UNIQUE_LENGTH = 16;

function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

export function isFieldName(name: string): boolean {
  // `level` means something else in a filter.
  return /^[A-Za-z_@$][\w.@$-]*$/.test(name) && name !== 'level';
}

export function valueText(value: string): string {
  return /^[^\s"()]+$/.test(value) ? value : quote(value);
}

export function fieldTerm(name: string, value: string): string {
  return isFieldName(name) ? `${name}=${valueText(value)}` : quote(value);
}

export function patternTerm(template: string): string {
  return `pattern:${quote(template)}`;
}

/** Matches a token's text, and not a longer one: 10.0.0.1 is not in 10.0.0.12. */
export function textTerm({ kind, text }: Token): string {
  const whole = kind === 'string' || kind === 'frame';
  if (whole || (kind === 'id' && text.length >= UNIQUE_LENGTH)) return quote(text);
  const escaped = text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  return `/${/^\w/.test(text) ? '\\b' : ''}${escaped}${/\w$/.test(text) ? '\\b' : ''}/`;
}

/** An address or identifier is wanted under whatever name each source gives it. */
export function tokenTerm(token: Token): string {
  const { kind, field, text } = token;
  const byField = field && isFieldName(field) && kind !== 'address' && kind !== 'id';
  return byField ? fieldTerm(field, text) : textTerm(token);
}

/** What is typed into Find is a phrase, unless it is a /regex/ or in quotes already. */
export function findQuery(typed = ''): string {
  const text = typed.trim();
  return text === '' || new RegExp(`^(?:${QUOTED}|${REGEX})$`).test(text) ? text : quote(text);
}

const blanked = (text: string) => '_'.repeat(text.length);

/** The query with all that is quoted or grouped blanked out. */
function outline(query: string): string {
  let text = query.replace(DELIMITED, blanked);
  if (!OR.test(text)) return text;
  for (let before; before !== text;) [before, text] = [text, text.replace(/\([^()]*\)/g, blanked)];
  return text;
}

/** Where the term stands as one that must hold, or -1. */
function placeOf(query: string, term: string): number {
  const [padded, outer] = [` ${query} `, ` ${outline(query)} `];
  if (OR.test(outer)) return -1;
  const spaces = [...outer.matchAll(/ /g)].map(({ index }) => index);
  return spaces.find((at) => padded.startsWith(` ${term} `, at)) ?? -1;
}

export function hasTerm(query: string, term: string): boolean {
  return placeOf(query, term) >= 0;
}

/** The query narrowed by the term. */
export function withTerm(query: string, term: string): string {
  if (hasTerm(query, term)) return query;
  return `${OR.test(outline(query)) ? `(${query.trim()})` : query.trim()} ${term}`.trim();
}

/** The query with the term added, or taken out if it is there. */
export function toggleTerm(query: string, term: string): string {
  const at = placeOf(query, term);
  if (at < 0) return withTerm(query, term);
  const rest = (query.slice(0, at) + query.slice(at + term.length + 1)).trim();
  return /^_+$/.test(outline(rest)) && rest.startsWith('(') ? rest.slice(1, -1) : rest;
}
