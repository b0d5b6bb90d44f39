// Gives the pieces of a row their tokens.
import type { Piece, Token } from '../../../contract/logs';
import { LF } from '../../entries/bytes';
import { fieldValue, type Fields } from '../../entries/fields';
import { KINDS, tintOf, Tokenizer } from './tokenizer';

/** Where the text is known to be a field's value. */
export interface FieldRange {
  from: number;
  to: number;
  field: string;
}

export interface TokenOptions {
  fields: Fields;
  ranges: FieldRange[];
  /** The fields that the user's regexes made, which no key announces. */
  extracted: string[];
  /** Each token is an element on the page, so their number is bounded. */
  most: number;
}

/** These tell one actor from another, as an identifier does. */
const TINTED_FIELDS = new Set(['pid', 'thread', 'request']);
const [MU, MICRO, OTHER] = [0x3bc, 0xb5, 0x80];

const tokenizer = new Tokenizer();

/** A byte for each character, so that places in the two agree. */
function asBytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length + 1).fill(LF);
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    bytes[at] = code < 256 ? code : code === MU ? MICRO : OTHER;
  }
  return bytes;
}

/** The innermost token of each character. */
function tokensOf(text: string, options: TokenOptions): (Token | undefined)[] {
  const { fields, ranges, extracted, most } = options;
  const bytes = asBytes(text);
  const owners = new Array<Token | undefined>(text.length).fill(undefined);
  for (const { from, to, field } of ranges) {
    const tint = TINTED_FIELDS.has(field) ? tintOf(bytes, from, to) : undefined;
    owners.fill({ kind: 'value', text: text.slice(from, to), field, tint }, from, to);
  }
  tokenizer.scan(bytes);
  let key = '';
  for (let at = 0; at < Math.min(tokenizer.length, most * 3); at += 3) {
    const [from = 0, to = 0, number = 0] = tokenizer.tokens.subarray(at, at + 3);
    const kind = KINDS[number]!;
    const known = ranges.find((range) => range.from <= from && to <= range.to);
    if (known && kind === 'value') continue;
    const own = kind === 'string' ? text.slice(from + 1, to - 1) : text.slice(from, to);
    const names = kind === 'key' ? [] : [known?.field ?? key, kind, ...extracted];
    const field = names.find((name) => fieldValue(fields, name) === own);
    const tint = kind === 'address' || kind === 'id' ? tintOf(bytes, from, to) : undefined;
    owners.fill({ kind, text: own, field, tint }, from, to);
    key = kind === 'key' ? own : '';
  }
  return owners;
}

/** Cuts the pieces wherever the value for their characters changes. */
export function splitBy<T>(
  pieces: Piece[],
  valueAt: (index: number) => T,
  style: (value: T, index: number) => Partial<Piece>,
): Piece[] {
  let offset = 0;
  return pieces.flatMap((piece) => {
    const parts: Piece[] = [];
    for (let from = 0, to = 1; from < piece.text.length; to++) {
      const value = valueAt(offset + from);
      if (to < piece.text.length && valueAt(offset + to) === value) continue;
      parts.push({ ...piece, text: piece.text.slice(from, to), ...style(value, offset + from) });
      from = to;
    }
    offset += piece.text.length;
    return parts;
  });
}

export function textOf(pieces: Piece[]): string {
  return pieces.map(({ text }) => text).join('');
}

export function withTokens(pieces: Piece[], options: TokenOptions): Piece[] {
  const owners = tokensOf(textOf(pieces), options);
  return splitBy(
    pieces,
    (index) => owners[index],
    (token, index) => (token && token === owners[index - 1] ? { joined: true } : { token }),
  );
}
