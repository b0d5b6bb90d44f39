import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Failure, reasonOf } from '../../platform/errors';
import { lookAt } from '../../platform/files/stamp';
import { NEEDS_ATTR, readXattrs, type Xattrs } from '../../platform/files/xattrs';
import type { Access, Step } from '../../platform/journal/steps';
import type { Entry } from './entries';
import { repositoryPath } from './lists/links';
import { isComment } from './lists/list-file';
import { formatAccess, parseAccess, splitMetaLine } from './metadata/text';
import { accessOf, type Finding } from './repair';
import { foldersOf, locate, type Repository } from './repository';

/** By path. A line that cannot be read gives its reason. */
export type Listed = Map<string, Access | { reason: string }>;

interface MetaCheck {
  repository: Repository;
  entries: Entry[];
  listed: Listed;
  fromDisk: boolean;
  numericIds: boolean;
}

export function readListed({ meta, names }: Repository): Listed {
  const listed: Listed = new Map();
  meta.lines.forEach((line, index) => {
    if (isComment(line)) return;
    const [written, access] = splitMetaLine(line);
    let file = written;
    try {
      file = repositoryPath(written);
      listed.set(file, parseAccess(access));
    } catch (error) {
      listed.set(file, { reason: `${names.meta}:${index + 1}: ${reasonOf(error)}` });
    }
  });
  return listed;
}

function checkPath(
  file: string,
  places: string[],
  xattrs: Map<string, Xattrs> | undefined,
  check: MetaCheck,
) {
  const { repository, fromDisk, numericIds } = check;
  const listed = check.listed.get(file);
  if (listed && 'reason' in listed) throw new Failure(listed.reason);
  const names = Object.keys(listed?.xattrs ?? {});
  if (names.length > 0 && !xattrs) throw new Failure(NEEDS_ATTR);
  const wrong = places
    .map((place) => ({ place, access: accessOf(place, xattrs?.get(place), names) }))
    .filter(({ access }) => !isDeepStrictEqual(access, listed));
  const [first] = wrong;
  if (!first) return undefined;

  const text = (access: Access) => formatAccess(access, numericIds);
  const wanted = listed && !fromDisk ? listed : first.access;
  const steps = places.flatMap((place): Step[] => {
    const before = wrong.find((one) => one.place === place)?.access ?? listed ?? wanted;
    return isDeepStrictEqual(before, wanted)
      ? []
      : [{ kind: 'access', path: place, before, after: wanted }];
  });
  const live = first.place === places.at(-1) ? undefined : first.place;
  const metaLine = `${file} ${text(wanted)}`;
  if (!listed) {
    const problem = `it is not in ${repository.names.meta}`;
    return { live, problem, remedy: `list it as ${text(wanted)}`, steps, metaLine };
  }
  const problem = `it is ${text(first.access)}, but listed as ${text(listed)}`;
  if (fromDisk) return { live, problem, remedy: 'update the list', steps, metaLine };
  return { live, problem, remedy: 'apply the list', steps };
}

/** Compares owners, modes and attributes, in the repository and of live copies, with the list. */
export function checkMetadata(files: string[], check: MetaCheck): Finding[] {
  const { repository, entries, listed } = check;
  const present = files.flatMap((file) => [...foldersOf(file), file]).filter(repository.needsMeta);
  const paths = [...new Set([...present, ...listed.keys()])].sort();
  const isPlain = (file: string) => lookAt(file)?.isFile();
  // Live copies come first: where the disk decides, theirs is the mode that was chosen with care.
  const placesOf = (file: string) => [
    ...entries
      .filter((entry) => entry.path === file && entry.operator === '>')
      .map(({ live }) => locate(live))
      .filter(isPlain),
    path.join(repository.root, file),
  ];
  const orNone = (file: string) => {
    try {
      return placesOf(file);
    } catch {
      // Checking that path fails the same way below, and reports it.
      return [];
    }
  };
  const xattrs = readXattrs(paths.flatMap(orNone));
  return paths.flatMap((file): Finding[] => {
    try {
      const stats = lookAt(path.join(repository.root, file));
      if (!stats) {
        const problem = `it is in ${repository.names.meta}, but gone`;
        return [{ path: file, problem, remedy: 'take it off the list', metaLine: null }];
      }
      if (stats.isSymbolicLink()) return [];
      if (/[\n\r]|^[#\s]/.test(file)) throw new Failure('its name cannot stand in a list');
      const verdict = checkPath(file, placesOf(file), xattrs, check);
      return verdict ? [{ path: file, ...verdict }] : [];
    } catch (error) {
      return [{ path: file, problem: reasonOf(error) }];
    }
  });
}
