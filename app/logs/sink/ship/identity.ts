// An entry is the same entry if it has the same log, time, text and place. None of these may change
// between two runs, though the log grows, is rotated and packed, or loses its oldest entries.
import { createHash } from 'node:crypto';
import path from 'node:path';
import type { Batch } from '../../entries/entry-reader';
import { readEntryText } from '../../entries/record-text';
import { isRotatedName } from '../../source/file/rotated-names';
import { kindByPrefix } from '../../source/kinds';
import type { Source } from '../../source/source';
import type { Origin } from './encode';

const PACKED = /\.(?:gz|xz|zst|bz2)$/;
const FNV_PRIME = 16_777_619;

/**
 * A file's name before rotation added a mark to it. A mark after a name with no extension counts
 * only as a dot and a number or as a date, since `worker-1` and `worker-2` are two logs.
 */
export function unrotated(file: string): string {
  const bare = file.replace(PACKED, '');
  const log = bare.replace(
    /(?<=\.(?:log|txt|out|err|jsonl?))[._~-][^/\\]*$|(?<![\d.])(?:\.\d{1,3}|-\d{8,10})$/,
    '',
  );
  return isRotatedName(log, bare) ? log : bare;
}

export function originOf({ key }: Source, localHost: string): Origin {
  const source = key === '-' ? 'stdin' : kindByPrefix(key) ? key : path.resolve(key);
  const host = /^ssh:\/\/(?:[^/]*@)?(\[[^\]]+\]|[^:/]+)/.exec(source)?.[1] ?? localHost;
  const name = key.startsWith('ssh://') || !kindByPrefix(key) ? unrotated(source) : source;
  const hash = createHash('sha256').update(`${host}\0${name}`).digest();
  return { source, host, log: [hash.readUInt32LE(0), hash.readUInt32LE(4)] };
}

/** Gives each entry of one source a number that tells it from those with the same time and text. */
export class Places {
  /** A journal or a container drops its oldest entries, so counting from the first tells nothing. */
  readonly #shifts: boolean;
  #time = NaN;
  readonly #copies = new Map<string, number>();
  #line = 0;
  #hash = 0;

  constructor({ key, carrier }: Source) {
    this.#shifts = carrier !== undefined && kindByPrefix(key)?.tails === true;
  }

  of(batch: Batch): Uint32Array {
    const { count, lines, times, unstampedAt } = batch;
    return lines.slice(0, count).map((line, at) => {
      if (Number.isNaN(times[at]) && unstampedAt === -Infinity)
        return this.#afterEarlier(batch, at);
      return this.#shifts ? this.#amongCopies(batch, at) : line;
    });
  }

  #amongCopies({ bytes, starts, times, layout }: Batch, at: number): number {
    if (times[at] !== this.#time) this.#copies.clear();
    this.#time = times[at]!;
    const text = readEntryText(bytes, starts[at]!, starts[at + 1]!, layout);
    const earlier = this.#copies.get(text) ?? 0;
    this.#copies.set(text, earlier + 1);
    return earlier;
  }

  /** With no time, a line of a later file could pass for that of an earlier. All before it counts too. */
  #afterEarlier({ bytes, starts, lines }: Batch, at: number): number {
    let hash = lines[at]! > this.#line ? this.#hash : 0;
    for (let byte = starts[at]!; byte < starts[at + 1]!; byte++)
      hash = Math.imul(hash ^ bytes[byte]!, FNV_PRIME);
    [this.#line, this.#hash] = [lines[at]!, hash];
    return hash;
  }
}
