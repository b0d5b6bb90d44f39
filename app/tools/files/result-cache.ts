import { randomUUID } from 'node:crypto';
import type { Preview } from '../../contract/files';
import { Failure } from '../../platform/errors';

/** Enough for a second window, and for a result that is on screen while its successor is made. */
const KEPT = 4;

/** Holds the latest few results of one kind, for a panel to page through. */
export function createResultCache<T>() {
  const items = new Map<string, T>();
  return {
    put(item: T): string {
      const id = randomUUID();
      items.set(id, item);
      for (const old of [...items.keys()].slice(0, -KEPT)) items.delete(old);
      return id;
    },
    find: (id: string) => items.get(id),
    get(id: string): T {
      const item = items.get(id);
      if (item === undefined) throw new Failure('this list is out of date; refresh it');
      return item;
    },
  };
}

export function previewOf<Status extends string>(id: string, rows: { status: Status }[]) {
  const counts: Preview<Status>['counts'] = {};
  for (const { status } of rows) counts[status] = (counts[status] ?? 0) + 1;
  return { id, rows: rows.length, counts };
}
