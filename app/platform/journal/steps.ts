import type { Stamp } from '../files/stamp';

export interface MoveStep {
  kind: 'move';
  path: string;
  stamp: Stamp;
  to: string;
}

export interface TrashStep {
  kind: 'trash';
  path: string;
  stamp: Stamp;
  /** For a duplicate, the copy that stays. */
  kept?: string;
  to: string;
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

export type Step = MoveStep | TrashStep | LinkStep | WriteStep | CreateStep | FolderStep;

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
  steps: Step[];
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
