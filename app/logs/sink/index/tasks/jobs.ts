// What the engine's thread tells a worker about entries: where their bytes are, not the bytes.
import type { Layout } from '../../../entries/layout';
import type { EntryContent } from '../../../entries/record-text';
import type { Style } from '../../entry-format';
import type { Block } from '../blocks/block';

export interface BlockJob {
  fd: number;
  base: number;
  starts: Uint32Array;
  layout: Layout;
}

export function blockJob({ origin, base, starts }: Block): BlockJob {
  return { fd: origin.content.fd, base, starts, layout: origin.layout };
}

export interface Located {
  id: number;
  source: string;
  layout: Layout;
  fd: number;
  offset: number;
  length: number;
  line: number;
  /** Not finite for an entry without a time. */
  time: number;
  level: number;
  /** Given for a table's row, which is in no file. */
  content?: EntryContent;
}

/** Many entries for `format`. Numbers in one array cross to a worker far faster than objects. */
export interface PackedEntries {
  /** For each entry: fd, offset, length, line, time, level, and the index of its origin. */
  numbers: Float64Array;
  origins: { style: Style; layout: Layout }[];
}

export const PACKED_WIDTH = 7;
