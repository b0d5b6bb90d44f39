export const TAB = 9;
export const LF = 10;
export const CR = 13;
export const ESC = 27;
export const SPACE = 32;
export const QUOTE = 34;
export const PLUS = 43;
export const COMMA = 44;
export const MINUS = 45;
export const DOT = 46;
export const SLASH = 47;
export const ZERO = 48;
export const COLON = 58;
export const BACKSLASH = 92;

export function isDigit(byte: number): boolean {
  return byte >= 48 && byte <= 57;
}

export function isLetter(byte: number): boolean {
  return (byte | 32) >= 97 && (byte | 32) <= 122;
}

export function isBlank(byte: number): boolean {
  return byte === SPACE || byte === TAB;
}

/** A table that is 1 at these ASCII characters and 0 elsewhere. */
export function byteSet(characters: string): Uint8Array {
  const set = new Uint8Array(256);
  for (const byte of Buffer.from(characters)) set[byte] = 1;
  return set;
}

export function startsWith(bytes: Uint8Array, at: number, end: number, text: Uint8Array): boolean {
  if (at + text.length > end) return false;
  for (let i = 0; i < text.length; i++) if (bytes[at + i] !== text[i]) return false;
  return true;
}

/** The position after the terminal escape sequence that starts at `at`. */
export function skipEscape(bytes: Uint8Array, at: number, end: number): number {
  let next = at + 2;
  while (next < end && bytes[next]! < 64) next++;
  return Math.min(next + 1, end);
}

/** Where a line's text starts: past NULs left by a crash, byte-order marks and colour codes. */
export function skipInvisible(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end) {
    const byte = bytes[at];
    if (byte === 0) at++;
    else if (byte === ESC) at = skipEscape(bytes, at, end);
    else if (byte === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf) at += 3;
    else break;
  }
  return at;
}
