import type { UsageItem, UsageView } from '../../../contract/files';
import { Failure } from '../../../platform/errors';
import { childOf } from '../../../platform/files/paths';
import type { Folder, Tree } from './tree';

const LISTED = 100;
const MAP_LEVELS = 3;
/** A part smaller than this share of the map would be a few pixels. */
const SMALLEST_SHARE = 1 / 1500;

function folderAt({ folders }: Tree, index: number): Folder {
  const folder = folders[index];
  if (!folder) throw new Failure('that folder is not in this scan');
  return folder;
}

function folderItem(tree: Tree, index: number): UsageItem {
  const { name, path, size, modified } = folderAt(tree, index);
  return { name, path, size, modified, folder: index };
}

/** The folder's own files whose size or time is at least `least`. */
function filesFrom({ files, path }: Folder, column: 'sizes' | 'times', least: number): UsageItem[] {
  const items: UsageItem[] = [];
  let names: string[] | undefined;
  files[column].forEach((value, index) => {
    if (value < least) return;
    const name = (names ??= files.names.split('/'))[index] ?? '';
    const [size = 0, modified = 0] = [files.sizes[index], files.times[index]];
    items.push({ name, path: childOf(path, name, files.separator), size, modified });
  });
  return items;
}

/** The indexes of a folder and all below it. */
function subtree(tree: Tree, index: number): number[] {
  const indexes = [index];
  for (const at of indexes) for (const child of folderAt(tree, at).children) indexes.push(child);
  return indexes;
}

/** The largest or the latest files at any depth. Only those that can still place are named. */
export function topFiles(tree: Tree, index: number, by: 'size' | 'modified', count: number) {
  let leaders: UsageItem[] = [];
  let least = 1;
  const trim = () => leaders.sort((a, b) => b[by] - a[by]).slice(0, count);
  for (const at of subtree(tree, index)) {
    const column = by === 'size' ? 'sizes' : 'times';
    for (const item of filesFrom(folderAt(tree, at), column, least)) leaders.push(item);
    if (leaders.length < count * 2) continue;
    leaders = trim();
    least = leaders.at(-1)?.[by] ?? least;
  }
  return trim();
}

/** A folder's subfolders, the one with the latest change at any depth first. */
export function recentFolders(tree: Tree, index: number, count: number): UsageItem[] {
  return folderAt(tree, index)
    .children.map((child) => folderItem(tree, child))
    .filter(({ modified }) => modified > 0)
    .sort((a, b) => b.modified - a.modified)
    .slice(0, count);
}

/** A folder with its parts of at least `least` bytes, `levels` deep, the largest first. */
export function outline(tree: Tree, index: number, levels: number, least: number): UsageItem {
  const item = folderItem(tree, index);
  if (levels === 0) return item;
  const folder = folderAt(tree, index);
  const subfolders = folder.children
    .filter((child) => folderAt(tree, child).size >= least)
    .map((child) => outline(tree, child, levels - 1, least));
  const parts = [...subfolders, ...filesFrom(folder, 'sizes', least)];
  return { ...item, parts: parts.sort((a, b) => b.size - a.size) };
}

export function viewUsage(tree: Tree, index: number): UsageView {
  const { size, fileCount } = folderAt(tree, index);
  const trail: UsageView['trail'] = [];
  for (let at = index; at >= 0; at = folderAt(tree, at).parent) {
    trail.unshift({ name: folderAt(tree, at).name, folder: at });
  }
  return {
    trail,
    top: outline(tree, index, MAP_LEVELS, Math.max(size * SMALLEST_SHARE, 1)),
    files: fileCount,
    largest: topFiles(tree, index, 'size', LISTED),
    recentFiles: topFiles(tree, index, 'modified', LISTED),
    recentFolders: recentFolders(tree, index, LISTED),
  };
}
