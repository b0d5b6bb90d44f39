// Filling a player or a stick with tracks.
import { z } from 'zod';

export const TRACK_FORMAT = '{title}_[{tracknumber}]_--_{artist}';

/** Bytes, from a size in MiB or with B, K, M, G or T; undefined if it is none. */
export function parseRoom(text: string): number | undefined {
  const [, number, unit = 'M'] =
    /^(\d+(?:\.\d+)?) ?(?:([BKMGT])(?:i?B)?)?$/i.exec(text.trim()) ?? [];
  return number === undefined
    ? undefined
    : Math.round(Number(number) * 1024 ** 'BKMGT'.indexOf(unit.toUpperCase()));
}

export const trackOptions = z.object({
  /** Absent to rename the tracks where they are. */
  target: z.string().optional(),
  anyExtension: z.boolean(),
  /** Decides the random order; absent for the order of the paths. */
  seed: z.string().optional(),
  move: z.boolean(),
  /** Absent to keep the names. */
  format: z.string().optional(),
  /** The bytes that stay free. */
  reserve: z.number().min(0),
  /** Makes room first, until so many bytes are free, or as each track needs it. */
  clear: z.union([z.number().min(0), z.literal('as needed')]).optional(),
  /** Where files are removed to make room; by default, the target. */
  clearFrom: z.string().optional(),
  /** Allows deleting where the trash would make no room. */
  forGood: z.boolean().optional(),
  keepGoing: z.boolean(),
});
export type TrackOptions = z.infer<typeof trackOptions>;

export interface TrackRow {
  path: string;
  label: string;
  status:
    'copy' | 'move' | 'rename' | 'trash' | 'delete' | 'present' | 'no room' | 'unticked' | 'failed';
  size: number;
  to?: string;
  note?: string;
}
