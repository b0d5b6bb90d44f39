import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Outcome, RenameRow } from '../../../contract/files';
import { UsageError } from '../../../platform/errors';
import { native } from '../../../platform/files/name-bytes';
import { realPath } from '../../../platform/files/paths';
import type { Change, MoveStep, Step } from '../../../platform/journal/steps';
import { claimNames, type Alternative, type Claim, type Proposal } from './claims';
import { missingFolders } from './targets';

export interface RenamePlan {
  rows: RenameRow[];
  change: Change;
}

export function openMoveDir(folder: string | undefined): string | undefined {
  if (folder === undefined) return undefined;
  if (!fs.statSync(native(folder), { throwIfNoEntry: false })?.isDirectory()) {
    throw new UsageError(`${folder}: not a folder`);
  }
  return realPath(folder);
}

function moveOf({ row, to, stamp, type, after }: Claim): MoveStep {
  return { kind: 'move', path: row.path, to, stamp, type, displaces: after?.stamp };
}

/** `first` makes way under a parking name. A change of case alone is a swap with itself. */
function swapOf(first: Claim, others: Claim[]): Step {
  const own = moveOf(first);
  const parking = path.join(
    path.dirname(own.path),
    `sysdeck-swap-${randomBytes(6).toString('hex')}`,
  );
  const moves = [
    { ...own, to: parking, displaces: undefined },
    ...others.map(moveOf),
    { ...own, path: parking },
  ];
  return { kind: 'swap', path: own.path, moves };
}

/** Files first, then folders from the deepest, so that every path still holds when its turn comes. */
function childrenFirst(claims: Claim[]): Claim[] {
  const depth = ({ row }: Claim) => row.path.split(path.sep).length;
  const folders = claims
    .filter(({ type }) => type === 'folder')
    .sort((a, b) => depth(b) - depth(a));
  return claims.filter(({ type }) => type !== 'folder').concat(folders);
}

/** Checks wanted moves, and puts them in an order in which each finds its new name free. */
export function planMoves(proposals: Proposal[], alternative?: Alternative): Step[] {
  const claims = childrenFirst(claimNames(proposals, alternative));
  const targets = new Set(claims.map(({ folder }) => folder));
  const steps = [...new Set([...targets].flatMap(missingFolders))].map((made): Step => ({
    kind: 'folder',
    path: made,
  }));
  const placed = new Set<Claim>();
  for (const claim of claims) {
    if (placed.has(claim)) continue;
    const earlier: Claim[] = [];
    let next = claim.after;
    for (placed.add(claim); next && !placed.has(next); next = next.after) {
      placed.add(next);
      earlier.push(next);
    }
    earlier.reverse();
    if (next === claim) steps.push(swapOf(claim, earlier));
    else for (const one of [...earlier, claim]) steps.push(moveOf(one));
  }
  return steps;
}

/** The rows of a plan as they stand after its batch. */
export function rowsAfter(rows: RenameRow[], { problems }: Outcome): RenameRow[] {
  if (problems.length === 0) return rows;
  const reasons = new Map(problems.map(({ path: file, reason }) => [file, reason]));
  return rows.map((row) =>
    reasons.has(row.path) ? { ...row, status: 'failed', note: reasons.get(row.path) } : row,
  );
}
