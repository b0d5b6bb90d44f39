import { errorCode, reasonOf } from '../../../platform/errors';
import { Follower } from '../../../logs/source/file/follower';
import type { SeenFiles } from '../../../logs/source/file/seen-files';
import type { FilePart } from '../../../logs/source/file/file-part';
import type { LogWorkers } from '../../../logs/sink/index/tasks/workers';
import { openPartContent, type PartContent } from './part-content';
import type { Content, Source } from '../../../logs/sink/index/blocks/content';

export interface Opening {
  workers: LogWorkers;
  /** Given when the file is to be followed. */
  seen?: SeenFiles;
}

/** An uncompressed file, and the files that take its name after it. */
export class FileSource implements Source {
  problem: string | undefined;
  readonly #parts: PartContent[] = [];
  readonly #workers: LogWorkers;
  readonly #follower: Follower | undefined;

  private constructor(
    readonly key: string,
    first: FilePart | undefined,
    { workers, seen }: Opening,
  ) {
    this.#workers = workers;
    this.#follower = seen && new Follower(key, first, seen);
  }

  static async open(path: string, first: FilePart, opening: Opening): Promise<FileSource> {
    const source = new FileSource(path, first, opening);
    try {
      await source.#add(first, false);
      return source;
    } catch (error) {
      await source.close();
      throw error;
    }
  }

  /** A file that could not be opened. If it is missing, it is waited for. */
  static failed(path: string, error: unknown, { workers, seen }: Opening): FileSource {
    const source = new FileSource(path, undefined, {
      workers,
      seen: errorCode(error) === 'ENOENT' ? seen : undefined,
    });
    source.problem = reasonOf(error);
    return source;
  }

  get contents(): Content[] {
    return this.#parts.flatMap(({ content }) => content ?? []);
  }

  get notice(): string | undefined {
    const lost = this.#parts.some(({ content }) => !content);
    if (lost) return 'it was truncated and no copy was found, so its earlier lines are gone';
    return this.#parts.at(-1)?.notice;
  }

  async refresh(look: boolean): Promise<void> {
    try {
      const fresh = look ? await this.#follower?.poll() : [];
      // The old part's last lines are taken in first, so that they arrive first.
      for (const opened of this.#parts) {
        await opened.refresh();
        if (this.#follower?.isLive(opened.part) === false) await opened.release?.();
      }
      for (const part of fresh ?? []) await this.#add(part, true);
    } catch (error) {
      this.problem = reasonOf(error);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.#parts.map((part) => part.close()));
  }

  async #add(part: FilePart, live: boolean): Promise<void> {
    const opened = await openPartContent(
      part,
      this.#workers,
      this.#follower !== undefined,
      live,
    ).catch(async (error: unknown) => {
      await part.close();
      throw error;
    });
    this.#parts.push(opened);
    this.problem = undefined;
    await opened.refresh();
  }
}
