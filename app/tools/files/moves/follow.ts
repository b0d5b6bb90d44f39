import path from 'node:path';
import { childOf, isWithin, realPath } from '../../../platform/files/paths';
import type { MoveStep } from '../../../platform/journal/steps';

function locate(file: string): string {
  try {
    return childOf(realPath(path.dirname(file)), path.basename(file));
  } catch {
    return file;
  }
}

/** Call it before a batch. It gives a function that tells where the batch's moves took the paths. */
export function followPaths(paths: string[]) {
  const located = paths.map(locate);
  return (moves: Pick<MoveStep, 'path' | 'to' | 'type'>[]): string[] => {
    const places = new Map(located.map((file, index) => [file, index]));
    const now = [...paths];
    for (const { path: from, to, type } of moves) {
      const moved =
        type === 'folder' ? [...places.keys()].filter((file) => isWithin(from, file)) : [from];
      for (const file of moved) {
        const index = places.get(file);
        if (index === undefined) continue;
        places.delete(file);
        places.set((now[index] = to + file.slice(from.length)), index);
      }
    }
    return now;
  };
}
