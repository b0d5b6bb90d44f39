import fs from 'node:fs';
import path from 'node:path';
import type { Fault } from '../../contract/scim';
import { readXattrs } from '../../platform/files/xattrs';
import type { Access, Step } from '../../platform/journal/steps';
import { planWrite } from '../../platform/journal/write';
import { isManaged } from './metadata/text';

/** A fault, with what it takes to mend it. */
export interface Finding extends Omit<Fault, 'id'> {
  /** Whether content differs. */
  inContent?: boolean;
  steps?: Step[];
  /** What the write steps write. */
  content?: Buffer;
  /** The path's new line in the list of metadata, or null to have none. */
  metaLine?: string | null;
}

export function accessOf(
  file: string,
  xattrs: Access['xattrs'] = {},
  listed: string[] = [],
): Access {
  const { uid, gid, mode } = fs.statSync(file);
  const kept = Object.entries(xattrs).filter(([name]) => isManaged(name) || listed.includes(name));
  return { uid, gid, mode: mode & 0o7777, xattrs: Object.fromEntries(kept) };
}

export function readAccess(file: string): Access {
  return accessOf(file, readXattrs([file])?.get(file));
}

/**
 * A rename that replaces a file drops its ACL, capabilities and extended attributes. These steps
 * take them off before it and put them on after it, so that they last, and undo restores them too.
 */
export function carryXattrs(file: string, access = readAccess(file)): [off: Step[], on: Step[]] {
  if (Object.keys(access.xattrs).length === 0) return [[], []];
  const bare = { ...access, xattrs: {} };
  return [
    [{ kind: 'access', path: file, before: access, after: bare }],
    [{ kind: 'access', path: file, before: bare, after: access }],
  ];
}

export function planContent(file: string, old: Buffer, content: Buffer): Step[] {
  const [off, on] = carryXattrs(file);
  return [...off, planWrite(file, old, content), ...on];
}

export function planFolders(file: string): Step[] {
  const folder = path.dirname(file);
  return fs.existsSync(folder) ? [] : [...planFolders(folder), { kind: 'folder', path: folder }];
}

/** Several files may need one new folder. */
export function withoutRepeatedFolders(steps: Step[]): Step[] {
  const made = new Set<string>();
  return steps.filter(
    ({ kind, path: folder }) => kind !== 'folder' || (!made.has(folder) && made.add(folder)),
  );
}
