import path from 'node:path';
import type { RenameRow } from '../../../contract/files';
import { reasonOf } from '../../../platform/errors';
import { haveSameBytes } from '../../../platform/files/compare';
import { childOf } from '../../../platform/files/paths';
import { hasStamp, lookAt, type Stamp } from '../../../platform/files/stamp';
import type { MoveStep } from '../../../platform/journal/steps';
import { createTargets, expectValidName, isFree, type TargetFolder } from './targets';

export const NUMBERED = 'numbered because the name is taken';

/** A wanted move. Its row is corrected if the move cannot be made, or only under another name. */
export interface Proposal {
  row: RenameRow;
  to: string;
  stamp: Stamp;
  type?: MoveStep['type'];
}

/** Another name for one that is taken, at the first try, the second and so on; or no more. */
export type Alternative = (name: string, tries: number) => string | undefined;

/** A move that has its new name to itself. */
export interface Claim extends Proposal {
  folder: TargetFolder<Claim>;
  name: string;
  /** The move that must free the name first, and the one that waits for this. */
  after?: Claim;
  before?: Claim;
}

function areEqual(one: string, other: string): boolean {
  try {
    const [a, b] = [lookAt(one), lookAt(other)];
    return !!a?.isFile() && !!b?.isFile() && a.size === b.size && haveSameBytes(one, other);
  } catch {
    return false;
  }
}

/** A file that stays keeps its name, so the moves that waited for it are refused in turn. */
function refuse(claim: Claim, holder: string, who: string): void {
  for (let next: Claim | undefined = claim; next?.row.status === 'rename'; next = next.before) {
    const equal = areEqual(next.row.path, holder);
    next.row.status = equal ? 'duplicate' : 'conflict';
    next.row.note = `${equal ? 'duplicate of' : 'name taken by other content:'} ${who}; both are kept`;
    [holder, who] = [next.row.path, next.row.label];
  }
}

function canFollow(claim: Claim, leaver: Claim): boolean {
  if (claim === leaver) return true;
  // Folders move after all files. Undo could not tell two hard links of one file apart.
  // NTFS's inode numbers are rounded, so for files the rest of the stamp has to agree too.
  const areLinked =
    claim.stamp.ino !== 0 &&
    (leaver.type ? claim.stamp.ino === leaver.stamp.ino : hasStamp(claim.stamp, leaver.stamp));
  return !areLinked && (leaver.type !== 'folder' || claim.type === 'folder');
}

function take(claim: Claim): boolean {
  const { folder, name } = claim;
  const key = folder.keyOf(name);
  if (folder.claimed.has(key) || folder.made.has(key)) return false;
  if (folder.existing.has(key)) {
    const leaver = folder.leaving.get(key);
    if (!leaver || !canFollow(claim, leaver)) return false;
    [claim.after, leaver.before] = [leaver, claim];
  }
  folder.claimed.set(key, claim);
  return true;
}

/** `tried` remembers where the search for each name ended, so that many clashes stay quick. */
function takeAnother(claim: Claim, alternative: Alternative, tried: Map<string, number>): boolean {
  const { folder, row, name: wanted } = claim;
  for (let tries = (tried.get(claim.to) ?? 0) + 1; ; tries++) {
    const name = alternative(wanted, tries);
    if (name === undefined) return false;
    const to = childOf(folder.path, name);
    if (to === row.path && !claim.before) {
      Object.assign(row, { status: 'unchanged', to, note: `${wanted} is taken` });
      return true;
    }
    if (!isFree(folder, name)) continue;
    try {
      expectValidName(name);
    } catch {
      return false;
    }
    tried.set(claim.to, tries);
    Object.assign(row, { to, note: NUMBERED });
    return take(Object.assign(claim, { name, to }));
  }
}

/** Gives each new name to one file, and only if it is free or the same batch frees it. */
export function claimNames(proposals: Proposal[], alternative?: Alternative): Claim[] {
  const open = createTargets<Claim>();
  const claims: Claim[] = [];
  for (const { row, to, stamp, type } of proposals) {
    try {
      const [home, name] = [open(path.dirname(row.path)), path.basename(to)];
      expectValidName(name);
      const claim = { row, to, stamp, type, name, folder: open(path.dirname(to)) };
      home.leaving.set(home.keyOf(path.basename(row.path)), claim);
      claims.push(claim);
    } catch (error) {
      Object.assign(row, { status: 'failed', note: reasonOf(error) });
    }
  }
  const tried = new Map<string, number>();
  for (const claim of claims.filter((one) => !take(one))) {
    if (alternative && takeAnother(claim, alternative, tried)) continue;
    const holder = claim.folder.claimed.get(claim.folder.keyOf(claim.name))?.row;
    refuse(claim, holder?.path ?? claim.to, holder?.label ?? claim.name);
  }
  return claims.filter(({ row }) => row.status === 'rename');
}
