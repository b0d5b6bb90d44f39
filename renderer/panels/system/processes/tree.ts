interface Node {
  pid: number;
  parent: number;
}

export interface Place {
  depth: number;
  /** Absent without children. */
  folded?: boolean;
}

/** Moves each row's ancestors up to it, so that a tree starts with the branch of the first row. */
export function withAncestorsRaised<Row extends Node>(rows: Row[]): Row[] {
  const byPid = new Map(rows.map((row) => [row.pid, row]));
  const raised = new Set<Row>();
  for (const row of rows) {
    for (let one: Row | undefined = row; one && !raised.has(one); one = byPid.get(one.parent)) {
      raised.add(one);
    }
  }
  return [...raised];
}

/** Each row after its parent, and none under a folded one. Siblings keep their order. */
export function asTree<Row extends Node>(rows: Row[], folded: ReadonlySet<number>) {
  const children = new Map(rows.map(({ pid }): [number, Row[]] => [pid, []]));
  const roots: Row[] = [];
  for (const row of rows) (children.get(row.parent) ?? roots).push(row);
  const seen = new Set<number>();
  const placed: (Row & { place: Place })[] = [];
  // Windows names parents that have ended, so an id that is used again can close a circle.
  for (const root of [...roots, ...rows]) {
    const stack = [{ row: root, depth: 0, hidden: false }];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const { row, depth, hidden } = next;
      if (seen.has(row.pid)) continue;
      seen.add(row.pid);
      const below = children.get(row.pid) ?? [];
      const isFolded = below.length > 0 ? folded.has(row.pid) : undefined;
      if (!hidden) placed.push({ ...row, place: { depth, folded: isFolded } });
      for (const child of below.toReversed()) {
        stack.push({ row: child, depth: depth + 1, hidden: hidden || isFolded === true });
      }
    }
  }
  return placed;
}
