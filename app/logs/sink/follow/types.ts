import type { Term } from '../../filter/terms';
import type { Positions } from '../../source/new-lines';

export interface LogSearch {
  /** Addresses, and absolute paths of files and folders, and globs. */
  patterns: string[];
  terms: Term[];
  /** Gives each match its `shape`. */
  withShapes?: boolean;
}

export interface FollowOptions extends LogSearch {
  exclude?: RegExp[];
  /** A file of the caller's own, which a pattern might match. */
  own?: string;
  /** Takes each line for an entry, and looks for no timestamps. */
  eachLine?: boolean;
  /** Without them, reading starts at the end. */
  positions?: Positions;
}

/** The kind of message that an entry is. */
export interface Shape {
  /** Its message with the variable parts masked. */
  pattern: string;
  /** Whether it is a warning or worse. */
  trouble: boolean;
}

export interface Match {
  /** Its source's key. */
  file: string;
  text: string;
  /** When it was written, as far as is known, in epoch milliseconds. */
  at: number;
  /** Its own time, by a clock that may be wrong; NaN if it has none. */
  stamp: number;
  shape?: Shape;
}

/** What one look at the logs found. */
export interface Turn {
  matches: Match[];
  /** Just after these matches. Absent if nothing has moved. */
  positions?: Positions;
  /** There is more to read at once. */
  behind: boolean;
  /** The sources that are out of reach, and may yet bring what is being written now. */
  interrupted: string[];
  files: number;
  problems: string[];
  /** Whether one of the problems is more than a file that is not there yet. */
  unreadable: boolean;
}

export interface HistoryOptions extends LogSearch {
  /** The addresses on other hosts that may be read. */
  mayConnect: string[];
  withTimes: boolean;
  /** Of all files together, of all other sources together, and of the whole reading. */
  limit: { bytes: number; streamLines: number; ms: number };
}

/** The first entry of a shape. `number` is its place among the matches, as they were read. */
export interface FirstMatch extends Shape {
  match: Match;
  number: number;
}

/** What logs hold already. Times are in epoch milliseconds. */
export interface LogHistory {
  files: number;
  entries: number;
  matched: number;
  /** The last few matches, the newest first. */
  latest: Match[];
  /** The stamps of the matches, rising. */
  times: Float64Array;
  /** The oldest first. */
  firstMatches: FirstMatch[];
  /** Of all entries that have a stamp. Before `wholeFrom`, some log's entries were left out. */
  span?: { from: number; wholeFrom: number; to: number };
  /** Whether only the end of some log was read. */
  partial: boolean;
  problems: string[];
  /** The addresses on other hosts that were not read, for want of `mayConnect`. */
  unasked: string[];
  /** The addresses, other than of files, that failed and may answer later. */
  unreached: string[];
}
