// The positions of a set of followed files, and going on from them in a later run.
import type fs from 'node:fs';
import { z } from 'zod';
import type { Reached, Source } from '../source';
import { FilePart } from './file-part';
import { statOf, type FileSource } from './file-source';
import { holds, markOf, reopen, type Mark } from './position';
import type { SeenFiles } from './seen-files';

const mark: z.ZodType<Mark> = z.object({
  identity: z.string(),
  size: z.int().min(0),
  head: z.string(),
  tail: z.string(),
  offset: z.int().min(0),
});

export const filePositions = z.object({
  logs: z.record(z.string(), z.object({ since: z.number(), marks: z.array(mark) })),
  /** Files that were read under an earlier name. */
  passed: z.array(z.string()),
});
type FilePositions = z.infer<typeof filePositions>;

/** Names a file whatever it is called. The birth time tells it from a later owner of its inode. */
function fileKey({ ino, birthtimeMs }: fs.Stats): string {
  return `${ino}:${birthtimeMs}`;
}

/** Starts a file that no position has claimed: at its end, or at a mark made under another name. */
async function place(source: FileSource, marks: Mark[], atEnd: boolean, seen: SeenFiles) {
  const part = await FilePart.tryOpen(source.key);
  if (!part) return;
  const own = marks.find(({ identity }) => identity === part.identity);
  const claimed = source.resumes(part) || seen.knows(source.key, part);
  if (!claimed && own && (await holds(part, own))) source.resume([{ part, from: own.offset }]);
  else if (!claimed && atEnd) source.resume([{ part, from: part.size, midLine: true }]);
  else await part.close();
}

/** @param sameScope Whether the positions are of the same addresses, so that other files are new. */
export async function placeFiles(
  sources: FileSource[],
  positions: FilePositions | undefined,
  sameScope: boolean,
  seen: SeenFiles,
): Promise<void> {
  const kept = new Map(Object.entries(positions?.logs ?? {}));
  // The shortest first, so that a log comes before the names that rotation gives it.
  const ordered = [...sources].sort((a, b) => a.key.length - b.key.length);
  for (const source of ordered) {
    const position = kept.get(source.key);
    if (position) source.resume(await reopen(source.key, position), position.since);
  }
  const marks = [...kept.values()].flatMap((position) => position.marks);
  for (const source of ordered) {
    const stats = statOf(source.key);
    const passed = stats !== undefined && positions?.passed.includes(fileKey(stats)) === true;
    await place(source, marks, passed || (!sameScope && !kept.has(source.key)), seen);
  }
}

export function positionsOfFiles(
  sources: FileSource[],
  reachedIn: (source: Source) => Reached[],
): FilePositions {
  const marksOf = (source: Source) =>
    reachedIn(source).flatMap(({ part, position }) =>
      part.kind === 'file' ? markOf(part.file, Number(position)) : [],
    );
  const logs = sources.map(
    (source) =>
      [source.key, { since: source.follower?.since ?? 0, marks: marksOf(source) }] as const,
  );
  const passed = sources.flatMap(({ stats, follower }) =>
    stats && follower?.isForeign ? fileKey(stats) : [],
  );
  return { logs: Object.fromEntries(logs), passed };
}
