import { z } from 'zod';

/** Something the user opened. A path may be a file, a folder, a glob, or the address of any source. */
export const input = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('path'), path: z.string().min(1) }),
  z.object({ kind: z.literal('shell'), command: z.string().min(1) }),
  z.object({ kind: z.literal('journal'), unit: z.string() }),
  z.object({ kind: z.literal('docker'), container: z.string().min(1) }),
  z.object({ kind: z.literal('kubectl'), pod: z.string().min(1), namespace: z.string() }),
  z.object({
    kind: z.literal('ssh'),
    host: z.string().min(1),
    path: z.string().min(1),
    options: z.string(),
  }),
]);
export type Input = z.infer<typeof input>;
export type CommandInput = Exclude<Input, { kind: 'path' }>;

export const sourceSettings = z.object({
  hidden: z.boolean().optional(),
  zone: z.string().optional(),
  /** A clock offset as typed, such as `-1.5s`. */
  offset: z.string().optional(),
  /** A strptime format in place of the inferred one, or `none`. */
  format: z.string().optional(),
  /** A format in place of the recognised one, or `text`. */
  readAs: z.string().optional(),
  year: z.int().min(1970).max(2199).optional(),
  /** Regexes whose named groups are fields. */
  extract: z.array(z.string()).optional(),
});
export type SourceSettings = z.infer<typeof sourceSettings>;

/** Times here and in all of the Logs contract are microseconds since 1970. */
export const span = z.object({ from: z.number(), to: z.number() });
export type Span = z.infer<typeof span>;

export const bookmark = z.object({
  source: z.string(),
  line: z.number(),
  time: z.number().nullable(),
  /** The start of the message, which tells the entry from another part's with the same line. */
  text: z.string(),
  note: z.string(),
});
export type Bookmark = z.infer<typeof bookmark>;

export const MAX_COLUMNS = 12;

/** All that makes up an investigation. Sources are named by their keys. */
export const workspace = z.object({
  inputs: z.array(input),
  /** Files that a folder or glob still names, but that the user closed. */
  closed: z.array(z.string()),
  settings: z.record(z.string(), sourceSettings),
  query: z.string(),
  span: span.nullable(),
  sorted: z.boolean(),
  /** Words, phrases and regexes, in the filter's syntax. */
  highlights: z.array(z.string()),
  bookmarks: z.array(bookmark),
  /** The zone that times are shown in. */
  zone: z.string(),
  wrap: z.boolean(),
  /** The query in the SQL view. */
  sql: z.string().optional(),
  /** Whether rows spell out the host, pid and the like that stand before a message. */
  showPrefix: z.boolean().optional(),
  /** The fields that are pinned as columns, and the one that is drawn over time. */
  columns: z.array(z.string()).max(MAX_COLUMNS).optional(),
  plotted: z.string().optional(),
  /** Its tab's name, where that is not taken from its sources. */
  title: z.string().max(100).optional(),
  /** What it was opened to show, such as an alert. Asking for that again returns to it. */
  subject: z.string().optional(),
});
export type Workspace = z.infer<typeof workspace>;

/** What all tabs share. */
export const preferences = z
  .object({
    /** Filters that were used, the latest first. */
    history: z.array(z.string()),
    filters: z.array(z.object({ name: z.string(), query: z.string() })),
    /** In pixels. A pane that was never resized has none. */
    sizes: z.partialRecord(z.enum(['side', 'detail', 'timeline']), z.number()),
    sideClosed: z.boolean(),
    groupSources: z.enum(['none', 'name', 'folder', 'format']),
  })
  .partial();
export type Preferences = z.infer<typeof preferences>;
