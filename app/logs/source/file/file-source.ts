import fs from 'node:fs';
import type { SourceStatus } from '../../../contract/logs';
import { errorCode, reasonOf } from '../../../platform/errors';
import { compressionOf } from '../../../platform/files/decompress';
import type { FileAccess, Part, Source, SourceContext, Start } from '../source';
import { FilePart } from './file-part';
import { Follower } from './follower';
import type { Resumed } from './position';

/** An unfinished last line of a rotated file is given out after this long. */
const ABANDONED_MS = 1000;
/** What a line is taken to need, where the last lines are asked for. */
export const LINE_BYTES = 256;

export const MISSING: SourceStatus = {
  state: 'waiting',
  reason: 'no such file yet; waiting for it',
};

export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** A file, and while it is followed, the files that take its name after it. */
export class FileSource implements Source {
  status: SourceStatus = { state: 'live' };
  partial = false;
  /** Absent where the file is read once. */
  readonly follower: Follower | undefined;
  /** Of the file that had the name when `hasChanged` last looked. */
  stats: fs.Stats | undefined;
  #looked = false;
  readonly #untaken: FileAccess[] = [];

  constructor(
    readonly key: string,
    { following }: Pick<SourceContext, 'following'>,
    first?: FilePart,
  ) {
    this.follower = following && new Follower(key, first, following.seen);
  }

  /** It does not throw: a file that cannot be opened says so in its status. */
  static async open(path: string, start: Start, context: SourceContext): Promise<FileSource> {
    try {
      const file = await FilePart.open(path);
      const packed = compressionOf(file.head) !== undefined;
      const source = new FileSource(path, packed ? {} : context, file);
      const wanted = start.at === 'tail' && !packed ? start.lines * LINE_BYTES : Infinity;
      source.partial = wanted < file.size;
      source.#add({ part: file, from: Math.max(file.size - wanted, 0), midLine: source.partial });
      return source;
    } catch (error) {
      const awaited = context.following !== undefined && errorCode(error) === 'ENOENT';
      const source = new FileSource(path, awaited ? context : {});
      source.status = awaited ? MISSING : { state: 'failed', reason: reasonOf(error) };
      return source;
    }
  }

  get settled(): boolean | undefined {
    return this.follower?.settled;
  }

  /** Goes on in files that an earlier run had open, and owns them from here on. */
  resume(parts: Resumed[], since?: number): void {
    this.follower?.resume(parts, since);
    for (const part of parts) this.#add(part);
  }

  /** Whether one of the files that `resume` was given is this one. */
  resumes({ identity }: FilePart): boolean {
    return this.#untaken.some(({ file }) => file.identity === identity);
  }

  /** While the file is idle, this costs one `stat`. */
  hasChanged(): boolean {
    const [before, now] = [this.stats, (this.stats = statOf(this.key))];
    const same =
      before?.ino === now?.ino && before?.size === now?.size && before?.ctimeMs === now?.ctimeMs;
    if (!same || !this.#looked) this.status = this.#statusOf(now);
    const first = !this.#looked;
    this.#looked = true;
    return first || !same || this.follower?.settled === false;
  }

  async takeParts(look: boolean): Promise<Part[]> {
    for (const part of (look ? await this.follower?.poll() : undefined) ?? []) {
      this.#add({ part, from: 0 });
      if (!this.#looked) this.status = { state: 'live' };
    }
    return this.#untaken.splice(0);
  }

  async close(): Promise<void> {
    await Promise.all(this.#untaken.splice(0).map(({ file }) => file.close()));
  }

  #statusOf(stats: fs.Stats | undefined): SourceStatus {
    if (!stats) return MISSING;
    try {
      fs.accessSync(this.key, fs.constants.R_OK);
    } catch (error) {
      return errorCode(error) === 'ENOENT' ? MISSING : { state: 'failed', reason: reasonOf(error) };
    }
    return stats.isFile() ? { state: 'live' } : { state: 'failed', reason: 'not a regular file' };
  }

  #add({ part: file, from, midLine }: Resumed): void {
    const { follower } = this;
    this.#untaken.push({
      kind: 'file',
      file,
      from,
      midLine,
      get live() {
        return follower?.isLive(file) === true;
      },
      get written() {
        if (!follower?.isLive(file)) return false;
        return follower.hasName(file) || performance.now() - file.grewAt <= ABANDONED_MS;
      },
    });
  }
}
