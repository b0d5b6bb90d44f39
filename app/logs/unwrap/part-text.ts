import type { LogRecord } from '../source/source';

/** Whole lines of clean UTF-8, valid until the next block, or records. An empty one is a pause. */
export type Block = Buffer | LogRecord[];

/** How far a read goes: through what is at hand, all that existed at the start, or to the end. */
export type Until = 'now' | 'backlog' | 'end';

export interface UnwrapOptions {
  /** The name of a format in place of the recognised one, or `text` for none. */
  readAs?: string;
  /** Whether records carry their bytes as the file has them. */
  keepsOriginals?: boolean;
  chunkBytes?: number;
  /** One read `now` stops after about this much, and leaves the text `behind`. */
  turnBytes?: number;
  /** Nothing else needs this thread and the file is not followed, so reads may block. */
  once?: boolean;
  /** Says that there is more to read. */
  onMore?: () => void;
}

/** The lines from which a layout is found. */
export interface TextSample {
  lines: Buffer[];
  /** When the last of them was written, in microseconds. */
  modified: number;
}

/** One part of a source, with all that wraps its lines taken off. */
export interface PartText {
  /** Its compression and encoding, outermost first: "gzip", "UTF-16". */
  readonly steps: string[];
  /** The name of the format of its records: "Docker json-file". */
  readonly format: string | undefined;
  readonly notice: string | undefined;
  /** How many of its bytes are known. */
  readonly size: number;
  readonly modified: number;
  readonly firstLine: number | undefined;
  /** Where its source can go on after the blocks given so far. */
  readonly position: unknown;
  /** The same, but some lines earlier. A stream cannot tell. */
  positionBefore?(lines: number): unknown;
  /** Whether the last read left some for the next. */
  readonly behind: boolean;
  /** Whether something has come by itself since. */
  readonly ready: boolean;
  /** Whether it has given all that it ever will. */
  readonly done: boolean;
  /** Whether its first pause comes only when all that exists has been given. */
  readonly pausesWhenWhole: boolean;
  /** Whether its entries can be read only from its start. */
  readonly spansLines: boolean;
  /** Whether a read may wait for another program. */
  readonly waits: boolean;
  /** Given where a file's own bytes are its lines: the shortcut past this stage. */
  readonly inPlace?: { fd: number; start: number; size: number };
  /** Has the next read of a text `inPlace` give the whole lines between these offsets. */
  confine?(from: number, to: number): void;
  /** Finds out how it is wrapped, as far as that can be told by then. It fails on a binary file. */
  prepare(until: Until): Promise<void>;
  /** A wider sample is given only where it could tell more of the stamps, or of the dates. */
  sample(wider?: 'stamps' | 'dates'): Promise<TextSample | undefined>;
  read(until: Until): AsyncIterable<Block>;
  close(): Promise<void>;
}
