// The password hashes of crypt(3): MD5, and SHA-256 and SHA-512 by Ulrich Drepper's specification.
import { createHash } from 'node:crypto';

export const CRYPT_DIGITS = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

/** The rounds that a SHA hash does not name. */
const UNNAMED_ROUNDS = 5000;

const range = (length: number) => Array.from({ length }, (_, index) => index);
const rotated = (items: number[], by: number) => [
  ...items.slice(by % 3),
  ...items.slice(0, by % 3),
];

/** The bytes of a digest in the groups that are written together, the highest first. */
const GROUPS = {
  md5: [[0, 6, 12], [1, 7, 13], [2, 8, 14], [3, 9, 15], [4, 10, 5], [11]],
  sha256: [...range(10).map((at) => rotated([at, at + 10, at + 20], at * 2)), [31, 30]],
  sha512: [...range(21).map((at) => rotated([at, at + 21, at + 42], at)), [63]],
};

type Algorithm = keyof typeof GROUPS;

function digest(algorithm: Algorithm, parts: Buffer[]): Buffer {
  return createHash(algorithm).update(Buffer.concat(parts)).digest();
}

/** One part for each bit of `length`, from the lowest. */
function byBits(length: number, ifSet: Buffer, ifClear: Buffer): Buffer[] {
  return length === 0 ? [] : [length & 1 ? ifSet : ifClear, ...byBits(length >> 1, ifSet, ifClear)];
}

function stretch(
  algorithm: Algorithm,
  start: Buffer,
  password: Buffer,
  salt: Buffer,
  rounds: number,
): string {
  // What a round adds to the last digest repeats every 42 rounds.
  const added = range(42).map((round) => {
    const middle = [...(round % 3 ? [salt] : []), ...(round % 7 ? [password] : [])];
    return Buffer.concat(round % 2 ? [password, ...middle] : [...middle, password]);
  });
  let last = start;
  for (let round = 0; round < rounds; round++) {
    const other = added[round % 42] ?? password;
    last = digest(algorithm, round % 2 ? [other, last] : [last, other]);
  }
  const written = GROUPS[algorithm].flatMap((group) => {
    const bits = group.reduce((total, at) => total * 256 + last.readUInt8(at), 0);
    return range(group.length + 1).map((place) => CRYPT_DIGITS.charAt((bits >> (6 * place)) & 63));
  });
  return written.join('');
}

export function md5Crypt(secret: string, saltText: string): string {
  const [password, salt] = [Buffer.from(secret), Buffer.from(saltText)];
  const mixed = Buffer.alloc(password.length, digest('md5', [password, salt, password]));
  const bits = byBits(password.length, Buffer.of(0), password.subarray(0, 1));
  const start = digest('md5', [password, Buffer.from('$1$'), salt, mixed, ...bits]);
  return `$1$${saltText}$${stretch('md5', start, password, salt, 1000)}`;
}

export function shaCrypt(
  algorithm: 'sha256' | 'sha512',
  secret: string,
  saltText: string,
  rounds: number,
): string {
  const [password, salt] = [Buffer.from(secret), Buffer.from(saltText)];
  const mixed = digest(algorithm, [password, salt, password]);
  const bits = byBits(password.length, mixed, password);
  const start = digest(algorithm, [password, salt, Buffer.alloc(password.length, mixed), ...bits]);
  const blurred = (part: Buffer, times: number) =>
    Buffer.alloc(
      part.length,
      digest(
        algorithm,
        range(times).map(() => part),
      ),
    );
  const hash = stretch(
    algorithm,
    start,
    blurred(password, password.length),
    blurred(salt, 16 + start.readUInt8(0)),
    rounds,
  );
  const named = rounds === UNNAMED_ROUNDS ? '' : `rounds=${rounds}$`;
  return `$${algorithm === 'sha256' ? 5 : 6}$${named}${saltText}$${hash}`;
}
