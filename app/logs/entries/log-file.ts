import { markOf, type Bookmark, type Resumed } from '../source/file/position';
import { Follower } from '../source/file/follower';
import type { SeenFiles } from '../source/file/seen-files';
import type { TextFormat } from '../unwrap/line-decoder';
import type { FilePart } from '../source/file/file-part';
import type { Batch } from './entry-reader';
import type { Layout } from './layout';
import { PartReader, type PartOptions } from './part-reader';

/** An unfinished last line of a rotated file is given out after this long. */
const ABANDONED_MS = 1000;

/** One log's entries, through every rotation. It owns its parts. */
export class LogFile {
  readonly #follower: Follower;
  #readers: PartReader[];
  /** The layout of the entries that `read` is giving out. */
  layout: Layout | undefined;

  constructor(
    readonly path: string,
    first: FilePart | undefined,
    readonly options: PartOptions,
    seen?: SeenFiles,
  ) {
    this.#follower = new Follower(path, first, seen);
    this.#readers = first ? [new PartReader(first, options)] : [];
  }

  get text(): TextFormat | undefined {
    return this.#readers[0]?.text;
  }

  /** Where reading stands, between two calls of `read`. */
  get bookmark(): Bookmark {
    const marks = this.#readers.map(({ part, position }) => markOf(part, position));
    return { since: this.#follower.since, marks };
  }

  /** Whether the last `read` left some for the next. */
  get behind(): boolean {
    return this.#readers.some(({ behind }) => behind);
  }

  /** Whether there can be nothing to read until the file with the name changes. */
  get settled(): boolean {
    return this.#follower.settled && !this.behind;
  }

  /** Whether the file with the name was read as part of another log. */
  get isForeign(): boolean {
    return this.#follower.isForeign;
  }

  has({ identity }: FilePart): boolean {
    return this.#readers.some(({ part }) => part.identity === identity);
  }

  /** Goes on in parts that were opened at a bookmark, and owns them from here on. */
  resume(parts: Resumed[], since?: number): void {
    this.#follower.resume(parts, since);
    for (const { part, from } of parts)
      this.#readers.push(new PartReader(part, { ...this.options, from }));
  }

  /** Finds the layout ahead of the first `read`. It fails on a binary file. */
  async inspect(): Promise<void> {
    await this.#readers[0]?.inspect();
    this.layout = this.#readers[0]?.layout;
  }

  /** For when an event says that the name has changed hands. A `poll` must follow. */
  glimpse(): void {
    this.#follower.glimpse();
  }

  /** Looks for growth and rotation. */
  async poll(): Promise<void> {
    const options = { ...this.options, from: 0, year: undefined, previous: this.layout };
    for (const part of await this.#follower.poll())
      this.#readers.push(new PartReader(part, options));
  }

  /** The entries up to the last `poll`. With `final`, an unfinished last line is one too. */
  async *read(final: boolean): AsyncGenerator<Batch> {
    for (const reader of this.#readers) {
      const { part } = reader;
      const done = !this.#follower.isLive(part);
      const abandoned =
        !this.#follower.hasName(part) && performance.now() - part.grewAt > ABANDONED_MS;
      for await (const batch of reader.read(final || done || abandoned)) {
        this.layout = reader.layout;
        yield batch;
      }
      if (reader.behind) return;
      if (done) {
        this.#readers = this.#readers.filter((other) => other !== reader);
        await part.close();
      }
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.#readers.splice(0).map(({ part }) => part.close()));
  }
}
