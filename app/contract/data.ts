import { z } from 'zod';
import { chartChoice, type Chart } from './chart';
import { call, nothing } from './define';
import { sort, sqlCalls, type Problem, type SqlTables } from './sql';

export type { Chart, ChartChoice } from './chart';
export type { Problem } from './sql';

export const dataFormat = z.enum(['json', 'yaml', 'toml', 'csv']);
export type DataFormat = z.infer<typeof dataFormat>;

const readOptions = z.object({
  /** By default it is found from the name and the content. */
  format: dataFormat.optional(),
  /** CSV: false gives each row as an array. */
  header: z.boolean().optional(),
  /** CSV: keeps numbers and booleans as text. */
  strings: z.boolean().optional(),
});
export type ReadOptions = z.infer<typeof readOptions>;

const source = z.union([z.object({ path: z.string() }), z.object({ text: z.string() })]);
export type Source = z.infer<typeof source>;

const argument = z.object({ name: z.string(), value: z.string(), json: z.boolean() });
export type Argument = z.infer<typeof argument>;

const query = z.object({ filter: z.string(), args: z.array(argument), slurp: z.boolean() });
export type Query = z.infer<typeof query>;

const textStyle = z.enum(['json', 'lines', 'raw', 'yaml', 'flat', 'csv']);
export type TextStyle = z.infer<typeof textStyle>;

/** What comes back after a restart. Pasted text and arguments may be secret, and are left out. */
export const session = z.object({
  /** The first is jq's input. Each is a table in SQL. */
  paths: z.array(z.string()),
  read: readOptions,
  language: z.enum(['jq', 'sql']),
  filter: z.string(),
  sql: z.string(),
  slurp: z.boolean(),
  view: z.enum(['tree', 'table', 'text', 'chart']),
  style: textStyle,
  chart: chartChoice,
});
export type Session = z.infer<typeof session>;

/** A run of rows of the values that the engine holds under `id`. */
const page = z.object({ id: z.string(), from: z.int().min(0), count: z.int().min(0).max(500) });

/** JSON values that stay in the engine: an input, or a filter's results. */
export interface Held {
  id: string;
  count: number;
  bytes: number;
}

export interface Input extends Held {
  format: DataFormat;
  notes: string[];
  warnings: string[];
}

export interface Result extends Held {
  /** Errors, and the output of `debug`. There may be results as well. */
  messages: string[];
  failed: boolean;
  /** Whether the filter was stopped because its results reached the limit. */
  cut: boolean;
  /** Absent where the result is the input itself. */
  ms?: number;
}

export interface Recipe {
  title: string;
  filter: string;
  /** How its result is best read, if not as a tree. */
  style?: TextStyle;
}

export type Kind = 'null' | 'boolean' | 'number' | 'string' | 'array' | 'object';
export type Path = (string | number)[];

export interface Cell {
  kind: Kind;
  /** JSON, cut short where it is long. */
  text: string;
}

export interface TreeRow extends Cell {
  /** Names the node for opening and closing. */
  node: number;
  /** Which of the held values it is in, and where in that one. */
  root: number;
  path: Path;
  /** The number of children. */
  size: number;
  open: boolean;
}

export interface TableRow {
  label: string;
  /** As in a tree row. */
  root: number;
  path: Path;
  /** Null where the row has no such field. */
  cells: (Cell | null)[];
}

export interface Column {
  name: string;
  /** From a row to its cell. */
  path: Path;
  numeric: boolean;
  /** In characters. */
  width: number;
}

export interface Rows<Row> {
  total: number;
  rows: Row[];
}

/** Values are JSON. One that is absent was added or removed. */
export interface Change {
  path: string;
  before?: string;
  after?: string;
}

export const dataContract = {
  name: 'data',
  calls: {
    open: call(z.object({ source, read: readOptions })).returns<
      { input: Input } | { problem: Problem }
    >(),
    run: call(z.object({ id: z.string(), query })).returns<
      { result: Result } | { problem: Problem }
    >(),
    /** The keys of what `query` gives on a sample of the input. */
    keys: call(z.object({ id: z.string(), query })).returns<string[]>(),
    recipes: call(z.object({ id: z.string(), slurp: z.boolean() })).returns<Recipe[]>(),
    /** The names of jq's functions. */
    builtins: call(nothing).returns<string[]>(),
    /** `toggled` are the nodes that the user opened or closed. */
    tree: call(page.extend({ toggled: z.array(z.int()) })).returns<Rows<TreeRow>>(),
    table: call(page.extend({ sort: sort.optional() })).returns<
      Rows<TableRow> & { columns: Column[]; moreColumns: boolean }
    >(),
    lines: call(page.extend({ style: textStyle })).returns<Rows<string>>(),
    chart: call(chartChoice.extend({ id: z.string() })).returns<Chart>(),
    /** The whole text, for the clipboard. */
    text: call(z.object({ id: z.string(), style: textStyle })).returns<string>(),
    /** Writes the text, packed if the name ends in `lz4`. */
    save: call(z.object({ id: z.string(), style: textStyle, path: z.string() })).returns(),
    compare: call(z.object({ a: z.string(), b: z.string(), sortLists: z.boolean() })).returns<
      Rows<Change>
    >(),
    /** Filters, the latest first. */
    history: call(nothing).returns<string[]>(),
    remember: call(z.object({ filter: z.string().max(10_000) })).returns<string[]>(),
    clearHistory: call(nothing).returns(),
    samplePath: call(nothing).returns<string>(),
    /** What was open when the panel was last changed. */
    session: call(nothing).returns<Session | null>(),
    keepSession: call(session).returns(),
    /** Makes a table of each source. */
    sqlOpen: call(
      z.object({ sources: z.array(source).min(1), read: readOptions }),
    ).returns<SqlTables>(),
    ...sqlCalls,
  },
  events: {},
};

/** A path as jq spells it: `.hosts[0]."user name"`. */
export function formatPath(path: Path): string {
  const steps = path.map((step) => {
    if (typeof step === 'number') return `[${step}]`;
    return `.${/^[a-z_]\w*$/i.test(step) ? step : JSON.stringify(step)}`;
  });
  return steps.join('').replace(/^(?!\.)/, '.');
}

/** A query as jq's options and filter. A blank filter is `.`. */
export function jqArguments({ filter, args, slurp }: Query): string[] {
  const named = args.flatMap(({ name, value, json }) => [
    json ? '--argjson' : '--arg',
    name,
    value,
  ]);
  // The space keeps a filter such as `-length` from being read as options.
  return [...(slurp ? ['-s'] : []), ...named, filter.trim() ? filter.replace(/^-/, ' -') : '.'];
}

export const PACKED = /\.(?:gz|xz|zst|bz2)$/i;

/** `Sales 2024.csv.gz` is `Sales_2024`. Stdin and pasted text are `stdin`, so that one query fits both. */
export function tableNames(sources: Source[]): string[] {
  const names = new Map<string, string>();
  for (const each of sources) {
    const file = 'text' in each ? 'stdin' : each.path.replace(/^-$/, 'stdin');
    const stem = file
      .replace(/^.*[/\\]/s, '')
      .replace(PACKED, '')
      .replace(/(?<=.)\.[^.]*$/, '');
    const base = (stem.match(/[\p{L}\p{M}\p{N}_]+/gu)?.join('_') ?? 'input').replace(/^\d/, '_$&');
    let name = base;
    for (let copy = 2; names.has(name.toLowerCase()); copy++) name = `${base}_${copy}`;
    names.set(name.toLowerCase(), name);
  }
  return [...names.values()];
}
