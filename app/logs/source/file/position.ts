// Where reading stopped, in a form that outlives the process and any renaming of the files.
import { createHash } from 'node:crypto';
import fs from 'node:fs/promises';
import { errorCode } from '../../../platform/errors';
import { compressionOf, decompress, type Compression } from '../../../platform/files/decompress';
import { chunksOf, readAt } from '../../../platform/files/read';
import { failInSpool, openSpool } from '../../../platform/files/spool';
import { rotatedNames } from './rotated-names';
import { HEAD_BYTES, FilePart, TAIL_BYTES } from './file-part';

/** A place in one part, which is known again by the hashes of its first and last bytes. */
export interface Mark {
  identity: string;
  size: number;
  head: string;
  tail: string;
  offset: number;
}

export interface FilePosition {
  /** Files that had the log's name before this time, in microseconds, are accounted for. */
  since: number;
  marks: Mark[];
}

/** A part that is open again, and the byte to go on from. */
export interface Resumed {
  part: FilePart;
  from: number;
  /** Whether that may lie inside a line. */
  midLine?: boolean;
}

/** Some compressors keep a file's time only to the second. */
const PACKED_SLACK = 1_000_000;

export function digest(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('base64url').slice(0, 16);
}

export function markOf({ identity, size, head, tail }: FilePart, offset: number): Mark {
  return { identity, size, head: digest(head), tail: digest(tail), offset };
}

function startsAs(part: FilePart, mark: Mark): boolean {
  return digest(part.head.subarray(0, Math.min(mark.size, HEAD_BYTES))) === mark.head;
}

/** Whether a file still holds all that the marked one did. An empty one has only its identity. */
export async function holds(part: FilePart, mark: Mark): Promise<boolean> {
  if (mark.size === 0) return part.identity === mark.identity;
  if (part.size < mark.size || !startsAs(part, mark)) return false;
  const length = Math.min(mark.size, TAIL_BYTES);
  return digest(await readAt(part.fd, mark.size - length, length)) === mark.tail;
}

async function unpacked(packed: FilePart, compression: Compression): Promise<FilePart | undefined> {
  const spool = await openSpool();
  try {
    await fs.writeFile(spool, decompress(compression, chunksOf(packed.fd, 0, packed.size)));
    await spool.utimes(packed.modified / 1e6, packed.modified / 1e6);
    return await FilePart.of(spool);
  } catch (error) {
    await spool.close();
    // Going on without this part would skip its lines for good.
    if (errorCode(error) === 'ENOSPC') failInSpool(error);
    return undefined;
  }
}

/** The files that rotation has made of a log. Those packed `since` then are unpacked. */
async function openRotated(log: string, since: number) {
  const [plain, wasPacked]: [FilePart[], FilePart[]] = [[], []];
  for (const name of await rotatedNames(log)) {
    const part = await FilePart.tryOpen(name);
    const compression = part && compressionOf(part.head);
    if (part && !compression) plain.push(part);
    if (!part || !compression) continue;
    const copy = part.modified >= since - PACKED_SLACK && (await unpacked(part, compression));
    if (copy) wasPacked.push(copy);
    await part.close();
  }
  return { plain, wasPacked };
}

async function findMarked(mark: Mark, candidates: FilePart[], named: FilePart | undefined) {
  const sameFile = (part: FilePart) => Number(part.identity === mark.identity);
  for (const part of [...candidates].sort((a, b) => sameFile(b) - sameFile(a))) {
    if (await holds(part, mark)) return part;
  }
  // Copytruncate may have made its copy just before the last lines that were read.
  return candidates.find((part) => part !== named && part.size < mark.size && startsAs(part, mark));
}

/**
 * Finds the marked parts of a log again, under its name or a rotated one, oldest first. Parts that
 * were written and packed in the meantime come too; a follower finds the unpacked ones itself.
 */
export async function reopen(log: string, { since, marks }: FilePosition): Promise<Resumed[]> {
  const named = await FilePart.tryOpen(log);
  const [only, ...others] = marks;
  const unrotated = named && only && others.length === 0 && only.identity === named.identity;
  if (unrotated && only.size > 0 && (await holds(named, only)))
    return [{ part: named, from: only.offset }];

  const { plain, wasPacked } = await openRotated(log, since);
  const spare = new Set([...(named ? [named] : []), ...plain, ...wasPacked]);
  const found: Resumed[] = [];
  for (const mark of marks) {
    const part = await findMarked(mark, [...spare], named);
    if (part && spare.delete(part)) found.push({ part, from: Math.min(mark.offset, part.size) });
  }
  for (const part of wasPacked) {
    if (part.modified >= since && spare.delete(part)) found.push({ part, from: 0 });
  }
  await Promise.all([...spare].map((part) => part.close()));
  return found.sort((a, b) => a.part.modified - b.part.modified);
}
