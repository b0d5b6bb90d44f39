import type { Stamp } from '../files/stamp';

export interface MoveStep {
  kind: 'move';
  path: string;
  stamp: Stamp;
  to: string;
  /** Absent for a regular file. `special` is a symbolic link, a FIFO or their like. */
  type?: 'folder' | 'special';
  /** The file that had the new name until an earlier move of the same batch. */
  displaces?: Stamp;
}

/** Moves that take each other's names, done all or none. The first parks a file; the last fetches it. */
export interface SwapStep {
  kind: 'swap';
  path: string;
  moves: MoveStep[];
}

/** Copies `from` to a new file. */
export interface CopyStep {
  kind: 'copy';
  path: string;
  from: string;
  /** The bytes that must be free after it. */
  reserve: number;
}

/** Removes a file for good. Undo can only say so. */
export interface DeleteStep {
  kind: 'delete';
  path: string;
  stamp: Stamp;
}

export interface TrashStep {
  kind: 'trash';
  path: string;
  stamp: Stamp;
  /** For a duplicate, the copy that stays. */
  kept?: string;
  type?: MoveStep['type'];
  /** Absent on Windows, whose Recycle Bin does not say where a file went. */
  to?: string;
  /** The record that lets a file manager restore it; absent on macOS. */
  info?: string;
}

export interface Attributes {
  mode: number;
  uid: number;
  gid: number;
  mtimeMs: number;
}

export interface LinkStep {
  kind: 'link';
  path: string;
  stamp: Stamp;
  kept: string;
  symbolic: boolean;
  /** The BLAKE3 of the content, and what undo gives back to the copy. */
  digest: string;
  attributes: Attributes;
}

export interface WriteStep {
  kind: 'write';
  path: string;
  /** The BLAKE3 of the old content; absent for a new file. */
  before?: string;
  after: string;
  /** The files that went into it. Once one of them is gone, undo spares the new content. */
  sources?: string[];
}

/** Gives its name to a new file, which was finished under a temporary one before the batch. */
export interface CreateStep {
  kind: 'create';
  path: string;
  temporary: string;
  stamp: Stamp;
  /** What it was made from. Once that is gone, undo spares the new file. */
  source?: string;
}

/** Makes a folder, whose parent exists. Undo removes it if it is empty. */
export interface FolderStep {
  kind: 'folder';
  path: string;
}

/** What has a name: a symbolic link, or a file, known by the BLAKE3 of its content. */
export type Occupant = { link: string } | { digest: string; attributes: Attributes };

/** Puts a link to `from`, or a copy of it, in the place of a link, a file or nothing. */
export interface ReplaceStep {
  kind: 'replace';
  path: string;
  before?: Occupant;
  after: Occupant;
  from: string;
  /** What `from` must hold by then. */
  digest?: string;
}

export interface Access {
  uid: number;
  gid: number;
  mode: number;
  /** Extended attributes in hex, by name. */
  xattrs: Record<string, string>;
}

export interface AccessStep {
  kind: 'access';
  path: string;
  before: Access;
  after: Access;
}

export type Step =
  | ReplaceStep
  | AccessStep
  | MoveStep
  | SwapStep
  | CopyStep
  | DeleteStep
  | TrashStep
  | LinkStep
  | WriteStep
  | CreateStep
  | FolderStep;

/** Gives a write step its content. It is made when the step runs, so that plans stay small. */
export type MakeContent = (
  old: Buffer | undefined,
  step: WriteStep,
) => Promise<Buffer | undefined> | Buffer | undefined;

/** What a job wants done. Every change to users' files is one of these, run as a batch. */
export interface Change {
  /** The command whose `--undo` takes it back. */
  tool: string;
  title: string;
  /** The batch of the same job that these steps become a part of. */
  continues?: string;
  steps: Step[];
  /** Whether the steps after one that fails are left out. */
  stopAtFailure?: boolean;
}

/** The names that a step may use. They follow from its batch, so undo can clear up after a kill. */
export interface Scratch {
  /** A name for a file in the making, beside the one that it will become. */
  temporary: string;
  /** Where the batch keeps this step's old content. */
  backup: string;
}

/** `untouched` is a step that never ran, or is undone already. */
export type Undone = 'restored' | 'untouched';

/** The files that a step counts for. A folder that is made for them is not one. */
export function filesOf(step: Step): string[] {
  if (step.kind === 'swap') return step.moves.slice(0, -1).map(({ path }) => path);
  return step.kind === 'folder' ? [] : [step.path];
}

export function countFiles(steps: Step[]): number {
  // A change of access often goes with another step on the same file.
  const others = steps.flatMap((step) => (step.kind === 'access' ? [] : filesOf(step)));
  const accessOnly = new Set(steps.flatMap((step) => (step.kind === 'access' ? step.path : [])));
  if (accessOnly.size > 0) for (const file of others) accessOnly.delete(file);
  return others.length + accessOnly.size;
}

/** What steps do to names, in their order. A swap goes by way of its parking name. */
export function movesOf(steps: Step[]): MoveStep[] {
  return steps.flatMap((step) =>
    step.kind === 'swap' ? step.moves : step.kind === 'move' ? step : [],
  );
}
