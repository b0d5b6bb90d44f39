import fs from 'node:fs/promises';
import path from 'node:path';
import { byName } from '../../../platform/text/natural-order';

/** Whether `other` is a name that rotation gives to `log`: app.log.1, app.log-20240105, app.2.log. */
export function isRotatedName(log: string, other: string): boolean {
  const { dir, name, ext } = path.parse(log);
  const rotated = path.basename(other);
  if (path.dirname(other) !== (dir || '.') || !rotated.startsWith(name)) return false;
  const mark = rotated.slice(name.length).replace(ext, '');
  return /^(?:[._-](?:\d[\dT._:-]*Z?|old|bak|prev)|~)(?:\.(?:gz|xz|zst|bz2))?$/.test(mark);
}

/** The log whose name this is with a rotation's mark added: app.log.1, syslog-20240105. */
export function rotatedFrom(logs: Pick<Set<string>, 'has'>, file: string): string | undefined {
  return [...file.matchAll(/[._~-]/g)]
    .map(({ index }) => file.slice(0, index))
    .find((log) => logs.has(log) && isRotatedName(log, file));
}

/** Orders a log's rotated names, the newest first: by rising number, or falling date. */
export function newestFirst(log: string): (a: string, b: string) => number {
  const { length } = path.parse(log).name;
  const dated = (other: string) => /\d{4}/.test(path.basename(other).slice(length));
  return (a, b) => (dated(a) && dated(b) ? byName(b, a) : byName(a, b));
}

/** The names that rotation has made of a log, the newest first. */
export async function rotatedNames(log: string): Promise<string[]> {
  const { dir, name } = path.parse(log);
  const names = await fs.readdir(dir || '.').catch(() => []);
  return names
    .filter((other) => other.startsWith(name))
    .map((other) => path.join(dir, other))
    .filter((other) => isRotatedName(log, other))
    .sort(newestFirst(log));
}
