import { z } from 'zod';
import { call, event, nothing } from './define';
import type { Level } from './levels';
import {
  bookmark,
  input,
  preferences,
  sourceSettings,
  workspace,
  type Preferences,
  type Span,
  type Workspace,
} from './logs-workspace';
import { sqlCalls, type SqlTables } from './sql';

export interface SourceStatus {
  /** `waiting` is for what is not there yet, or has stopped and may start again. */
  state: 'connecting' | 'live' | 'waiting' | 'reconnecting' | 'ended' | 'failed';
  reason?: string;
}

export interface SourceInfo {
  /** A file's path, or a command line. */
  key: string;
  name: string;
  /** The part of its name that tells it from the other sources. */
  brief: string;
  isFile: boolean;
  /** Whether its entries stay on a server. */
  isTable?: boolean;
  /** What names it to the command and to a rule. */
  address: string;
  status: SourceStatus;
  /** Its number among the series colours. */
  color: number;
  /** Its compression and encoding: "gzip", "UTF-16". */
  steps: string[];
  /** A name for its layout, and the stamp's format if it has one. */
  layout?: string;
  format?: string;
  entries: number;
  notice?: string;
  problem?: string;
}

/** What is wrong with a query, and in which characters if it is the syntax. */
export interface QueryProblem {
  message: string;
  range?: [number, number];
}

export interface TabInfo {
  id: number;
  title: string;
  /** It has no sources and no bookmarks. */
  blank: boolean;
}

/** All but the tabs, the preferences and the saved workspaces is of the active tab. */
export interface LogsState {
  tabs: TabInfo[];
  tab: number;
  /** Whether there is a closed investigation to bring back. */
  canReopen: boolean;
  preferences: Preferences;
  workspace: Workspace;
  savedWorkspaces: string[];
  sources: SourceInfo[];
  /** Entries in all sources, and those that pass the filter. */
  total: number;
  shown: number;
  /** The size of the index in memory. */
  indexBytes: number;
  work?: { label: string; done: number; total: number };
  queryProblem?: QueryProblem;
  /** Changes whenever rows may have. */
  revision: number;
}

export type Hue = 'red' | 'yellow' | 'green' | 'cyan' | 'blue' | 'magenta' | 'grey';

export type TokenKind =
  | 'address'
  | 'id'
  | 'url'
  | 'path'
  | 'key'
  /** A bare number, or whatever else a key or a prefix has for a value. */
  | 'value'
  | 'quantity'
  | 'string'
  | 'method'
  | 'status'
  | 'frame'
  | 'warning'
  | 'error';

/** A part of a message that means something by itself. */
export interface Token {
  kind: TokenKind;
  /** All of it, though another token may stand within it; of a string, without the quotes. */
  text: string;
  /** The field that it is the value of. */
  field?: string;
  /** For an identifier, a number that is the same wherever it appears. */
  tint?: number;
}

/** A run of a message's text in one style. */
export interface Piece {
  text: string;
  hue?: Hue;
  background?: Hue;
  bold?: boolean;
  /** A match of the filter or of Find, or the number of a saved highlight. */
  mark?: 'match' | number;
  /** The token that starts here. The `joined` pieces after it belong to it too. */
  token?: Token;
  joined?: boolean;
  /** It is part of what stands before the message: host, program, pid, thread, logger. */
  prefix?: boolean;
}

export interface Row {
  /** Holds until its source is read again. */
  id: number;
  source: string;
  /** Of a table's row: the log or the service that it is from. */
  origin?: string;
  line: number;
  time: number | null;
  level: Level;
  pieces: Piece[];
  /** How many more lines the entry has than `pieces` shows. */
  moreLines: number;
  /** A word to stand for the prefix while that is folded: the program, or the logger's last part. */
  writer?: string;
  /** The values of the pinned fields. */
  cells?: (string | null)[];
}

export interface Rows {
  /** The number of the first row in the view. */
  start: number;
  rows: Row[];
  /** The row that was asked for, or the nearest that is shown. */
  focus: number;
  shown: number;
}

export interface EntryDetail extends Omit<Row, 'moreLines'> {
  fields: [name: string, value: string][];
  /** What its file has, where that is not the text of `pieces`: an envelope, or colour codes. */
  original?: string;
  template: string;
  bytes: number;
  clipped: boolean;
}

export interface Histogram extends Span {
  /** The width of a bar. The first starts at `from`. */
  step: number;
  /** By level or by source key. */
  series: { name: string; counts: number[] }[];
}

export interface Pattern {
  template: string;
  count: number;
  first: number | null;
  last: number | null;
  level: Level;
}

export interface FieldValues {
  values: [value: string, count: number][];
  /** How many entries have the field, and how many different values there are. */
  total: number;
  distinct: number;
  /** There were too many different values to count the later ones. */
  capped: boolean;
  /** The entries left out because an extracting regex took too long on them. */
  skipped: number;
}

/** A field and its most frequent values, as a sample of the entries has them. */
export interface FieldSample {
  name: string;
  values: string[];
}

export interface Spread {
  count: number;
  min: number;
  median: number;
  p95: number;
  max: number;
}

/** A numeric field among the shown entries. Durations are in milliseconds, and sizes in bytes. */
export interface FieldNumbers extends Spread {
  kind: 'duration' | 'size' | 'plain';
  /** False if there were so many different values that median and p95 have three digits only. */
  exact: boolean;
  /** How many entries have a value of another kind, which is left out. */
  others: number;
  /** Over time, in the bars of the histogram. */
  from: number;
  step: number;
  bars: (Spread | null)[];
}

export interface ExtractTrial {
  names: string[];
  /** A value for each name, from a few entries. */
  examples: (string | null)[][];
  matched: number;
  tried: number;
}

const id = z.int().nonnegative();

export const anchor = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('row'), index: id }),
  /** `near` is the row to go to if the entry is gone. */
  z.object({ kind: z.literal('entry'), id, near: id.optional() }),
  z.object({ kind: z.literal('end') }),
]);
export type Anchor = z.infer<typeof anchor>;

export const target = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('time'), time: z.number() }),
  /** A time as typed; what it leaves out is taken from `near`. */
  z.object({
    kind: z.literal('typed'),
    text: z.string(),
    zone: z.string(),
    near: z.number().optional(),
  }),
  z.object({ kind: z.literal('bookmark'), bookmark }),
  /** The last entry of a file that contains a text. */
  z.object({ kind: z.literal('text'), path: z.string(), text: z.string() }),
  /** The next shown entry that passes a query, going round at the end. */
  z.object({
    kind: z.literal('match'),
    query: z.string(),
    from: anchor,
    backwards: z.boolean(),
    inclusive: z.boolean(),
  }),
]);
export type Target = z.infer<typeof target>;

const exportFormat = z.enum(['text', 'json', 'csv']);
export type ExportFormat = z.infer<typeof exportFormat>;

const bars = z.int().min(1).max(1000);
const name = z.object({ name: z.string().trim().min(1).max(100) });

export const logsContract = {
  name: 'logs',
  calls: {
    state: call(nothing).returns<LogsState>(),
    open: call(z.object({ inputs: z.array(input) })).returns(),
    /** Starts a source afresh: tries its host at once, or runs its command again. */
    reopen: call(z.object({ key: z.string() })).returns(),
    /** What could follow the prefix of an address: hosts, units, running containers, pods. */
    suggest: call(z.object({ prefix: z.string() })).returns<string[]>(),
    /** The formats that a source can be read as. */
    formats: call(z.object({})).returns<{ id: string; name: string }[]>(),
    /** The commands that opening a workspace, or some paths, would start. */
    commandsOf: call(
      z.object({ workspace: z.string().optional(), paths: z.array(z.string()).default([]) }),
    ).returns<string[]>(),
    openSample: call(nothing).returns(),
    /** Closes one source, or without a key starts an empty workspace. */
    close: call(z.object({ key: z.string().optional() })).returns(),
    update: call(
      workspace.omit({ inputs: true, closed: true, settings: true }).partial(),
    ).returns(),
    configure: call(z.object({ key: z.string(), settings: sourceSettings })).returns(),
    /** Switches these sources off, and all others on. */
    hideSources: call(z.object({ keys: z.array(z.string()) })).returns(),
    /** Has these sources, and no others, make fields with a regex. */
    setExtract: call(z.object({ pattern: z.string(), keys: z.array(z.string()) })).returns(),
    prefer: call(preferences).returns(),

    /** With inputs, it takes over an active tab that is empty, or returns to its subject's tab. */
    newTab: call(workspace.pick({ inputs: true, title: true, subject: true }).partial()).returns(),
    showTab: call(z.object({ id })).returns(),
    closeTab: call(z.object({ id })).returns(),
    /** Brings back the investigation that was last closed or replaced. */
    undoClose: call(nothing).returns(),

    /** Saves what is open, unless another workspace is given. */
    saveWorkspace: call(name.extend({ workspace: workspace.optional() })).returns(),
    loadWorkspace: call(name).returns(),
    /** Gives what it deleted, so that it can be saved again. */
    deleteWorkspace: call(name).returns<Workspace>(),

    rows: call(
      z.object({
        anchor,
        before: id.max(500),
        after: id.max(500),
        find: z.string(),
        /** The entries to show with all their lines. */
        expanded: z.array(id).optional(),
      }),
    ).returns<Rows>(),
    entry: call(z.object({ id, find: z.string() })).returns<EntryDetail | null>(),
    locate: call(target).returns<{ id: number; wrapped?: boolean } | null>(),
    /** How many shown entries pass a query, and which of them, from 1, the given entry is. */
    countMatches: call(z.object({ query: z.string(), id: id.optional() })).returns<{
      count: number;
      position?: number;
    }>(),
    /** The shown entries from one to another, as they are in their files. */
    text: call(z.object({ first: id, last: id })).returns<{ text: string; count: number }>(),
    export: call(z.object({ path: z.string(), format: exportFormat })).returns<{ count: number }>(),

    histogram: call(
      z.object({ bars, by: z.enum(['level', 'source']) }),
    ).returns<Histogram | null>(),
    patterns: call(z.object({ kind: z.enum(['common', 'rare', 'new']) })).returns<{
      patterns: Pattern[];
      total: number;
    }>(),
    /** The fields of a sample of the shown entries, the most frequent first. */
    fieldNames: call(nothing).returns<string[]>(),
    fieldValues: call(z.object({ name: z.string() })).returns<FieldValues>(),
    /** Null if the field is not numeric. */
    fieldNumbers: call(z.object({ name: z.string(), bars })).returns<FieldNumbers | null>(),
    /** From all entries, whatever the filter. */
    fieldSample: call(nothing).returns<FieldSample[]>(),
    /** The fields that the filter asks about and that no entry has. */
    unknownFields: call(nothing).returns<string[]>(),
    tryExtract: call(z.object({ pattern: z.string() })).returns<ExtractTrial>(),
    /** A regex whose group `value` is the nth variable part of a pattern that is shown. */
    variableRegex: call(z.object({ template: z.string(), variable: id })).returns<string>(),

    /** Makes the table `logs` of the shown entries. `zone` is the one to show times in. */
    sqlOpen: call(z.object({ zone: z.string() })).returns<SqlTables>(),
    /** The query for the entries behind one row of the result of another. */
    sqlEntries: call(
      z.object({ id: z.string(), sql: z.string(), row: z.array(z.string().nullable()) }),
    ).returns<string>(),
    ...sqlCalls,
  },
  events: { changed: event<LogsState>() },
};
