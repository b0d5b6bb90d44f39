import { createHash } from 'node:crypto';
import picomatch from 'picomatch';
import type { Fault } from '../../contract/scim';
import { checkLink, findUnlisted } from './check-links';
import { checkMetadata, readListed, type Listed } from './check-metadata';
import { readEntries } from './entries';
import type { Finding } from './repair';
import { keepsMetadata, listFiles, type Repository } from './repository';

export interface CheckOptions {
  outwards?: boolean;
  fromDisk?: boolean;
  only?: 'links' | 'metadata';
  /** Which paths of the repository to look at. */
  globs?: string[];
  numericIds?: boolean;
}

/** Compares the repository with the disk. Nothing is changed. */
export async function check(repository: Repository, options: CheckOptions) {
  const { outwards = false, fromDisk = false, numericIds = false, only, globs } = options;
  const picks = globs ? picomatch(globs, { dot: true, bash: true }) : () => true;
  const withMeta = only !== 'links' && keepsMetadata(repository);
  const listed = withMeta ? readListed(repository) : (new Map() as Listed);
  const files = listFiles(repository);
  const { entries, findings: badLines } = readEntries(repository);
  const findings: Finding[] = [];
  if (only !== 'metadata') {
    const listedAccess = (path: string) => {
      const access = listed.get(path);
      return fromDisk || !access || 'reason' in access ? undefined : access;
    };
    const linkCheck = { repository, entries, outwards, listedAccess };
    for (const entry of entries.filter(({ path }) => picks(path))) {
      const finding = await checkLink(entry, linkCheck);
      if (finding) findings.push(finding);
    }
    findings.push(...findUnlisted(files, linkCheck));
  }
  if (withMeta) {
    findings.push(...checkMetadata(files, { repository, entries, listed, fromDisk, numericIds }));
  }
  return {
    entries: entries.length,
    findings: [...badLines, ...findings.filter(({ path }) => picks(path))],
  };
}

export function faultOf({ path, live, problem, remedy, hunks, steps, metaLine }: Finding): Fault {
  const state = JSON.stringify([path, live, problem, steps, metaLine]);
  const id = createHash('sha256').update(state).digest('hex').slice(0, 16);
  return { id, path, live, problem, remedy, hunks };
}
