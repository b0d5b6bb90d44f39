import { posix } from 'node:path';
import type { Problem } from '../../../contract/files';
import { Failure } from '../../../platform/errors';
import { decodeText, readLimited } from '../../../platform/text/decode';
import { fromBytes } from '../../../platform/files/name-bytes';
import { addFolder, sumUp, type Tree } from './tree';

const MAX_BYTES = 256 * 2 ** 20;
/** The size, the time if `du --time` made it, and the path. Pasting may turn tabs into spaces. */
const LINE = /^\s*(\d+)(?:\t|\s+(?!.*\t.))(?:(\d{4}-\d\d-\d\d \d\d:\d\d)\s+)?(.+)$/s;
const ROUNDED = /^\s*\d+([.,]\d+)?[KMGTP]\s/m;

interface Entry {
  /** Absent for a folder that only the paths below it speak of. */
  size?: number;
  modified: number;
  children: Map<string, Entry>;
}

const newEntry = (): Entry => ({ modified: 0, children: new Map() });

function parseEntries(text: string, name: string, problems: Problem[]): Entry {
  if (ROUNDED.test(text)) throw new Failure(`${name}: its sizes are rounded; save it with du -ab`);
  const root = newEntry();
  // `du -0` ends each record with a NUL, so that names may hold newlines.
  const lines = text.split(text.includes('\0') ? '\0' : /\r\n?|\n/).filter((line) => line.trim());
  // `du -c` adds this line.
  if (lines.length > 1 && /^\d+\s+total\s*$/.test(lines.at(-1) ?? '')) lines.pop();
  for (const line of lines) {
    const [, size, time, path] = LINE.exec(line.replace(/\t$/, '')) ?? [];
    if (path === undefined) {
      // What stands above the first entry is a title.
      const reason = `not a line of du -b, so left out: ${line.slice(0, 80)}`;
      if (root.children.size > 0 || /^\d/.test(line)) problems.push({ path: name, reason });
      continue;
    }
    let entry = root;
    const parts = path.split('/').filter(Boolean);
    for (const part of path.startsWith('/') ? ['/', ...parts] : parts) {
      const child = entry.children.get(part) ?? newEntry();
      entry.children.set(part, child);
      entry = child;
    }
    entry.size = Number(size);
    entry.modified = (time && Date.parse(time)) || 0;
  }
  if (root.children.size === 0) throw new Failure(`${name}: neither a folder nor output of du -b`);
  return root;
}

async function readRecords(file: string): Promise<string> {
  const bytes = await readLimited(file, MAX_BYTES);
  // The NULs of `du -0` would pass for binary data. In UTF-16 a NUL follows the first digit.
  const hasNulRecords = bytes.at(-1) === 0 && /^\d+\t/.test(bytes.toString('latin1', 0, 32));
  return hasNulRecords ? fromBytes(bytes) : (await decodeText(bytes, file)).text;
}

function totalOf(entry: Entry): number {
  return (entry.size ??= [...entry.children.values()].reduce((sum, one) => sum + totalOf(one), 0));
}

/** Reads saved output of `du -b` or `du -ab`, from stdin for `-`. What has nothing below it is a file. */
export async function readSaved(file: string): Promise<Tree> {
  const text = await readRecords(file);
  const tree: Tree = { folders: [], problems: [] };
  let top = parseEntries(text, file, tree.problems);
  let topPath = '';
  while (top.size === undefined && top.children.size === 1) {
    for (const [name, only] of top.children) [topPath, top] = [posix.join(topPath, name), only];
  }
  const queue = [{ entry: top, name: topPath || '.', path: topPath || '.', parent: -1 }];
  for (const [index, { entry, ...place }] of queue.entries()) {
    const children = [...entry.children];
    const within = children.reduce((sum, [, child]) => sum + totalOf(child), 0);
    const size = Math.max(totalOf(entry) - within, 0);
    const leaves = children.filter(([, child]) => child.children.size === 0);
    addFolder(tree.folders, { ...place, size, modified: entry.modified }).files = {
      names: leaves.map(([name]) => (name === '/' ? '' : name)).join('/'),
      sizes: Float64Array.from(leaves, ([, leaf]) => totalOf(leaf)),
      times: Float64Array.from(leaves, ([, leaf]) => leaf.modified),
      separator: '/',
    };
    for (const [name, child] of children) {
      const path = `${place.path.replace(/\/$/, '')}/${name}`;
      if (child.children.size > 0) queue.push({ entry: child, name, path, parent: index });
    }
  }
  sumUp(tree.folders);
  return tree;
}
