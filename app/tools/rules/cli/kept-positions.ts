import { createHash } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import { describeError, Failure, unlessMissing } from '../../../platform/errors';
import { stateDir } from '../../../platform/places';
import { openStored, type Stored } from '../../../platform/stored';
import { warn } from '../../../platform/terminal/output';
import { positions as schema, type Positions } from '../../../logs/source/new-lines';
import { tryLock, type Release } from '../../../platform/lock';
import { Memory } from '../running/memory';

/** Each set of globs has a file of its own, so that several `logtail`s can run side by side. */
function defaultFile(patterns: string[]): string {
  const key = createHash('sha256')
    .update([...patterns].sort().join('\0'))
    .digest('hex');
  return path.join(stateDir(), 'logtail', `${key.slice(0, 16)}.json`);
}

const openFile = (file: string) =>
  openStored({ file, version: 1, schema: schema.nullable(), initial: null }, warn);

/** A shell expands a glob differently from run to run, so a new set starts from its logs' latest. */
async function latestOfOthers(folder: string): Promise<Positions> {
  const names = (await fs.readdir(folder)).filter((name) => name.endsWith('.json'));
  const others = await Promise.all(names.map((name) => openFile(path.join(folder, name))));
  const bookmarks = others.flatMap(({ value }) => Object.entries(value?.logs ?? {}));
  bookmarks.sort(([, a], [, b]) => a.since - b.since);
  return { scope: '', logs: Object.fromEntries(bookmarks), passed: [] };
}

/** Where `logtail` has got to, on disk. */
export class KeptPositions {
  readonly #memory: Memory<Positions | null>;

  private constructor(
    readonly file: string,
    private readonly stored: Stored<Positions | null>,
    private readonly release: Release,
  ) {
    const save = (value: Positions | null) =>
      stored.set(value).catch((error: unknown) => warn(describeError(error)));
    this.#memory = new Memory(stored.value, save, () => Promise.resolve());
  }

  static async open(patterns: string[], chosen?: string): Promise<KeptPositions> {
    const named = chosen === undefined ? defaultFile(patterns) : path.resolve(chosen);
    const stats = await unlessMissing(fs.lstat(named));
    const file = stats?.isDirectory() ? path.join(named, 'logtail.json') : named;
    const release = await tryLock(file);
    if (!release)
      throw new Failure(`another logtail keeps its positions in ${file}; choose one with -x`);
    // An empty file, as mktemp makes it, is not a damaged one.
    if (stats?.isFile() && stats.size === 0) await fs.rm(file);
    const stored = await openFile(file);
    if (chosen === undefined && !stored.value)
      await stored.set(await latestOfOthers(path.dirname(file)));
    return new KeptPositions(file, stored, release);
  }

  get positions(): Positions | undefined {
    return this.stored.value ?? undefined;
  }

  /** The starting point is on disk before any line is promised. */
  async begin(positions: Positions | undefined): Promise<void> {
    if (positions) await this.stored.set(positions);
  }

  set(positions: Positions): void {
    this.#memory.set(positions);
  }

  async close(): Promise<void> {
    await this.#memory.close();
    await this.release();
  }
}
