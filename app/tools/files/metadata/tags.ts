import fs from 'node:fs';
import { parseFile, parseStream, type IAudioMetadata } from 'music-metadata';
import { hasStrayBytes, native } from '../../../platform/files/name-bytes';
import { localTime } from '../../../platform/text/local-time';

export type Tags = Partial<
  Record<
    'title' | 'artist' | 'albumartist' | 'album' | 'genre' | 'year' | 'track' | 'disc' | 'taken',
    string
  >
>;

const OPTIONS = { skipCovers: true, duration: false };

async function parse(file: string, size: number): Promise<IAudioMetadata> {
  if (!hasStrayBytes(file)) return parseFile(file, OPTIONS);
  const stream = fs.createReadStream(native(file));
  return parseStream(stream, { path: file, size }, OPTIONS).finally(() => stream.destroy());
}

/** The tags of a recording; none if it is no recording, or a damaged one. */
export async function readTags(file: string, size: number): Promise<Tags> {
  fs.accessSync(native(file), fs.constants.R_OK);
  const metadata = await parse(file, size).catch(() => undefined);
  if (!metadata) return {};
  const { common, format } = metadata;
  // An MP4 without a time says 1904 or 1970.
  const made = format.creationTime?.getTime() ?? 0;
  return {
    title: common.title,
    artist: common.artist,
    albumartist: common.albumartist,
    album: common.album,
    genre: common.genre?.[0],
    year: common.year?.toString(),
    track: common.track.no?.toString(),
    disc: common.disk.no?.toString(),
    taken: made > 0 ? localTime(made) : undefined,
  };
}
