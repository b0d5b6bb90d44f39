// The freedesktop.org trash on Linux and the BSDs, ~/.Trash on macOS, and Windows' Recycle Bin.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Failure, reasonOf } from '../errors';
import { fromBytes, native, toBytes } from '../files/name-bytes';
import { isWithin } from '../files/paths';
import { expectStamp, lookAt, stampOf } from '../files/stamp';
import { localTime } from '../text/local-time';
import { removeIfPresent } from './copy';
import { move, typeOf, undoMove } from './move';
import type { DeleteStep, Scratch, TrashStep, Undone } from './steps';
import { expectSameAsKept } from './kept-copy';

/** Leaves room in a name of 255 bytes for the random part, the extension and `.trashinfo`. */
const MAX_STEM_BYTES = 180;
const MAX_EXTENSION = 12;

function deviceOf(file: string): number {
  return fs.statSync(native(file), { throwIfNoEntry: false })?.dev ?? deviceOf(path.dirname(file));
}

/** The user's trash at the top of the file's volume, if it is theirs or can be made. */
function volumeTrash(file: string): string | undefined {
  let top = path.dirname(file);
  const device = deviceOf(top);
  while (top !== path.dirname(top) && deviceOf(path.dirname(top)) === device) {
    top = path.dirname(top);
  }
  const uid = process.getuid?.();
  const trash = path.join(top, `.Trash-${uid ?? 0}`);
  try {
    const existing = lookAt(trash);
    if (existing) return existing.isDirectory() && existing.uid === uid ? trash : undefined;
    fs.accessSync(native(top), fs.constants.W_OK);
    return trash;
  } catch {
    return undefined;
  }
}

function homeTrash(): string {
  if (process.platform === 'darwin') return path.join(os.homedir(), '.Trash');
  return path.resolve(
    process.env.XDG_DATA_HOME || path.join(os.homedir(), '.local/share'),
    'Trash',
  );
}

/** Whether a move to the trash in the home folder makes room on this folder's disk. */
export function trashMakesRoom(folder: string): boolean {
  return process.platform !== 'win32' && deviceOf(homeTrash()) !== deviceOf(folder);
}

/**
 * Where a file will lie in the trash. Its name there is unique, so it can be journalled first.
 * `atHome` passes over the trash of the file's own volume.
 */
export function placeInTrash(file: string, atHome = false): Pick<TrashStep, 'to' | 'info'> {
  if (process.platform === 'win32') {
    if (file.startsWith('\\\\')) throw new Failure('a network share has no Recycle Bin');
    return {};
  }
  const { name: stem, ext } = path.parse(file);
  const short = fromBytes(toBytes(stem).subarray(0, MAX_STEM_BYTES)).replace(/\p{Cs}/gu, '_');
  const name = `${short}.${randomBytes(6).toString('hex')}${ext.slice(0, MAX_EXTENSION)}`;
  const home = homeTrash();
  if (process.platform === 'darwin') return { to: path.join(home, name) };
  const trash =
    atHome || deviceOf(home) === deviceOf(path.dirname(file)) ? home : (volumeTrash(file) ?? home);
  return {
    to: path.join(trash, 'files', name),
    info: path.join(trash, 'info', `${name}.trashinfo`),
  };
}

/** The step that moves a file, as it is now, to the trash. */
export function planTrash(file: string, atHome = false): TrashStep {
  const stats = fs.lstatSync(native(file));
  const place = placeInTrash(file, atHome);
  if (place.to && isWithin(file, place.to)) throw new Failure('it holds the trash');
  return { kind: 'trash', path: file, stamp: stampOf(stats), type: typeOf(stats), ...place };
}

function describeDeletion(file: string): string {
  const escaped = toBytes(file)
    .toString('latin1')
    .replace(
      /[^\w/.~-]/g,
      (byte) => `%${Buffer.from(byte, 'latin1').toString('hex').toUpperCase()}`,
    );
  return `[Trash Info]\nPath=${escaped}\nDeletionDate=${localTime(Date.now())}\n`;
}

function writeInfo(info: string, file: string): void {
  try {
    fs.writeFileSync(native(info), describeDeletion(file), { flag: 'wx' });
  } catch (error) {
    throw new Failure(`not moved to ${path.dirname(path.dirname(info))}: ${reasonOf(error)}`);
  }
}

async function recycle({ path: file, stamp }: TrashStep): Promise<void> {
  expectStamp(file, stamp);
  const { default: toRecycleBin } = await import('trash');
  await toRecycleBin(file, { glob: false });
  if (lookAt(file)) throw new Failure('the Recycle Bin did not take it');
}

export async function trash(step: TrashStep, scratch: Scratch): Promise<void> {
  if (step.kept) expectSameAsKept(step, step.kept);
  const { to } = step;
  if (to === undefined) return recycle(step);
  for (const file of [to, step.info]) {
    if (file) fs.mkdirSync(native(path.dirname(file)), { recursive: true, mode: 0o700 });
  }
  try {
    if (step.info) writeInfo(step.info, step.path);
    await move({ ...step, to }, scratch);
  } catch (error) {
    if (step.info) removeIfPresent(step.info);
    throw error;
  }
  // One file that is seen through two mounts passes for two until it goes.
  if (step.kept && !lookAt(step.kept)) {
    await undoTrash(step, scratch);
    throw new Failure(`it is the same file as ${step.kept}`);
  }
}

export async function undoTrash(step: TrashStep, scratch: Scratch): Promise<Undone> {
  const { to } = step;
  if (to === undefined) {
    if (lookAt(step.path)) return 'untouched';
    throw new Failure('it is in the Recycle Bin; restore it from there');
  }
  if (!lookAt(to) && !lookAt(step.path)) {
    const hint = step.kept ? `; ${step.kept} had the same content` : '';
    throw new Failure(`it is no longer in the trash${hint}`);
  }
  const undone = await undoMove({ ...step, to }, scratch, true);
  if (step.info) removeIfPresent(step.info);
  return undone;
}

export function deleteFile({ path: file, stamp }: DeleteStep): void {
  expectStamp(file, stamp);
  fs.unlinkSync(native(file));
}

export function undoDelete({ path: file }: DeleteStep): Undone {
  if (lookAt(file)) return 'untouched';
  throw new Failure('it was deleted for good');
}
