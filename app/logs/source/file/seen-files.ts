import fs from 'node:fs/promises';
import path from 'node:path';
import { compressionOf } from '../../../platform/files/decompress';
import { byName } from '../../../platform/text/natural-order';
import { FilePart } from './file-part';

const MAX_REMEMBERED = 5000;

/** Whether `other` is a name that rotation gives to `log`: app.log.1, app.log-20240105, app.2.log. */
export function isRotatedName(log: string, other: string): boolean {
  const { dir, name, ext } = path.parse(log);
  const rotated = path.basename(other);
  if (path.dirname(other) !== (dir || '.') || !rotated.startsWith(name)) return false;
  const mark = rotated.slice(name.length).replace(ext, '');
  return /^(?:[._-](?:\d[\dT._:-]*Z?|old|bak|prev)|~)(?:\.(?:gz|xz|zst|bz2))?$/.test(mark);
}

/** The names that rotation has made of a log, the newest first: by rising number, or falling date. */
export async function rotatedNames(log: string): Promise<string[]> {
  const { dir, name } = path.parse(log);
  const names = await fs.readdir(dir || '.').catch(() => []);
  const dated = (other: string) => /\d{4}/.test(other.slice(name.length));
  return names
    .filter((other) => other.startsWith(name))
    .filter((other) => isRotatedName(log, path.join(dir, other)))
    .sort((a, b) => (dated(a) && dated(b) ? byName(b, a) : byName(a, b)))
    .map((other) => path.join(dir, other));
}

function startAlike(a: Buffer, b: Buffer): boolean {
  const length = Math.min(a.length, b.length);
  return length > 0 && a.compare(b, 0, length, 0, length) === 0;
}

/** Remembers which files have been read, so that none is read again under a rotated name. */
export class SeenFiles {
  #read: { log: string; part: FilePart }[] = [];

  add(log: string, part: FilePart): void {
    this.#read.push({ log, part });
    if (this.#read.length > MAX_REMEMBERED) this.#read.shift();
  }

  forget(log: string): void {
    this.#read = this.#read.filter((one) => one.log !== log);
  }

  /** Whether a file that has turned up has something to read that was not read already. */
  async isNew(name: string): Promise<boolean> {
    const found = await FilePart.tryOpen(name);
    await found?.close();
    // An empty file may be a copy that has only just begun.
    return found !== undefined && found.size > 0 && !this.knows(name, found);
  }

  /** Whether `found`, now named `name`, was read under another name: renamed, copied or packed. */
  knows(name: string, found: FilePart): boolean {
    return this.#wasRead(name, found, (log) => log !== name);
  }

  /** Like `knows`, but having been read under `name` itself counts too. */
  knowsByAnyName(name: string, found: FilePart): boolean {
    return this.#wasRead(name, found, () => true);
  }

  #wasRead(name: string, found: FilePart, counts: (log: string) => boolean): boolean {
    const packed = compressionOf(found.head) !== undefined;
    return this.#read.some(({ log, part }) => {
      if (!counts(log)) return false;
      const alike = startAlike(part.head, found.head);
      if (part.identity === found.identity && (alike || part.size === 0)) return true;
      return (
        isRotatedName(log, name) && (packed || (alike && found.head.length <= part.head.length))
      );
    });
  }
}
