import type { Hunk } from '../diff';

export interface Fact {
  label: string;
  value: string;
  tone?: 'ok' | 'warn' | 'danger';
}

/** A stretch of text. Matches alternate between two styles, so that neighbours stay apart. */
export interface Span {
  text: string;
  style?: 'match' | 'next-match' | 'changed' | 'key' | 'string' | 'number';
}

export interface ComparedLine {
  number: number;
  spans: Span[];
}

/** A row of two texts side by side, or a count of unchanged lines that are left out. */
export type ComparedRow =
  { same: boolean; before?: ComparedLine; after?: ComparedLine } | { skipped: number };

/** One part of a result as the panel draws it. */
export type Block =
  | { kind: 'facts'; title?: string; facts: Fact[] }
  /** The answer in one sentence. */
  | { kind: 'headline'; text: string; detail?: string; tone?: Fact['tone'] }
  | { kind: 'table'; title?: string; columns: string[]; rows: string[][]; total?: number }
  | { kind: 'text'; title?: string; spans: Span[] }
  | { kind: 'comparison'; rows: ComparedRow[] }
  /** A picture that was decoded, as a `data:` URL. */
  | { kind: 'picture'; url: string; label: string }
  | { kind: 'phrases'; phrases: string[] }
  | { kind: 'diff'; title?: string; hunks: Hunk[] }
  /** Highest bit first. A click on a bit writes the new number into `field`. */
  | { kind: 'bits'; bits: string; field: string }
  /** A PNG in base64. Copying the result copies the image. */
  | { kind: 'image'; png: string; label: string };

/** A tool's result, cut to what a window can show. */
export interface Report {
  /** What the command would print. It is shown when there are no blocks. */
  text: string;
  /** `text` is only the beginning. */
  cut: boolean;
  /** The result is bytes and no text, so it can be saved but not copied. */
  binary?: boolean;
  blocks?: Block[];
  notes: string[];
  /** The name to suggest when the result is saved; absent if it is not for saving. */
  fileName?: string;
  /** Files that the tool would rewrite. `stamp` stands for their old and new content. */
  edits?: { paths: string[]; stamp: string };
}

/** Input that a tool refuses, with the field that is at fault if one is. */
export interface Refusal {
  problem: string;
  field?: string;
}
