import path from 'node:path';
import { Failure } from '../../../platform/errors';
import { childOf } from '../../../platform/files/paths';
import type { Entry } from '../moves/entries';
import { expectValidName } from '../moves/targets';
import { partsOf } from './fields';

/** A slash in the new name makes subfolders. */
export function placeOf(entry: Entry, name: string, moveDir?: string): string {
  const parts = name.split('/');
  parts.forEach(expectValidName);
  if (entry.type === 'folder' && (parts.length > 1 || moveDir))
    throw new Failure('a folder is only renamed where it is');
  const extension = partsOf(entry)[1];
  if (extension && parts.at(-1) === extension)
    throw new Failure('only its extension would be left');
  return childOf(moveDir ?? path.dirname(entry.path), parts.join(path.sep));
}

/** What is allowed, but more often a slip than meant. */
export function warningFor(entry: Entry, to: string): string | undefined {
  const name = path.basename(to);
  if (name.startsWith('.') && !entry.name.startsWith('.')) return 'becomes hidden';
  if (name !== name.trim()) return 'starts or ends with a space';
  const had = entry.type === 'folder' ? '' : path.extname(entry.name);
  return had && !path.extname(name) ? `loses its extension, ${had}` : undefined;
}
