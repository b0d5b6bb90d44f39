import fs from 'node:fs';
import path from 'node:path';
import type { Operator } from '../../contract/scim';
import { Failure, reasonOf } from '../../platform/errors';
import { isWithin } from '../../platform/files/paths';
import { parseLink, resolveLive } from './lists/links';
import { isComment } from './lists/list-file';
import type { Finding } from './repair';
import { locate, type Repository } from './repository';

/** A line of the list of links, with its paths resolved. */
export interface Entry {
  path: string;
  operator: Operator;
  /** The repository's file. */
  file: string;
  /** The same by way of the root's own link, if the list has one. */
  target: string;
  live: string;
}

export function readEntries({ root, links, names }: Repository) {
  const entries: Entry[] = [];
  const findings: Finding[] = [];
  let base = root;
  links.lines.forEach((line, index) => {
    if (isComment(line)) return;
    try {
      const { path: written, operator, live: typed } = parseLink(line);
      const live = resolveLive(typed, base);
      if (entries.some((entry) => entry.live === live))
        throw new Failure(`${typed} is listed twice`);
      const [file, target] = [path.join(root, written), path.join(base, written)];
      entries.push({ path: written, operator, file, target, live });
      if (written === '.') base = live;
    } catch (error) {
      findings.push({ path: `${names.links}:${index + 1}`, problem: reasonOf(error) });
    }
  });
  return { entries, findings };
}

/** What the entry's link should say. A relative one starts from where it really lies. */
export function linkTextOf({
  operator,
  target,
  live,
}: Pick<Entry, 'operator' | 'target' | 'live'>) {
  return operator === '+>' ? path.relative(path.dirname(locate(live)), target) : target;
}

export function linksRightly(entry: Entry, text: string): boolean {
  if (text === linkTextOf(entry)) return true;
  if (entry.operator === '+>' && path.isAbsolute(text)) return false;
  return fs.existsSync(entry.live) && fs.realpathSync(entry.live) === fs.realpathSync(entry.file);
}

/** The linked folder that holds this entry's live path, whose files are the repository's own. */
export function linkedFolderOf(entry: Entry, all: Entry[]): Entry | undefined {
  return all.find(
    (other) => other !== entry && other.operator !== '>' && isWithin(other.live, entry.live),
  );
}
