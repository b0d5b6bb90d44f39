// A declaration is plain data: every `sysdeck` call loads it, and so does the palette.

/** Where a tool's input comes from. On the command line, the path `-` is stdin. */
export type Source = { text: string } | { paths: string[] } | { host: string };

interface Common {
  label: string;
  help?: string;
  /** As in `-w, --words <N>`. Without it the field is an argument of the command. */
  flag?: string;
  /** More flags for the same field. */
  aliases?: readonly string[];
  /** The name of an argument in `--help`. */
  argument?: string;
  /** Fields of different modes exclude each other. The form shows one mode at a time. */
  mode?: string;
  /** The one mode in which the form leaves it out. */
  notIn?: string;
  required?: boolean;
  commandOnly?: boolean;
  /** The form shows it only while the tool's source is a host. */
  hostOnly?: boolean;
  /** The form shows it only while that choice has that value. */
  onlyIf?: readonly [field: string, value: string];
}

interface TextField extends Common {
  kind: 'text';
  example?: string;
  placeholder?: string;
  /** An empty text is a value of its own, and not the same as none. */
  mayBeEmpty?: boolean;
  /** Hidden in the form, left out of a copied command, and read from stdin when given as `-`. */
  secret?: boolean;
  /** May have several lines, which the command reads from stdin when it is not given. */
  long?: boolean;
}

/** Several arguments; in the form, one a line. */
interface ListField extends Common {
  kind: 'list';
  example?: string;
}

export interface NumberField extends Common {
  kind: 'number';
  min: number;
  max: number;
  default?: number;
}

interface SwitchField extends Common {
  kind: 'switch';
  /** What a command-only switch is in the panel. */
  inPanel?: boolean;
}

/** One flag that takes the choice's name, or else a flag for each choice. */
export interface ChoiceField extends Common {
  kind: 'choice';
  choices: Record<string, { label: string; flag?: string; commandOnly?: boolean }>;
  default: string;
  /** Decides what the tool does, so it heads the form as a mode would. */
  leading?: boolean;
}

interface TakesFiles extends Common {
  /** Dropped files with such a name are offered to the tool. */
  drops?: RegExp;
  /** A file under samples/toolbox. */
  sample?: string;
}

export interface PathField extends TakesFiles {
  kind: 'path';
}

export interface SourceField extends TakesFiles {
  kind: 'source';
  from: readonly ('text' | 'file' | 'host')[];
  /** A flag that gives the text itself, in place of a file. */
  textFlag?: string;
  /** It takes pictures, pasted ones too. Arguments that are named as `drops` says go to it. */
  pictures?: boolean;
  /** The command takes several files. */
  many?: boolean;
  /** The command reads stdin when no file is named. */
  stdin?: boolean;
  /** Pasted text is left out of a copied command. */
  secret?: boolean;
  example?: string;
}

/** The file that the command writes instead of printing. The panel has Save for that. */
interface DestinationField extends Common {
  kind: 'destination';
}

export type Field =
  | TextField
  | ListField
  | NumberField
  | SwitchField
  | ChoiceField
  | PathField
  | SourceField
  | DestinationField;

export interface SmallTool {
  title: string;
  summary: string;
  aliases?: readonly string[];
  keywords?: readonly string[];
  fields: Record<string, Field>;
  /** For `--help`: arguments, and what they do. */
  examples: readonly (readonly [args: string, purpose: string])[];
  /** The command takes `--json`. */
  json?: boolean;
  /** Each run gives another result, in the first mode if there are several. */
  random?: boolean;
  /** The result needs the whole width, so the form stays above it. */
  wide?: boolean;
}

/** Fields as they were typed, in a form or on the command line. Nothing is checked yet. */
export type Entries = Record<string, string | string[] | boolean | Source | undefined>;

type Present<F> = F extends { kind: 'choice'; choices: infer Choices }
  ? `${keyof Choices & (string | number)}`
  : F extends { kind: infer Kind extends keyof Plain }
    ? Plain[Kind]
    : string;
type Plain = { switch: boolean; list: string[]; number: number; source: Source };
type AlwaysThere =
  { kind: 'switch' | 'list' } | { default: unknown } | { required: true; mode?: undefined };

/** What a tool's function receives, typed by the tool's declaration. */
export type Values<Tool extends SmallTool> = {
  [Name in keyof Tool['fields']]:
    Present<Tool['fields'][Name]> | (Tool['fields'][Name] extends AlwaysThere ? never : undefined);
};

export type Declarations = Record<string, SmallTool>;

export function isHost(entry: Entries[string]): entry is { host: string } {
  return typeof entry === 'object' && 'host' in entry;
}

/** Whether something was entered. A switch that is off counts as nothing. */
export function isEntered(entry: Entries[string]): boolean {
  if (typeof entry !== 'object') return Boolean(entry);
  if (Array.isArray(entry)) return entry.length > 0;
  if ('paths' in entry) return entry.paths.some(Boolean);
  return ('text' in entry ? entry.text : entry.host) !== '';
}
