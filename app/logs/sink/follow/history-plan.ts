// Which of a rule's sources are read for their earlier entries, and how much of each.
import path from 'node:path';
import { statOf } from '../../source/file/file-source';
import { rotatedNames } from '../../source/file/rotated-names';
import { kindOf } from '../../source/kinds';
import type { HistoryOptions } from './types';

/** Roughly what compression saves on a log. A packed file can only be read whole. */
const PACKING = 10;
const PACKED = /\.(gz|xz|zst|bz2)$/;

/** Parts the addresses into those that may be read, and those that may not, with the reason. */
export async function sortAddresses({ patterns, mayConnect }: HistoryOptions) {
  const readable: string[] = [];
  const unasked: string[] = [];
  const without: string[] = [];
  for (const address of patterns) {
    const kind = await kindOf(address);
    if (kind?.noHistory) without.push(`${address}: ${kind.noHistory}`);
    else if (kind && !kind.local && !mayConnect.includes(address)) unasked.push(address);
    else readable.push(address);
  }
  return { readable, unasked, without };
}

/** The end of one file that is to be read. */
export interface FileShare {
  file: string;
  /** The log that it is, or that it was before it was rotated. */
  log: string;
  bytes: number;
}

/** A log's files, the newest first, with what each holds. */
async function filesOf(log: string): Promise<FileShare[]> {
  // `app-1.log` beside `app.log` may as well be another program's.
  const rotated = (await rotatedNames(log)).filter((file) =>
    path.basename(file).startsWith(path.basename(log)),
  );
  return [log, ...rotated].map((file) => {
    const size = statOf(file)?.size ?? 0;
    return { file, log, bytes: PACKED.test(file) ? size * PACKING : size };
  });
}

/**
 * Shares the bytes out evenly; what a small log does not need goes to the larger ones. A log's files
 * come oldest first. `cut` are the logs of which some is left out.
 */
export async function shareOut(logs: string[], bytes: number) {
  const sizeOf = (files: FileShare[]) => files.reduce((sum, one) => sum + one.bytes, 0);
  const families = (await Promise.all(logs.map(filesOf))).sort((a, b) => sizeOf(a) - sizeOf(b));
  const shares: FileShare[] = [];
  const cut = new Set<string>();
  let left = bytes;
  for (const [at, files] of families.entries()) {
    let share = Math.ceil(left / (families.length - at));
    for (const one of files) {
      const whole = one.bytes <= share;
      if (whole || (share > 0 && !PACKED.test(one.file))) {
        const taken = Math.min(one.bytes, share);
        shares.unshift({ ...one, bytes: taken });
        [share, left] = [share - taken, left - taken];
      }
      if (whole) continue;
      cut.add(one.log);
      break;
    }
  }
  return { shares, cut };
}
