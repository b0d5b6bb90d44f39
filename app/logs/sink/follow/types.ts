import type { Term } from '../../filter/terms';
import type { Positions } from '../../source/new-lines';

export interface LogSearch {
  /** Addresses, and absolute paths of files and folders, and globs. */
  patterns: string[];
  terms: Term[];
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

export interface Match {
  /** Its source's key. */
  file: string;
  text: string;
  /** When it was written, as far as is known, in epoch milliseconds. */
  at: number;
}

/** What one look at the logs found. */
export interface Turn {
  matches: Match[];
  /** Just after these matches. Absent if nothing has moved. */
  positions?: Positions;
  /** There is more to read at once. */
  behind: boolean;
  files: number;
  problems: string[];
  /** Whether one of the problems is more than a file that is not there yet. */
  unreadable: boolean;
}

export interface RecentMatches {
  /** The last few, the newest first. */
  matches: Match[];
  total: number;
  entries: number;
  files: number;
  problem?: string;
  /** Tells of the last entry that a regex ran away on. */
  skipped?: string;
}
