import fs from 'node:fs';
import { posix as path } from 'node:path';
import { fromBytes, native } from '../../../../platform/files/name-bytes';
import { childOf } from '../../../../platform/files/paths';

/** As many as Linux follows. */
const MAX_LINKS = 40;

/**
 * A system's tree, which may be mounted anywhere. Paths are as that system sees them, and its
 * absolute links stay inside it.
 */
export class Root {
  readonly #folders = new Map([['/', '/']]);
  readonly #prefix: string;

  constructor(readonly folder = '/') {
    this.#prefix = path.resolve(folder).replace(/\/$/, '');
  }

  /** Where a path of the system is on this machine. */
  onDisk(file: string): string {
    return this.#prefix + file;
  }

  /** What a link says; undefined for anything else. */
  linkAt(file: string): string | undefined {
    try {
      return fromBytes(fs.readlinkSync(native(this.onDisk(file)), 'buffer'));
    } catch {
      return undefined;
    }
  }

  /** The path with the links among its folders followed: `/bin/ls` may be `/usr/bin/ls`. */
  locate(file: string, depth = 0): string {
    const [parent, name] = [path.dirname(file), path.basename(file)];
    let folder = this.#folders.get(parent);
    if (folder === undefined) this.#folders.set(parent, (folder = this.follow(parent, depth)));
    return name === '.' || name === '..' ? path.join(folder, name) : childOf(folder, name);
  }

  /** The same with its last part followed too. */
  follow(file: string, depth = 0): string {
    const place = this.locate(file, depth);
    const target = depth < MAX_LINKS ? this.linkAt(place) : undefined;
    if (target === undefined) return place;
    return this.follow(
      target.startsWith('/') ? target : childOf(path.dirname(place), target),
      depth + 1,
    );
  }
}
