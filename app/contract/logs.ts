import { z } from 'zod';
import { call, event, nothing } from './define';
import type { Level } from './levels';
import {
  bookmark,
  input,
  sourceSettings,
  workspace,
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
  isFile: boolean;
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

export interface LogsState {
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

/** A run of a message's text in one style. */
export interface Piece {
  text: string;
  hue?: Hue;
  background?: Hue;
  bold?: boolean;
  /** A match of the filter or of Find, or the number of a saved highlight. */
  mark?: 'match' | number;
}

export interface Row {
  /** Holds until its source is read again. */
  id: number;
  source: string;
  line: number;
  time: number | null;
  level: Level;
  pieces: Piece[];
  /** How many more lines the entry has than `pieces` shows. */
  moreLines: number;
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
    /** Saves what is open, unless another workspace is given. */
    saveWorkspace: call(name.extend({ workspace: workspace.optional() })).returns(),
    loadWorkspace: call(name).returns(),
    /** Gives what it deleted, so that it can be saved again. */
    deleteWorkspace: call(name).returns<Workspace>(),

    rows: call(
      z.object({ anchor, before: id.max(500), after: id.max(500), find: z.string() }),
    ).returns<Rows>(),
    entry: call(z.object({ id, find: z.string() })).returns<EntryDetail | null>(),
    locate: call(target).returns<{ id: number; wrapped?: boolean } | null>(),
    /** The shown entries from one to another, as they are in their files. */
    text: call(z.object({ first: id, last: id })).returns<{ text: string; count: number }>(),
    export: call(z.object({ path: z.string(), format: exportFormat })).returns<{ count: number }>(),

    histogram: call(
      z.object({ bars: z.int().min(1).max(1000), by: z.enum(['level', 'source']) }),
    ).returns<Histogram | null>(),
    patterns: call(z.object({ kind: z.enum(['common', 'rare', 'new']) })).returns<{
      patterns: Pattern[];
      total: number;
    }>(),
    /** The fields of a sample of the shown entries, the most frequent first. */
    fieldNames: call(nothing).returns<string[]>(),
    fieldValues: call(z.object({ name: z.string() })).returns<FieldValues>(),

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
