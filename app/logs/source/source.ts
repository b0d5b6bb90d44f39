// What a kind of source implements. Every later stage knows sources by these types alone.
import type { Level } from '../../contract/levels';
import type { SourceStatus } from '../../contract/logs';
import { Failure } from '../../platform/errors';
import type { ChangeWatcher } from './change-watcher';
import type { TableOffer } from './clickhouse/clickhouse';
import type { FilePart } from './file/file-part';
import type { SeenFiles } from './file/seen-files';

/** Something that a carrier has set apart and knows about: a journal's entry, a table's row. */
export interface LogRecord {
  /** What is printed and searched. */
  text: string;
  /** The text without what the carrier added to it. Time, level and fields are sought here. */
  message?: string;
  /** In microseconds; with `zoneless`, as a clock in the source's zone reads. */
  time?: number;
  zoneless?: boolean;
  /** The nanoseconds beyond `time`. */
  nanos?: number;
  /** In place of `time`: the time as it is written, in any format. */
  stamp?: string;
  /** Where the message has a stamp of its own, if that is known. */
  stampAt?: [from: number, to: number];
  /** Any word that logs have for a level. */
  level?: Level | (string & {});
  fields?: Record<string, string>;
  /** Whether a row shows those fields after the message. */
  listsFields?: boolean;
  /** The record as its file has it, where that is not its text. */
  original?: string;
  line?: number;
  /** The log that it is from, where its source holds several. */
  source?: string;
  /** Given for one line of a program's output, which may continue that writer's line before. */
  writer?: string;
  /** Whether it is sure to continue that line. */
  continues?: boolean;
  /** The lines just above it that are no entry, such as a table's header. */
  heading?: string;
  /** Whether it is a line that does not fit the format around it. */
  aside?: boolean;
}

/** Bytes cut anywhere, or records. An empty chunk says that nothing more is there for now. */
export type Chunk = Uint8Array | LogRecord[];
export const PAUSE = Buffer.alloc(0);

/** A file that can be read at any position, and may grow. Whoever takes it closes it. */
export interface FileAccess {
  kind: 'file';
  file: FilePart;
  from: number;
  /** Whether `from` may lie inside a line, which is then read from its start. */
  midLine?: boolean;
  /** Whether it may still grow. */
  readonly live: boolean;
  /** Whether the rest of an unfinished last line may still come. */
  readonly written: boolean;
}

/** What passes once. Its members describe what it has given so far. */
export interface Stream {
  kind: 'stream';
  chunks: AsyncIterable<Chunk>;
  /** Whether its first pause comes when all that existed is given, however long that takes. */
  marksBacklog?: boolean;
  /** When it was last written, in microseconds, if that is not now. */
  modified?: number;
  /** Where it starts part-way: the first bytes of the whole, and the number of its first line. */
  head?: Buffer;
  firstLine?: number;
  /** A JSON value from which its kind can go on after the last chunk. */
  position?: unknown;
}

/** A run of a source with one beginning. Each file that has had a log's name is one. */
export type Part = FileAccess | Stream;

/** How far a reader has got in a part: an offset, or a stream's position. */
export interface Reached {
  part: Part;
  position: unknown;
}

/** One log. */
export interface Source {
  /** The address that names this source alone. */
  readonly key: string;
  /** A short name, where that is not a part of a path. */
  readonly title?: string;
  /** What carries its entries, if they are records: "Docker". */
  readonly carrier?: string;
  /** The archives that it was taken out of: "zip". */
  readonly steps?: string[];
  readonly status: SourceStatus;
  readonly notice?: string;
  /** Whether it left earlier lines out, as `tail` allows. */
  readonly partial?: boolean;
  /** Given by a source that must be polled: whether only a change under its name can bring more. */
  readonly settled?: boolean;
  /** Given by a table, whose server does the work in place of the later stages. */
  readonly table?: TableOffer;
  /** Whether a look might find something. It may block, so it is for workers. */
  hasChanged?(): boolean;
  /** The parts that are new, oldest first. With `look`, it checks for growth and rotation. */
  takeParts(look: boolean): Promise<Part[]>;
  close(): Promise<void>;
}

/** Where a source starts. A position is what a reader reached in an earlier run. */
export type Start =
  | { at: 'beginning' | 'end' }
  | { at: 'position'; position: unknown }
  /** At least the last so many lines. With `numbered`, they keep their numbers in the whole. */
  | { at: 'tail'; lines: number; numbered?: boolean };

/** A source that an address names, not yet open. */
export interface Found {
  key: string;
  /** Whether its key is a path, to which rotation adds its marks. */
  rotates?: boolean;
  /** Whether it is a file that gives a stream, with a position of its own. */
  streams?: boolean;
  open(start: Start): Source | Promise<Source>;
}

export interface SourceContext {
  /** Given when sources are followed. */
  following?: { watcher: ChangeWatcher; seen: SeenFiles };
  /** Only what is written from now on is wanted. */
  onlyNew: boolean;
  /** Whether a refusal is tried again now and then, instead of ending the source. */
  keepsTrying: boolean;
  /** Aborts when the address is closed. */
  signal: AbortSignal;
  /** Says that a status has changed. */
  onChange: () => void;
}

/** What the user wrote, with what only workspaces of the first release hold. */
export interface Address {
  address: string;
  /** The key of its first source, under which settings and bookmarks are stored. */
  key?: string;
  /** More arguments for ssh. */
  sshOptions?: string[];
  /** The command goes to the shell just as it is. */
  verbatim?: boolean;
}

/** Lists the sources that an address names now. It is called again while they are followed. */
export type Lister = () => Found[] | Promise<Found[]>;

/** The module of a kind of source. */
export interface SourceKind {
  /** `rest` is the address after its prefix. It throws at once if that is malformed. */
  listerFor(rest: string, context: SourceContext, address: Address): Lister;
  /** Names to pick from, each the rest of an address. */
  suggest?(signal: AbortSignal): Promise<string[]>;
}

/** A failure that trying again at once would not mend: a missing program, a refused key. */
export class Refusal extends Failure {}

const SEVERITIES = ['fatal', 'fatal', 'fatal', 'error', 'warn', 'info', 'info', 'debug'] as const;

/** The level of a syslog priority, whose lowest three bits are its severity. */
export function levelOfSyslog(priority: number): Level | undefined {
  return SEVERITIES[priority % 8];
}

export function levelOfHttpStatus(status: number): Level | undefined {
  if (!(status >= 100 && status < 600)) return undefined;
  return status >= 500 ? 'error' : status >= 400 ? 'warn' : 'info';
}
