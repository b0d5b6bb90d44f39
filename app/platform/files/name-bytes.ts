// File names are bytes. Those that are not UTF-8 are held as the lone surrogates U+DC80 to U+DCFF,
// as Python does, so that any name is a string, survives JSON and turns back into the same bytes.
import { isUtf8 } from 'node:buffer';

const ESCAPE_BASE = 0xdc00;
/** With the `u` flag, half of a proper pair does not match. */
const ESCAPED = /([\udc80-\udcff])/u;
const TAIL = '[\\x80-\\xbf]';
const CHARACTER_OR_STRAY_BYTE = new RegExp(
  [
    `[\\xc2-\\xdf]${TAIL}`,
    `(?:\\xe0[\\xa0-\\xbf]|\\xed[\\x80-\\x9f]|[\\xe1-\\xec\\xee\\xef]${TAIL})${TAIL}`,
    `(?:\\xf0[\\x90-\\xbf]|\\xf4[\\x80-\\x8f]|[\\xf1-\\xf3]${TAIL})${TAIL}{2}`,
    '[\\x80-\\xff]',
  ].join('|'),
  'g',
);

export function fromBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes
    .toString('latin1')
    .replace(CHARACTER_OR_STRAY_BYTE, (found) =>
      found.length === 1
        ? String.fromCharCode(ESCAPE_BASE + found.charCodeAt(0))
        : Buffer.from(found, 'latin1').toString(),
    );
}

export function toBytes(text: string): Buffer {
  if (!hasStrayBytes(text)) return Buffer.from(text);
  const encode = (part: string, index: number) =>
    index % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE_BASE) : Buffer.from(part);
  return Buffer.concat(text.split(ESCAPED).map(encode));
}

export function hasStrayBytes(text: string): boolean {
  return ESCAPED.test(text);
}

/** A path as `fs` must be given it. */
export function native(file: string): string | Buffer {
  return hasStrayBytes(file) ? toBytes(file) : file;
}
