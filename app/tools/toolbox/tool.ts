import type { Progress } from '../../contract/define';
import type { Declared, ToolName } from '../../contract/small-tools';
import type { Values } from '../../contract/small-tools/declare';
import type { Block, Fact } from '../../contract/small-tools/report';
import { Failure } from '../../platform/errors';
import type { Edit } from './edits';

type Chunk = string | Uint8Array;
/** All at once, or piece by piece where there may be no end to it. */
export type Output = Chunk | Iterable<Chunk> | AsyncIterable<Chunk>;

/** What a tool's function gives. The command and the panel each take what they need of it. */
export interface Outcome {
  /** What the command prints, and the panel copies. */
  output: Output;
  /** How the panel draws the result, if not as the output. Only the panel pays for it. */
  view?: () => Block[] | Promise<Block[]>;
  /** The output is bytes and no text. */
  binary?: boolean;
  /** The result in a line, for the start page. By default the output's first line. */
  gist?: string;
  /** What `--json` prints. */
  data?: unknown;
  /** For stderr, and above the result in the panel. */
  notes?: string[];
  /** For stderr only, where the view already says it. */
  summary?: string;
  status?: number;
  /** Makes the result something to save. */
  file?: {
    name: string;
    /** The content for a path, where it is not the output. */
    render?: (path: string) => Promise<Chunk>;
    /** Only its owner may read the file, and it never replaces another. */
    secret?: boolean;
  };
  /** Files as the tool would leave them. */
  edits?: Edit[];
  /** The command makes the edits. The panel always shows them first. */
  rewrite?: boolean;
}

export interface ToolContext {
  signal?: AbortSignal;
  progress?: (progress: Progress) => void;
}

export type ValuesOf<Name extends ToolName> = Values<Declared[Name]>;

export type ToolFunction<Name extends ToolName> = (
  values: ValuesOf<Name>,
  context: ToolContext,
) => Outcome | Promise<Outcome>;

/** Something wrong in one field. The message never repeats a secret. */
export class FieldError extends Failure {
  constructor(
    readonly field: string,
    message: string,
    exitCode = 2,
  ) {
    super(message, exitCode);
  }
}

export function chunksOf(output: Output): Iterable<Chunk> | AsyncIterable<Chunk> {
  return typeof output === 'string' || output instanceof Uint8Array ? [output] : output;
}

export function asLines(lines: string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}

/** Lines of `label: value`, the values in one column. */
export function asAligned(facts: Fact[]): string {
  const width = Math.max(...facts.map(({ label }) => label.length)) + 1;
  return asLines(facts.map(({ label, value }) => `${`${label}:`.padEnd(width)} ${value}`));
}

/** "1 line", "2,000 lines". */
export function counted(count: number | bigint, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${Number(count) === 1 ? one : many}`;
}

/** Text from a file or a server with its control characters shown, so a terminal obeys none. */
export function visible(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}
