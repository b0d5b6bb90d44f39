import type { Problem } from '../../../contract/files';

/** A folder's files as columns, which cross between threads far faster than an object a file. */
export interface Files {
  /** Joined by `/`, which no name holds. */
  names: string;
  sizes: Float64Array;
  /** Modification times in ms since 1970; 0 where unknown. */
  times: Float64Array;
  /** What stands between folder and name, if not this system's: saved output has `/` anywhere. */
  separator?: string;
}

export interface Folder {
  /** The whole path for the top folder. */
  name: string;
  path: string;
  /** An index into the tree's folders; -1 for the top. */
  parent: number;
  children: number[];
  files: Files;
  /** These three cover all that is within, once the tree is summed. */
  size: number;
  modified: number;
  fileCount: number;
}

export interface Tree {
  /** The top folder is first, and every other comes after its parent. */
  folders: Folder[];
  problems: Problem[];
}

const NO_FILES: Files = { names: '', sizes: new Float64Array(), times: new Float64Array() };

export function addFolder(
  folders: Folder[],
  { name, path, parent, size, modified }: Omit<Folder, 'children' | 'files' | 'fileCount'>,
): Folder {
  const folder = {
    name,
    path,
    parent,
    size,
    modified,
    children: [],
    files: NO_FILES,
    fileCount: 0,
  };
  folders[parent]?.children.push(folders.length);
  folders.push(folder);
  return folder;
}

/** Adds each folder's files and subfolders to its own size, time and count. */
export function sumUp(folders: Folder[]): void {
  for (const folder of [...folders].reverse()) {
    for (const size of folder.files.sizes) folder.size += size;
    for (const time of folder.files.times) folder.modified = Math.max(folder.modified, time);
    folder.fileCount += folder.files.sizes.length;
    const parent = folders[folder.parent];
    if (!parent) continue;
    parent.size += folder.size;
    parent.fileCount += folder.fileCount;
    parent.modified = Math.max(parent.modified, folder.modified);
  }
}
