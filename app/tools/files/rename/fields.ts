import path from 'node:path';
import type { Algorithm } from '../../../contract/files';
import { digestFile, SUM_ALGORITHMS } from '../../../platform/files/digest';
import { localTime } from '../../../platform/text/local-time';
import { spellHash } from '../hashname/naming';
import { cachedByStamp, photoOf, tagsOf } from '../metadata/cache';
import type { PhotoFacts } from '../metadata/photo';
import type { Tags } from '../metadata/tags';
import type { Entry } from '../moves/entries';
import { splitName } from '../moves/extension';

export interface Subject extends Entry {
  /** Its number in the batch. */
  counter: number;
}

type Value = string | undefined;

/** What a template can say about a file. `format` tells what may follow the colon. */
export interface Field {
  format: 'length' | 'digits' | 'time';
  read: (subject: Subject, nowMs: number) => Value | Promise<Value>;
}

const VIDEO = /\.(mp4|m4v|mov|3gp)$/i;

/** A folder has no extension. */
export function partsOf({ name, type }: Pick<Entry, 'name' | 'type'>): [string, string] {
  return type === 'folder' ? [name, ''] : splitName(name, true);
}

export async function takenOf(entry: Entry): Promise<Value> {
  if (entry.type) return undefined;
  return (await (VIDEO.test(entry.name) ? tagsOf : photoOf)(entry)).taken;
}

function photo(key: keyof PhotoFacts, format: Field['format'] = 'length'): Field {
  return { format, read: async (entry) => (entry.type ? undefined : (await photoOf(entry))[key]) };
}

function tag(key: keyof Tags, format: Field['format'] = 'length'): Field {
  return { format, read: async (entry) => (entry.type ? undefined : (await tagsOf(entry))[key]) };
}

function hash(algorithm: Algorithm): Field {
  const hashOf = cachedByStamp((file) =>
    Promise.resolve(spellHash(digestFile(file, { algorithm }).hex, algorithm)),
  );
  return { format: 'length', read: (entry) => (entry.type ? undefined : hashOf(entry)) };
}

export const FIELDS = new Map<string, Field>([
  ['name', { format: 'length', read: (entry) => partsOf(entry)[0] }],
  ['ext', { format: 'length', read: (entry) => partsOf(entry)[1].slice(1) }],
  ['parent', { format: 'length', read: (entry) => path.basename(path.dirname(entry.path)) }],
  ['n', { format: 'digits', read: ({ counter }) => String(counter) }],
  ['size', { format: 'digits', read: ({ stamp }) => String(stamp.size) }],
  ['date', { format: 'time', read: ({ stamp }) => localTime(stamp.mtimeMs) }],
  [
    'created',
    { format: 'time', read: ({ createdMs }) => (createdMs ? localTime(createdMs) : undefined) },
  ],
  ['now', { format: 'time', read: (_, nowMs) => localTime(nowMs) }],
  ['taken', { format: 'time', read: takenOf }],
  ...(['make', 'camera', 'lens'] as const).map((key) => [key, photo(key)] as const),
  ...(['iso', 'width', 'height'] as const).map((key) => [key, photo(key, 'digits')] as const),
  ...(['title', 'artist', 'albumartist', 'album', 'genre'] as const).map(
    (key) => [key, tag(key)] as const,
  ),
  ...(['track', 'disc', 'year'] as const).map((key) => [key, tag(key, 'digits')] as const),
  ['hash', hash('fgtk')],
  ...SUM_ALGORITHMS.map((algorithm) => [algorithm, hash(algorithm)] as const),
]);
