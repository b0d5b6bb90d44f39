import path from 'node:path';
import { UsageError } from '../../../platform/errors';
import { tagsOf } from '../metadata/cache';
import type { Tags } from '../metadata/tags';
import { MAX_NAME } from '../moves/targets';
import { replaceUnsafe } from '../safe-names/simple';
import { bytesIn, cutToBytes } from '../safe-names/truncate';
import type { Track } from './find';

const MAX_STEM_CHARACTERS = 160;
/** For the number of a name that is taken. */
const SPARE_BYTES = 10;
const FIELD = /\{(\w*)(?::([^{}]*))?\}/g;

const FIELDS = new Map<string, (tags: Tags) => string | undefined>([
  ['title', ({ title }) => title],
  ['artist', ({ albumartist, artist }) => albumartist || artist],
  ['album', ({ album }) => album],
  ['tracknumber', ({ track }) => track],
  ['discnumber', ({ disc }) => disc],
  ['date', ({ year }) => year],
  ['genre', ({ genre }) => genre],
]);

/** Names a track by its tags. One without a title keeps its name, as all do without a format. */
export function createTrackNamer(format: string | undefined): (track: Track) => Promise<string> {
  for (const [token, name = '', width = '0'] of format?.matchAll(FIELD) ?? []) {
    if (!FIELDS.has(name))
      throw new UsageError(`${token} is none of ${[...FIELDS.keys()].join(', ')}`);
    if (!/^\d\d?d?$/.test(width))
      throw new UsageError(`${token}: give a number of digits, as in {tracknumber:02d}`);
  }
  return async (track) => {
    const tags = format ? await tagsOf(track) : {};
    if (!format || !tags.title) return path.basename(track.path);
    const filled = format.replace(
      FIELD,
      (_, name: string, width: string | undefined) =>
        FIELDS.get(name)?.(tags)?.padStart(parseInt(width ?? '0'), '0') ?? '',
    );
    // A missing tag leaves no empty brackets, and no separator at an end.
    const tidy = filled.replace(/[_ ]?\[\]/g, '').replace(/^[-_ ]+|[-_ ]+$/g, '');
    const extension = path.extname(track.path);
    const stem = Array.from(replaceUnsafe(tidy)).slice(0, MAX_STEM_CHARACTERS).join('');
    return stem
      ? cutToBytes(stem, MAX_NAME - SPARE_BYTES - bytesIn(extension)) + extension
      : path.basename(track.path);
  };
}
