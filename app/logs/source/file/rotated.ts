// Searching among the files that rotation has made of a log, while their names may be shifting.
import { compressionOf } from '../../../platform/files/decompress';
import { rotatedNames } from './rotated-names';
import type { SeenFiles } from './seen-files';
import { FilePart } from './file-part';

const MAX_PASSES = 10;

/** `keep` leaves the part open for the visitor, and `found` ends the search too. */
type Verdict = 'keep' | 'found' | 'close';

/**
 * Visits each rotated file, again and again until two passes see the same. Resolves to their
 * identities, the newest first, or to undefined if it ended before that.
 */
async function visitRotated(
  log: string,
  visit: (name: string, part: FilePart) => Promise<Verdict>,
) {
  let before = '';
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const seen: (string | undefined)[] = [];
    for (const name of await rotatedNames(log)) {
      const part = await FilePart.tryOpen(name);
      seen.push(part?.identity);
      const verdict = part && (await visit(name, part));
      if (verdict === 'found') return undefined;
      if (verdict === 'close') await part?.close();
    }
    if (before === (before = seen.join(' '))) return seen;
  }
  return undefined;
}

/** The copy that copytruncate made of a part. */
export async function findCopy(log: string, original: FilePart): Promise<FilePart | undefined> {
  let copy: FilePart | undefined;
  await visitRotated(log, async (_, part) => {
    if (part.identity === original.identity || !(await original.isIn(part.fd))) return 'close';
    copy = part;
    return 'found';
  });
  return copy;
}

/** Whether a file is one of the parts, or the copy of one that is about to be truncated. */
async function isAmong(parts: FilePart[], found: FilePart): Promise<boolean> {
  if (parts.some(({ identity }) => identity === found.identity)) return true;
  for (const part of parts) {
    const alike = part.size > 0 && found.head.subarray(0, part.head.length).equals(part.head);
    if (alike && found.modified >= part.modified && (await part.isIn(found.fd))) return true;
  }
  return false;
}

/**
 * Opens the files that had a log's name after `since`, in microseconds, and lost it again unseen. An
 * older one is another program's, or was there from the start. Without `order`, the identities of
 * all rotated files from the newest on, some may have been overlooked.
 */
export async function findMissed(
  log: string,
  since: number,
  known: FilePart[],
  seenFiles: SeenFiles,
) {
  const missed: FilePart[] = [];
  const order = await visitRotated(log, async (name, part) => {
    const recent = Math.min(part.born || Infinity, part.modified) >= since;
    if (!recent || part.size === 0 || compressionOf(part.head)) return 'close';
    if (seenFiles.knowsByAnyName(name, part) || (await isAmong([...known, ...missed], part)))
      return 'close';
    missed.push(part);
    return 'keep';
  });
  return { missed, order };
}
