import { FieldError, type ValuesOf } from '../tool';
import { SEED_BYTES } from './private-key';

/** Crockford's 32 digits, then the five more that only a check symbol can be. */
const SYMBOLS = '0123456789ABCDEFGHJKMNPQRSTVWXYZ*~$=U';
/** 52 digits hold 260 bits. As in RFC 4648 and in fgtk, the spare bits come last. */
const DIGITS = 52;
const SPARE_BITS = 4n;

function checkSymbol(value: bigint): string {
  return SYMBOLS.charAt(Number(value % 37n));
}

function toBase32(seed: Buffer): string {
  const value = BigInt(`0x${seed.toString('hex')}`);
  const digits = (value << SPARE_BITS)
    .toString(32)
    .padStart(DIGITS, '0')
    .replace(/./g, (digit) => SYMBOLS.charAt(parseInt(digit, 32)));
  return digits.replace(/.{4}/g, '$&-') + checkSymbol(value).toLowerCase();
}

function fromBase32(symbols: string): Buffer {
  const padded = symbols
    .slice(0, DIGITS)
    .split('')
    .reduce((sum, digit) => sum * 32n + BigInt(SYMBOLS.indexOf(digit)), 0n);
  const value = padded >> SPARE_BITS;
  if (value << SPARE_BITS !== padded || checkSymbol(value) !== symbols.charAt(DIGITS)) {
    throw new FieldError('seed', 'the check symbol does not match, so a character is wrong');
  }
  return Buffer.from(value.toString(16).padStart(SEED_BYTES * 2, '0'), 'hex');
}

export function formatSeed(
  seed: Buffer,
  encoding: Exclude<ValuesOf<'ssh-keyparse'>['encoding'], 'raw'>,
): string {
  switch (encoding) {
    case 'base64':
      return `${seed.toString('base64url')}=`;
    case 'standard':
      return seed.toString('base64');
    case 'hex':
      return seed.toString('hex');
    case 'base32':
      return toBase32(seed);
    case 'compact':
      return toBase32(seed).replaceAll('-', '');
  }
}

/** Reads any form that `formatSeed` writes. Their lengths tell them apart. */
export function parseSeed(typed: string): Buffer {
  const text = typed.replace(/\s/g, '');
  if (/^[\da-f]{64}$/i.test(text)) return Buffer.from(text, 'hex');
  if (/^[\w+/-]{43}=?$/.test(text)) return Buffer.from(text, 'base64');
  const symbols = text.toUpperCase().replaceAll('-', '').replace(/[IL]/g, '1').replaceAll('O', '0');
  if (/^[\dA-TV-Z]{52}[\dA-Z*~$=]$/.test(symbols)) return fromBase32(symbols);
  throw new FieldError('seed', 'a seed has 44 characters in base64, 64 in hex, or 53 in base32');
}
