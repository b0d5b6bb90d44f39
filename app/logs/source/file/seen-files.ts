import { compressionOf } from '../../../platform/files/decompress';
import { FilePart } from './file-part';
import { isRotatedName } from './rotated-names';

const MAX_REMEMBERED = 5000;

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
