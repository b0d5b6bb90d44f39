import path from 'node:path';
import { isTicked, type DupeChoice, type DupeRow } from '../../../contract/files';
import { sizeOf, type Copy } from './find';

/** The copy with the lowest rank is kept; of equals, the one found first. */
const RANKS: Record<DupeChoice['keep'], (copy: Copy) => number> = {
  oldest: ({ stamp }) => stamp.mtimeMs,
  newest: ({ stamp }) => -stamp.mtimeMs,
  shortest: (copy) => copy.path.length,
  first: ({ order }) => order,
};

export interface Verdict {
  set: Copy[];
  /** The copy that the others are compared with, and linked to. */
  keeper: Copy;
  removed: Copy[];
}

/** Decides each set by the rule and the choices made by hand. One copy stays whatever they say. */
export function choose(
  sets: Copy[][],
  { keep, byHand, ticks }: Omit<DupeChoice, 'action'>,
): Verdict[] {
  const ticked = isTicked(ticks);
  const rank = RANKS[keep];
  const best = (copies: Copy[]) => copies.reduce((a, b) => (rank(b) < rank(a) ? b : a));
  return sets.map((set) => {
    const favourite = best(set);
    if (!ticked(favourite.digest)) return { set, keeper: favourite, removed: [] };
    const kept = new Set(set.filter((copy) => byHand[copy.path] ?? copy === favourite));
    const keeper = kept.size > 0 ? best([...kept]) : favourite;
    return { set, keeper, removed: set.filter((copy) => copy !== keeper && !kept.has(copy)) };
  });
}

export function bytesToFree(verdicts: Verdict[]): number {
  return verdicts.reduce((sum, { set, removed }) => sum + sizeOf(set) * removed.length, 0);
}

export function rowsOf(verdicts: Verdict[]): DupeRow[] {
  return verdicts.flatMap(({ set, keeper, removed }): DupeRow[] => {
    const going = new Set(removed);
    const copies = set.map((copy) => ({
      status: going.has(copy) ? ('remove' as const) : ('keep' as const),
      path: copy.path,
      links: copy.links,
      modified: copy.stamp.mtimeMs,
      last: copy === keeper && removed.length === set.length - 1,
    }));
    const name = path.basename(keeper.path);
    return [
      { status: 'set', digest: keeper.digest, name, size: sizeOf(set), copies: set.length },
      ...copies,
    ];
  });
}
