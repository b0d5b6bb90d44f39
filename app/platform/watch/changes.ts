import type { Change, ChangeKind } from '../../contract/rule-kinds';

/** What is known of a file or folder. Times are in epoch milliseconds. */
export interface Entry {
  inode: number;
  size: number;
  modified: number;
  /** 0 where the file system does not say. */
  born: number;
  /** The time of the last change of any kind, which no program can set. */
  changed: number;
  /** A hash of the mode, the owner and the number of links. */
  attributes: number;
  /** Counts the writes that kept the size and `modified`. */
  rewrites: number;
  /** Of the content, after such a write. */
  digest?: string;
  /** Present for a folder. */
  children?: Map<string, Entry>;
}

/** A path before and after a burst of events. */
export interface Difference {
  before: Entry | undefined;
  after: Entry | undefined;
}

export function sameContent(a: Entry | undefined, b: Entry | undefined): boolean {
  if (!a || !b) return a === b;
  if (a.children || b.children) return Boolean(a.children && b.children);
  return (
    a.inode === b.inode &&
    a.size === b.size &&
    a.modified === b.modified &&
    a.rewrites === b.rewrites
  );
}

/** An inode's number is used again after a deletion, so it is not enough alone. */
function identityOf({ inode, born, modified }: Entry): string {
  return `${inode}:${born || modified}`;
}

/** What a burst comes to in the end, so that a save by way of other files is one write. */
export function netChanges(differences: Map<string, Difference>): Change[] {
  const real = [...differences].filter(([, { before, after }]) => !sameContent(before, after));
  const gone = new Map<string, string>();
  for (const [path, { before, after }] of real) {
    if (before && !after) gone.set(identityOf(before), path);
  }
  const changes = real.map(([path, { before, after }]): Change => {
    const from = after && gone.get(identityOf(after));
    const kind = !after ? 'delete' : before ? 'write' : from ? 'rename' : 'create';
    return {
      kind,
      path,
      ...(from && { from }),
      ...((after ?? before)?.children && { folder: true }),
    };
  });
  const moved = new Set(changes.map(({ from }) => from));
  return changes.filter(({ kind, path }) => kind !== 'delete' || !moved.has(path));
}

/** A new file has been written too, and a write by renaming is a rename too. */
export function isOfKind(change: Change, kinds: readonly ChangeKind[]): boolean {
  if (kinds.includes(change.kind)) return true;
  if (change.kind === 'create') return !change.folder && kinds.includes('write');
  return change.from !== undefined && kinds.includes('rename');
}
