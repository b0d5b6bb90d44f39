import { reasonOf } from '../../../platform/errors';
import { stoppingRunaways } from '../../filter/guard';
import { expand } from '../../source/file/expand';
import { isRotatedName } from '../../source/file/seen-files';
import type { FollowOptions } from './types';

export interface Listing {
  /** The shortest first, so that a log comes before the names that rotation gives it. */
  files: string[];
  /** Where more may turn up. */
  folders: string[];
  /** The logs whose rotated files were left out. */
  rotated: Set<string>;
  problems: string[];
}

const PACKED = /\.(gz|xz|zst|bz2|zip)$/;

/** The log whose name this is with a rotation's mark added: app.log.1, syslog-20240105. */
function rotatedFrom(logs: Set<string>, file: string): string | undefined {
  return [...file.matchAll(/[._~-]/g)]
    .map(({ index }) => file.slice(0, index))
    .find((log) => logs.has(log) && isRotatedName(log, file));
}

/** The logs that patterns name. A rotated file is left out, because it is read as part of its log. */
export async function listLogs(
  { patterns, exclude = [], own }: Pick<FollowOptions, 'patterns' | 'exclude' | 'own'>,
  followed: Iterable<string>,
): Promise<Listing> {
  const [folders, problems]: [string[], string[]] = [[], []];
  const found = new Set<string>();
  for (const pattern of patterns) {
    try {
      const { files, folder } = await expand(pattern);
      for (const file of files) found.add(file);
      if (folder !== undefined) folders.push(folder);
    } catch (error) {
      problems.push(`${pattern}: ${reasonOf(error)}`);
    }
  }
  const logs = new Set([...found, ...followed]);
  const rotated = new Set<string>();
  const wanted = [...found].filter((file) => {
    const log = rotatedFrom(logs, file);
    if (log !== undefined) rotated.add(log);
    return log === undefined && file !== own && !PACKED.test(file);
  });
  const admitted = () => wanted.filter((file) => !exclude.some((regex) => regex.test(file)));
  const files = exclude.length > 0 ? stoppingRunaways(0, admitted) : wanted;
  return { files: files.sort((a, b) => a.length - b.length), folders, rotated, problems };
}
