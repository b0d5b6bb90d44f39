import fs from 'node:fs';
import type { Input } from '../../../contract/logs-workspace';
import { Failure } from '../../../platform/errors';
import { compressionOf } from '../../../platform/files/decompress';
import { expand } from '../../../logs/source/file/expand';
import { SeenFiles } from '../../../logs/source/file/seen-files';
import { FilePart } from '../../../logs/source/file/file-part';
import type { ChangeWatcher } from '../../../logs/source/change-watcher';
import type { LogWorkers } from '../../../logs/sink/index/tasks/workers';
import { FileSource, type Opening } from './file-source';
import type { Source } from '../../../logs/sink/index/blocks/content';
import { commandSource, packedSource, pipeSource } from './stream-source';

export interface SourceSetOptions {
  workers: LogWorkers;
  /** Given when sources are to be followed. */
  watcher?: ChangeWatcher;
  /** Called when a source has grown or ended by itself. */
  onChange: () => void;
}

type Wanted = Map<string, () => Promise<Source>>;

/** The open sources: what the inputs name, and what comes to match them later. */
export class SourceSet {
  /** In the order of the inputs, which settles ties in time. */
  all: Source[] = [];
  #inputs: Input[] = [];
  #closed: string[] = [];
  /** The files that each path has named so far. One that disappears stays open. */
  readonly #matches = new Map<string, Set<string>>();
  readonly #seen: SeenFiles | undefined;

  constructor(readonly options: SourceSetOptions) {
    this.#seen = options.watcher && new SeenFiles();
  }

  get #opening(): Opening {
    return { workers: this.options.workers, seen: this.#seen };
  }

  /** Opens what is new in `inputs`. Returns the sources that are left over, to be closed. */
  async sync(inputs: Input[], closed: string[], relist: boolean): Promise<Source[]> {
    if (!relist && inputs === this.#inputs && closed === this.#closed) return [];
    [this.#inputs, this.#closed] = [inputs, closed];
    const wanted: Wanted = new Map();
    for (const input of inputs) await this.#want(input, wanted);
    for (const path of this.#matches.keys()) {
      if (!inputs.some((input) => input.kind === 'path' && input.path === path))
        this.#matches.delete(path);
    }
    for (const key of closed) wanted.delete(key);

    const old = new Map(this.all.map((source) => [source.key, source]));
    const sources = [...wanted].map(async ([key, open]) => {
      const kept = old.get(key);
      old.delete(key);
      return kept ?? open().catch((error: unknown) => FileSource.failed(key, error, this.#opening));
    });
    this.all = await Promise.all(sources);
    this.#askForMore();
    for (const key of old.keys()) this.#seen?.forget(key);
    return [...old.values()];
  }

  async refresh(look: boolean): Promise<void> {
    for (const source of this.all) await source.refresh?.(look);
    this.#askForMore();
  }

  /** A large file is converted a stretch at a time, each in a `refresh`. */
  #askForMore(): void {
    const converting = (source: Source) =>
      source.refresh && source.contents.some(({ filling }) => filling);
    if (this.all.some(converting)) this.options.onChange();
  }

  async #want(input: Input, wanted: Wanted): Promise<void> {
    if (input.kind !== 'path') {
      const { key, title, argv } = (await import('./presets')).commandOf(input);
      wanted.set(key, async () =>
        Object.assign(await commandSource(key, argv, this.options.onChange), { title }),
      );
      return;
    }
    const fail = (error: unknown) =>
      wanted.set(input.path, () =>
        Promise.resolve(FileSource.failed(input.path, error, this.#opening)),
      );
    const earlier = this.#matches.get(input.path);
    const matches = earlier ?? new Set<string>();
    this.#matches.set(input.path, matches);
    try {
      const { files, folder } = await expand(input.path);
      if (folder) this.options.watcher?.watchFolder(folder);
      else matches.add(input.path);
      for (const file of files.filter((one) => !matches.has(one))) {
        if (!earlier || (await this.#seen?.isNew(file))) matches.add(file);
      }
      if (matches.size === 0) fail(new Failure('no files match yet'));
    } catch (error) {
      fail(error);
    }
    for (const file of matches) wanted.set(file, () => this.#openFile(file));
  }

  async #openFile(path: string): Promise<Source> {
    const { workers, watcher, onChange } = this.options;
    const live = watcher !== undefined;
    if (path === '-') return pipeSource(path, process.stdin, live, onChange);
    await watcher?.watchFile(path);
    if (!(await fs.promises.stat(path)).isFile())
      return pipeSource(path, fs.createReadStream(path), live, onChange);
    const part = await FilePart.open(path);
    if (compressionOf(part.head)) return packedSource(path, part, workers, onChange);
    return FileSource.open(path, part, this.#opening);
  }
}
