import type { PlanRow } from '../../../contract/media';
import { Failure } from '../../../platform/errors';
import type { Stamp } from '../../../platform/files/stamp';
import type { Loudness } from '../ffmpeg/loudness';
import { streamsOf, type Media, type Stream } from '../ffmpeg/probe';
import type { OutputNames } from './names';

/** One run of ffmpeg. */
export interface Output {
  path: string;
  /** How long it should come out. */
  seconds?: number;
  /** All arguments but the output's name. `loudnorm` is the filter that the first pass gave. */
  args: (loudnorm?: string) => string[];
}

/** All that is made of one source. Its outputs appear together, or not at all. */
export interface Work {
  note: string;
  seconds?: number;
  outputs: Output[];
  loudness?: Loudness;
  copyMtime?: boolean;
}

export interface Task extends Work {
  source: string;
  status: PlanRow['status'];
  stamp?: Stamp;
  media?: Media;
}

export interface Source {
  path: string;
  /** Its name without the extension. */
  stem: string;
  /** Its place among the sources, from 1. */
  number: number;
  /** Where its outputs go. */
  folder: string;
  media: Media;
}

/** Plans one source. It throws `Skip`, `Unfit`, or any other failure for a problem. */
export type Planner = (source: Source, names: OutputNames) => Promise<Work>;

/** There is no need to convert this source. */
export class Skip extends Error {}

/** The source is of another kind: a problem if it was named, but not if a folder held it. */
export class Unfit extends Failure {}

export function firstAudio(media: Media): Stream {
  const [audio] = streamsOf(media, 'audio');
  if (!audio) throw new Unfit('it has no audio');
  return audio;
}

export function rowOf({ source, status, note, stamp, seconds, outputs }: Task): PlanRow {
  const bytes = stamp?.size ?? 0;
  return { source, status, note, bytes, seconds, outputs: outputs.map(({ path }) => path) };
}
