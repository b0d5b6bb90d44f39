import type { Algorithm, Naming } from '../../../contract/files';
import { UsageError } from '../../../platform/errors';
import { escapeRegex } from '../../../platform/text/regex';
import { HEX_LENGTHS } from '../../../platform/files/digest';
import { localTime } from '../../../platform/text/local-time';
import { splitName } from '../moves/extension';

const CROCKFORD = '0123456789abcdefghjkmnpqrstvwxyz';
const FGTK_LENGTH = 13;
/** fgtk's `.=TAG`, before the extension or in its place. */
const TAG_IN_NAME = new RegExp(`\\.=([${CROCKFORD}]+)(?=\\.[^.]*$|$)`);
const TAG_BEFORE_ANY_DOT = new RegExp(`\\.=([${CROCKFORD}]+)(?=\\.|$)`);
const FIELD = /(\.?\{ext\}|\{[^{}]*\})/;

/** A digest as names show it: fgtk's in Crockford's base32, the others as their own tools print them. */
export function spellHash(hex: string, algorithm: Algorithm): string {
  if (algorithm !== 'fgtk') return hex;
  let [text, bits, count] = ['', 0, 0];
  for (let at = 0; at < hex.length; at += 2) {
    bits = (bits << 8) | parseInt(hex.slice(at, at + 2), 16);
    for (count += 8; count >= 5; count -= 5) text += CROCKFORD.charAt((bits >> (count - 5)) & 31);
  }
  return text + CROCKFORD.charAt((bits << (5 - count)) & 31);
}

interface Fields {
  name: string;
  ext: string;
  hash: string;
  mtimeMs: number;
}

/** One piece of a template: its text in a name, and a regex that matches any such text. */
interface Piece {
  fill: (fields: Fields) => string;
  pattern: string;
  hashLength?: number;
}

const localDate = (ms: number) => localTime(ms).slice(0, 10);

function parsePiece(text: string, digit: string, fullLength: number, wholeExt: boolean): Piece {
  const anyExt = wholeExt ? '.*' : '[^.]*';
  if (text === '{name}') return { fill: ({ name }) => name, pattern: '.*' };
  if (text === '{ext}') return { fill: ({ ext }) => ext, pattern: anyExt };
  if (text === '.{ext}')
    return { fill: ({ ext }) => ext && `.${ext}`, pattern: `(?:\\.${anyExt})?` };
  if (text === '{date}')
    return { fill: ({ mtimeMs }) => localDate(mtimeMs), pattern: '[\\d-]{10}' };
  const field = /^\{hash(?::(-?\d+))?\}$/.exec(text);
  if (field) {
    const hashLength = Number(field[1] ?? fullLength);
    if (hashLength < 1 || hashLength > fullLength) {
      throw new UsageError(`this hash has 1 to ${fullLength} characters, not ${hashLength}`);
    }
    const fill = ({ hash }: Fields) => hash.slice(0, hashLength);
    return { fill, pattern: `(${digit}{${hashLength}})`, hashLength };
  }
  if (/[{}]/.test(text)) {
    throw new UsageError(`${text} is not one of {name}, {ext}, {hash}, {hash:N} and {date}`);
  }
  if (/[/\\\0]/.test(text)) throw new UsageError('a template gives a name, so it holds no slash');
  return { fill: () => text, pattern: escapeRegex(text) };
}

function templateOf(naming: Naming): string {
  if (naming.style === 'template') return naming.template;
  if (naming.style === 'tag') return `{name}.={hash:${naming.length}}.{ext}`;
  return naming.style === 'insert' ? '{name}.{hash}.{ext}' : '{hash}.{ext}';
}

interface Namer {
  /** The name for a file; its own if that carries the hash already. */
  rename(name: string, hash: string, mtimeMs: number): string;
  check(name: string, hash: string): 'match' | 'mismatch' | 'unhashed';
}

export function createNamer(naming: Naming, algorithm: Algorithm, wholeExt = false): Namer {
  const tagInName = wholeExt ? TAG_BEFORE_ANY_DOT : TAG_IN_NAME;
  const fullLength = algorithm === 'fgtk' ? FGTK_LENGTH : HEX_LENGTHS[algorithm];
  const digit = algorithm === 'fgtk' ? `[${CROCKFORD}]` : '[0-9a-f]';
  const pieces = templateOf(naming)
    .split(FIELD)
    .filter(Boolean)
    .map((text) => parsePiece(text, digit, fullLength, wholeExt));
  if (!pieces.some(({ hashLength }) => hashLength)) throw new UsageError('a template needs {hash}');
  const shape = new RegExp(`^\\.?${pieces.map(({ pattern }) => pattern).join('')}$`, 'si');
  // 64 bits fill 13 characters but for the last bit, which tells most words from a hash.
  const lastDigit = algorithm === 'fgtk' ? '[02468acegjmprtwy]' : digit;
  const anyHash = new RegExp(`(?:^|\\.)(${digit}{${fullLength - 1}}${lastDigit})(?:\\.|$)`, 'i');

  function carries(name: string, hash: string): boolean {
    if (name.toLowerCase().includes(hash)) return true;
    const claimed = shape.exec(name)?.[1];
    return claimed !== undefined && hash.startsWith(claimed.toLowerCase());
  }

  return {
    rename(current, hash, mtimeMs) {
      if (carries(current, hash)) return current;
      const bare = naming.style === 'tag' ? current.replace(tagInName, '') : current;
      const [name, extension] = splitName(bare, wholeExt);
      const fields = { name, ext: extension.slice(1), hash, mtimeMs };
      const made = pieces.reduce((text, { fill }) => text + fill(fields), '');
      return current.startsWith('.') && !made.startsWith('.') ? `.${made}` : made;
    },
    check(name, hash) {
      const tag = tagInName.exec(name)?.[1];
      if (carries(name, hash) || (tag && hash.startsWith(tag))) return 'match';
      const claims = naming.style === 'template' ? shape.test(name) : tag || anyHash.test(name);
      return claims ? 'mismatch' : 'unhashed';
    },
  };
}
