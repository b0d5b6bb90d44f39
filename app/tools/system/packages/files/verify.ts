import fs from 'node:fs';
import type { Difference } from '../../../../contract/system-files';
import { describeError, errorCode, reasonOf } from '../../../../platform/errors';
import { digestFile } from '../../../../platform/files/digest';
import { native } from '../../../../platform/files/name-bytes';
import type { Entry, Manifest, PackageFiles } from './manifest';
import type { Root } from './root';

type Verdict = Pick<Difference, 'kind' | 'reason'> | undefined;

function compare(root: Root, { path, type, digest, target }: Entry): Verdict {
  const place = root.locate(path);
  const stats = fs.lstatSync(native(root.onDisk(place)));
  if (target !== undefined) {
    if (root.linkAt(place) === target) return undefined;
    return { kind: 'changed', reason: `no longer a link to ${target}` };
  }
  if (!digest) return (type ? type === 'file' : stats.isFile()) ? { kind: 'nohash' } : undefined;
  const file = root.onDisk(stats.isSymbolicLink() ? root.follow(place) : place);
  if (!fs.lstatSync(native(file)).isFile()) return { kind: 'changed', reason: 'no longer a file' };
  const { hex } = digestFile(file, { algorithm: digest.algorithm });
  return hex === digest.hex.toLowerCase() ? undefined : { kind: 'changed' };
}

function judge(root: Root, entry: Entry): Verdict {
  try {
    return compare(root, entry);
  } catch (error) {
    const isMissing = errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR';
    return isMissing ? { kind: 'nx' } : { kind: 'access', reason: reasonOf(error) };
  }
}

function manifestOf(one: PackageFiles): Manifest {
  try {
    return one.manifest();
  } catch (error) {
    return { entries: [], problems: [describeError(error)] };
  }
}

/** How a package's files differ from what it installed. `skips` picks paths that are not even read. */
export function verifyPackage(
  root: Root,
  one: PackageFiles,
  skips?: (path: string) => boolean,
): Difference[] {
  const { entries, problems } = manifestOf(one);
  const unread = problems.map((reason): Difference => {
    return { kind: 'parse', path: '', package: one.name, isConfig: false, reason };
  });
  const found = entries.flatMap((entry) => {
    const { path, isConfig } = entry;
    const verdict = skips?.(path) || skips?.(root.locate(path)) ? undefined : judge(root, entry);
    return verdict ? [{ ...verdict, path, package: one.name, isConfig }] : [];
  });
  return [...unread, ...found];
}
