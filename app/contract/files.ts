import { z } from 'zod';
import { call, nothing } from './define';
import type { Hunk } from './diff';
import { nameMethod } from './rename';
import { trackOptions, type TrackRow } from './tracks';

// A byte of a file name that is not UTF-8 travels as a lone surrogate, U+DC80 to U+DCFF.
const paths = z.array(z.string().min(1)).min(1);
/** A panel raises this to have the disk read again. */
const revision = z.number().optional();
const held = z.object({ id: z.string() });
const page = held.extend({ offset: z.int().min(0), count: z.int().min(1).max(1000) });

/** Which rows of a preview take part: all or none, but for the paths in `except`. */
const ticks = z.object({ all: z.boolean(), except: z.array(z.string()) });
export type Ticks = z.infer<typeof ticks>;

export function isTicked(
  { all, except }: Ticks = { all: true, except: [] },
): (path: string) => boolean {
  const exceptions = new Set(except);
  return (path) => all !== exceptions.has(path);
}

/** Paths that the caller works on. The outcome says where they are afterwards. */
const following = held.extend({ follow: z.array(z.string()).optional() });

export interface Problem {
  path: string;
  reason: string;
}

/** A list that stays in the engine. Its `id` fetches rows, and applies what they describe. */
export interface Preview<Status extends string> {
  id: string;
  rows: number;
  counts: Partial<Record<Status, number>>;
}

const sumAlgorithm = z.enum([
  'sha256',
  'sha512',
  'blake3',
  'blake2b',
  'sha384',
  'sha224',
  'sha1',
  'md5',
]);
export type SumAlgorithm = z.infer<typeof sumAlgorithm>;
export const algorithm = z.enum(['fgtk', ...sumAlgorithm.options]);
export type Algorithm = z.infer<typeof algorithm>;

const naming = z.discriminatedUnion('style', [
  z.object({ style: z.enum(['insert', 'replace']) }),
  z.object({ style: z.literal('tag'), length: z.int() }),
  z.object({ style: z.literal('template'), template: z.string() }),
]);
export type Naming = z.infer<typeof naming>;

const renameRequest = z.object({
  paths,
  recursive: z.boolean(),
  algorithm,
  naming,
  wholeExt: z.boolean().optional(),
  moveDir: z.string().optional(),
  ticks: ticks.optional(),
});
export type RenameRequest = z.infer<typeof renameRequest>;

export interface RenameRow {
  path: string;
  /** The path from the folder that was given, or the name alone. */
  label: string;
  status:
    | ('rename' | 'unchanged' | 'duplicate' | 'conflict' | 'skipped' | 'failed' | 'unticked')
    | ('match' | 'mismatch' | 'unhashed');
  folder?: boolean;
  hash?: string;
  to?: string;
  note?: string;
}

const dupeChoice = z.object({
  keep: z.enum(['oldest', 'newest', 'shortest', 'first']),
  /** Paths that are kept (true) or not (false), whatever the rule says. */
  byHand: z.record(z.string(), z.boolean()),
  action: z.enum(['trash', 'hardlink', 'symlink']),
  /** By the sets' digests. Every copy of an unticked set stays. */
  ticks: ticks.optional(),
});
export type DupeChoice = z.infer<typeof dupeChoice>;

interface DupeCopy {
  status: 'keep' | 'remove';
  path: string;
  /** The other names of the same file. */
  links: string[];
  modified: number;
  /** Whether no other copy of its set is kept. */
  last: boolean;
}
export type DupeRow =
  DupeCopy | { status: 'set'; digest: string; name: string; size: number; copies: number };

export interface UsageItem {
  name: string;
  path: string;
  size: number;
  /** The latest change within, in ms since 1970; 0 where unknown. */
  modified: number;
  /** Set for a folder: the number that zooms into it. */
  folder?: number;
  /** The largest parts of a folder. What they leave of its size is in smaller ones. */
  parts?: UsageItem[];
}

export interface UsageView {
  /** From the scanned folder down to the one in view. */
  trail: { name: string; folder: number }[];
  top: UsageItem;
  files: number;
  largest: UsageItem[];
  recentFiles: UsageItem[];
  recentFolders: UsageItem[];
}

export interface TaggedFile {
  path: string;
  modified: number;
  tags: string[];
}

const sumRequest = z.discriminatedUnion('mode', [
  z.object({ mode: z.literal('compute'), paths, algorithm: sumAlgorithm }),
  z.object({ mode: z.literal('expect'), paths, digest: z.string() }),
  z.object({ mode: z.literal('verify'), list: z.string(), algorithm: sumAlgorithm.optional() }),
]);
export type SumRequest = z.infer<typeof sumRequest>;

export interface SumRow {
  path: string;
  label: string;
  status: 'computed' | 'match' | 'mismatch' | 'missing' | 'failed';
  algorithm?: SumAlgorithm;
  digest?: string;
  note?: string;
}

const conversion = z.object({
  kind: z.literal('convert'),
  /** Detected where absent. */
  from: z.string().optional(),
  /** Kept where absent. */
  to: z.string().optional(),
  lineEnds: z.enum(['keep', 'lf', 'crlf']),
  trim: z.boolean(),
  replaceBroken: z.boolean().optional(),
  /** Spreads each line that is JSON over several. */
  indentJson: z.boolean().optional(),
});
export type Conversion = z.infer<typeof conversion>;

const substitution = z.object({
  kind: z.literal('replace'),
  pairs: z.array(z.object({ regex: z.string(), replacement: z.string() })),
  ignoreCase: z.boolean(),
  /** Matches against the whole file rather than line by line. */
  multiline: z.boolean(),
  iterations: z.int().min(1).optional(),
  from: z.string().optional(),
  to: z.string().optional(),
});
export type Substitution = z.infer<typeof substitution>;

const recipe = z.discriminatedUnion('kind', [conversion, substitution]);
export type Recipe = z.infer<typeof recipe>;

export interface RewriteRow {
  path: string;
  label: string;
  /** The file that is changed, if `path` is a link to it. */
  target?: string;
  status: 'change' | 'unticked' | 'unchanged' | 'skipped' | 'failed';
  note?: string;
}

export interface TextFacts {
  encoding: string;
  /** A code page leaves no mark in a file, so its name is a guess. */
  guessed: boolean;
  bom: boolean;
  lineEnds: { lf: number; crlf: number; cr: number };
  finalNewline: boolean;
  trailingSpaceLines: number;
  brokenBytes: number;
  invisible: { code: string; name: string; count: number; firstLine: number }[];
}

export interface TextPreview {
  facts: TextFacts;
  /** The first lines, with their line ends. */
  lines: string[];
  linesAfter?: string[];
  /** Whether lines or hunks were left out. */
  more: boolean;
  hunks: Hunk[];
  /** What the file would become; absent if the recipe is refused. */
  after?: TextFacts;
  refusal?: string;
}

export interface BatchSummary {
  id: string;
  tool: string;
  title: string;
  /** ISO 8601. */
  time: string;
  /** The folder that holds all that it touched. */
  folder: string;
  files: number;
  state: 'unfinished' | 'applied' | 'partly undone' | 'undone';
}

export interface Outcome {
  /** The batch's id; absent if there was nothing to do. */
  batch?: string;
  done: number;
  problems: Problem[];
  /** Where the paths in `follow` are now. */
  paths?: string[];
}

export const filesContract = {
  name: 'files',
  calls: {
    planRename: call(renameRequest.extend({ check: z.boolean(), revision })).returns<
      Preview<RenameRow['status']>
    >(),
    planNames: call(
      z.object({ paths, method: nameMethod, ticks: ticks.optional(), revision }),
    ).returns<Preview<RenameRow['status']>>(),
    /** With `status`, only the rows that have it are counted. */
    renameRows: call(page.extend({ status: z.string().optional() })).returns<RenameRow[]>(),

    findDupes: call(z.object({ paths, minSize: z.int().min(0), revision })).returns<{
      id: string;
      files: number;
      problems: Problem[];
    }>(),
    planDupes: call(held.extend({ choice: dupeChoice })).returns<
      Preview<DupeRow['status']> & { bytes: number }
    >(),
    dupeRows: call(page).returns<DupeRow[]>(),

    /** Scans a folder, or reads a file of saved `du -b` output; with `orParent`, a file's folder. */
    scanUsage: call(
      z.object({
        path: z.string(),
        apparent: z.boolean(),
        oneFileSystem: z.boolean(),
        orParent: z.boolean().optional(),
        revision,
      }),
    ).returns<{ id: string; saved: boolean; problems: Problem[] }>(),
    /** `near` is a folder's path, which wins if the scan has it. */
    viewUsage: call(
      held.extend({ folder: z.int().min(0), near: z.string().optional() }),
    ).returns<UsageView>(),
    /** Shows a file or folder in the system's file manager. */
    reveal: call(z.object({ path: z.string() })).returns(),
    trash: call(z.object({ path: z.string() })).returns<Outcome>(),

    scanTags: call(z.object({ paths, revision })).returns<{
      id: string;
      tags: [tag: string, count: number][];
      problems: Problem[];
    }>(),
    findTagged: call(held.extend({ query: z.string() })).returns<{ id: string; rows: number }>(),
    taggedRows: call(page).returns<TaggedFile[]>(),

    /** `bytes` go to the target, and `free` are left there. */
    planTracks: call(
      z.object({ paths, options: trackOptions, ticks: ticks.optional(), revision }),
    ).returns<Preview<TrackRow['status']> & { bytes: number; free?: number }>(),
    trackRows: call(page).returns<TrackRow[]>(),

    checksums: call(z.object({ request: sumRequest, revision })).returns<
      Preview<SumRow['status']> & { unreadLines: number[] }
    >(),
    sumRows: call(page).returns<SumRow[]>(),
    saveSums: call(
      held.extend({ file: z.string(), bsd: z.boolean(), ticks: ticks.optional() }),
    ).returns<Outcome>(),

    planRewrite: call(z.object({ paths, recipe, ticks: ticks.optional(), revision })).returns<
      Preview<RewriteRow['status']>
    >(),
    rewriteRows: call(page).returns<RewriteRow[]>(),
    previewText: call(z.object({ path: z.string(), recipe, revision })).returns<TextPreview>(),

    /** Carries out a preview. Cancelling stops it after the file at hand. */
    apply: call(following).returns<Outcome>(),
    history: call(z.object({ revision })).returns<BatchSummary[]>(),
    undo: call(following).returns<Outcome>(),
    /** Drops a batch from the history, with the old content that it keeps. */
    forget: call(held).returns(),
    /** A new folder of files to try things on. */
    copySamples: call(nothing).returns<string>(),
  },
  events: {},
};
