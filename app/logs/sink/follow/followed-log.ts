import fs from 'node:fs';
import { errorCode, reasonOf } from '../../../platform/errors';
import { LogFile } from '../../entries/log-file';
import { Selector } from '../../filter/selector';
import { needsLevels } from '../../filter/terms';
import type { SeenFiles } from '../../source/file/seen-files';
import { matchesIn } from './reading';
import type { FollowOptions, Match } from './types';

/** One turn reads this much of a log at most, which bounds the matches held in memory. */
const TURN_BYTES = 2 ** 20;

export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Names a file whatever it is called. The birth time tells it from a later owner of its inode. */
export function fileKey({ ino, birthtimeMs }: fs.Stats): string {
  return `${ino}:${birthtimeMs}`;
}

/** One log with its filter. While the file is idle, a look at it costs one `stat`. */
export class FollowedLog {
  readonly file: LogFile;
  /** Of the file that had the name at the last look. */
  stats: fs.Stats | undefined;
  /** Why a file that exists cannot be read. */
  failure: string | undefined;
  #seen = false;
  readonly #selector: Selector;

  constructor(
    readonly path: string,
    { terms, eachLine }: FollowOptions,
    seen: SeenFiles,
  ) {
    const skipLevels = !needsLevels(terms);
    this.file = new LogFile(
      path,
      undefined,
      { eachLine, format: eachLine ? 'none' : undefined, skipLevels, turnBytes: TURN_BYTES },
      seen,
    );
    this.#selector = new Selector({ terms }, path);
  }

  /** Whether `read` might find something. */
  stirred(): boolean {
    const [before, now] = [this.stats, (this.stats = statOf(this.path))];
    const same =
      before?.ino === now?.ino && before?.size === now?.size && before?.ctimeMs === now?.ctimeMs;
    const first = !this.#seen;
    this.#seen = true;
    return first || !same || !this.file.settled;
  }

  /** A filter that runs away is thrown; a file that cannot be read is only noted. */
  async read(dated: boolean): Promise<Match[]> {
    const { file, path } = this;
    const found: Match[][] = [];
    let selecting = false;
    try {
      await file.poll();
      for await (const batch of file.read(false)) {
        if (!file.layout) continue;
        selecting = true;
        found.push(matchesIn(path, batch, this.#selector.select(batch), dated));
        selecting = false;
      }
      if (this.stats) fs.accessSync(path, fs.constants.R_OK);
      this.failure = this.stats?.isFile() === false ? 'not a regular file' : undefined;
    } catch (error) {
      if (selecting) throw error;
      this.failure = errorCode(error) === 'ENOENT' ? undefined : reasonOf(error);
    }
    return found.flat();
  }
}
