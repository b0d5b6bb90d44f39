import fs from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { Failure } from '../errors';
import { changedSincePlan } from '../files/stamp';
import { readXattrs, setXattr } from '../files/xattrs';
import type { Access, AccessStep, Undone } from './steps';

/** The file as it is now, with only those extended attributes that the step knows of. */
function accessNow({ path: file, before, after }: AccessStep): Access {
  const stats = fs.lstatSync(file);
  if (stats.isSymbolicLink()) throw new Failure('it has become a symbolic link');
  const names = Object.keys({ ...before.xattrs, ...after.xattrs });
  const all = (names.length > 0 && readXattrs([file])?.get(file)) || {};
  const xattrs = Object.fromEntries(Object.entries(all).filter(([name]) => names.includes(name)));
  return { uid: stats.uid, gid: stats.gid, mode: stats.mode & 0o7777, xattrs };
}

/** A new owner clears capabilities and the setuid bit, and an ACL changes the mode, hence the order. */
function apply(step: AccessStep, wanted: Access): void {
  const now = accessNow(step);
  for (const name of Object.keys(now.xattrs)) {
    if (!(name in wanted.xattrs)) setXattr(step.path, name, undefined);
  }
  if (now.uid !== wanted.uid || now.gid !== wanted.gid) {
    fs.chownSync(step.path, wanted.uid, wanted.gid);
  }
  for (const [name, hex] of Object.entries(wanted.xattrs)) setXattr(step.path, name, hex);
  fs.chmodSync(step.path, wanted.mode);
}

export function setAccess(step: AccessStep): void {
  if (!isDeepStrictEqual(accessNow(step), step.before)) throw changedSincePlan();
  try {
    apply(step, step.after);
  } catch (error) {
    if (!isDeepStrictEqual(accessNow(step), step.before)) apply(step, step.before);
    throw error;
  }
}

export function undoAccess(step: AccessStep, knownToHaveRun: boolean): Undone {
  // After a kill, a step that would have made this file may not have run.
  if (!knownToHaveRun && !fs.lstatSync(step.path, { throwIfNoEntry: false })) return 'untouched';
  const now = accessNow(step);
  if (isDeepStrictEqual(now, step.before)) return 'untouched';
  if (knownToHaveRun && !isDeepStrictEqual(now, step.after)) {
    throw new Failure('its owner or permissions were changed since, so they stay');
  }
  apply(step, step.before);
  return 'restored';
}
