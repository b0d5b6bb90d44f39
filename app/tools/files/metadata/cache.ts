import { hasStamp, type Stamp } from '../../../platform/files/stamp';

const MAX_REMEMBERED = 200_000;

/** Reads each file once for as long as it is unchanged, since a preview is made for every key press. */
export function cachedByStamp<T>(read: (file: string, size: number) => Promise<T>) {
  const known = new Map<string, { stamp: Stamp; value: T }>();
  return async ({ path, stamp }: { path: string; stamp: Stamp }): Promise<T> => {
    const entry = known.get(path);
    if (entry && hasStamp(stamp, entry.stamp)) return entry.value;
    const value = await read(path, stamp.size);
    if (known.size >= MAX_REMEMBERED) known.clear();
    known.set(path, { stamp, value });
    return value;
  };
}

export const photoOf = cachedByStamp(async (file, size) =>
  (await import('./photo')).readPhoto(file, size),
);
export const tagsOf = cachedByStamp(async (file, size) =>
  (await import('./tags')).readTags(file, size),
);
