import { errorCode } from '../../../platform/errors';
import { layoutNotice } from '../../../logs/entries/layout';
import { LogFile } from '../../../logs/entries/log-file';
import type { PartOptions } from '../../../logs/entries/part-reader';
import { Selector } from '../../../logs/filter/selector';
import { needsLevels } from '../../../logs/filter/terms';
import { expand } from '../../../logs/source/file/expand';
import { SeenFiles } from '../../../logs/source/file/seen-files';
import { textNotice } from '../../../logs/unwrap/line-decoder';
import { warn } from '../../../platform/terminal/output';
import { openInput, type Input } from './inputs';
import { Cursor } from '../../../logs/sink/merge/cursor';
import { selectsAll } from './options';
import { complain, type Request } from './request';
import { stylesFor } from './styles';

/** The read buffers of all sources together stay near this. */
const READ_BUDGET = 4 * 2 ** 20;

/** The cursors of one call, in argument order. More join while following. */
export class Cursors {
  readonly all: Cursor[] = [];
  readonly #tried = new Set<string>();
  readonly #seen: SeenFiles | undefined;

  constructor(readonly request: Request) {
    this.#seen = request.flags.follow ? new SeenFiles() : undefined;
  }

  /** A file that joins `late` is left out if it is a rotated form of one that was read. */
  async open(files: string[], late = false): Promise<void> {
    const chunkBytes = Math.min(Math.max(Math.floor(READ_BUDGET / files.length), 2 ** 14), 2 ** 18);
    for (const file of files) {
      const input = await this.#openOne(file, { ...this.#optionsFor(file), chunkBytes }, late);
      if (input) this.#add(input);
    }
    const styles = stylesFor(
      this.all.map(({ input }) => input.path),
      this.request.flags,
    );
    for (const [at, cursor] of this.all.entries()) cursor.setStyle(styles[at]!);
  }

  /** Opens the files that have come to match a folder or glob. */
  async discover(): Promise<void> {
    const patterns = this.request.args.filter((argument) => !this.#tried.has(argument));
    const expansions = await Promise.all(patterns.map((one) => expand(one).catch(() => undefined)));
    const files = expansions.flatMap((expansion) => expansion?.files ?? []);
    const fresh = [...new Set(files)].filter((file) => !this.#tried.has(file));
    if (fresh.length > 0) await this.open(fresh, true);
  }

  async close(): Promise<void> {
    await Promise.all(this.all.map(({ input }) => input.close()));
  }

  #optionsFor(file: string): PartOptions {
    const { flags, settings, selection } = this.request;
    const showsLevels = flags.json === true || flags.csv === true || flags.patterns === true;
    return {
      ...settings.of(file),
      once: !flags.follow,
      eachLine: flags.tsField !== undefined,
      skipLevels: !showsLevels && !needsLevels(selection.terms),
    };
  }

  async #openOne(file: string, options: PartOptions, late: boolean): Promise<Input | undefined> {
    try {
      if (late && !(await this.#seen?.isNew(file))) return undefined;
      this.#tried.add(file);
      return await openInput(file, options, this.#seen);
    } catch (error) {
      const awaited = this.#seen && errorCode(error) === 'ENOENT';
      if (!awaited) complain(file, error);
      else warn(`${file}: no such file yet; waiting for it`);
      return awaited ? new LogFile(file, undefined, options, this.#seen) : undefined;
    }
  }

  #add(input: Input): void {
    const { selection, flags } = this.request;
    this.all.push(
      new Cursor(input, selectsAll(selection) ? undefined : new Selector(selection, input.path)),
    );
    const { path, text, layout } = input;
    const notices = [
      text && textNotice(text),
      layout && flags.tsField === undefined && layoutNotice(layout),
    ];
    for (const notice of notices) if (notice) warn(`${path === '-' ? 'stdin' : path}: ${notice}`);
  }
}
