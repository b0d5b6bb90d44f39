import { reasonOf } from '../../../platform/errors';
import { LogReader } from '../../entries/log-reader';
import { selectorFor } from '../../filter/for-source';
import { skipNotice, type Selector } from '../../filter/selector';
import { needsLevels } from '../../filter/terms';
import type { Reached, Source } from '../../source/source';
import { PLAIN } from '../../unwrap/formats/formats';
import { Checkpoints } from './checkpoints';
import { MatchMaker } from './matches';
import type { FollowOptions, Match } from './types';

/** One turn reads this much of a log at most, which bounds the matches held in memory. */
const TURN_BYTES = 2 ** 20;

/** One source with its filter. */
export class FollowedLog {
  readonly reader: LogReader;
  /** Why its content cannot be read. */
  failure: string | undefined;
  /** Tells of the last entry that a regex ran away on. */
  skipped: string | undefined;
  readonly #selector: Selector;
  readonly #maker: MatchMaker;
  #checkpoints: Checkpoints | undefined;

  constructor(
    readonly source: Source,
    { terms, eachLine, withShapes }: FollowOptions,
    onMore: () => void,
  ) {
    const skipLevels = !withShapes && !needsLevels(terms);
    const lines = eachLine ? { eachLine, format: 'none', readAs: PLAIN } : {};
    this.reader = new LogReader(source, {
      ...lines,
      skipLevels,
      resumable: true,
      overdue: () => this.#checkpoints?.overdue === true,
      turnBytes: TURN_BYTES,
      onMore,
    });
    this.#selector = selectorFor(source, terms, source.key, ({ text }) => {
      this.skipped = skipNotice(text);
    });
    this.#maker = new MatchMaker(source.key, withShapes);
  }

  /** Just after the matches that were given. */
  get reached(): Reached[] {
    return this.#checkpoints?.reached ?? this.reader.reached;
  }

  /** Whether `read` might find something. */
  hasChanged(): boolean {
    return (
      this.source.hasChanged?.() === true ||
      this.reader.ready ||
      this.#checkpoints?.overdue === true
    );
  }

  /** A filter that fails is thrown; a source that cannot be read is only noted. */
  async read(dated: boolean): Promise<Match[]> {
    const checkpoints = (this.#checkpoints ??= new Checkpoints(this.reader.reached));
    let selecting = false;
    try {
      await this.reader.poll(true);
      for await (const batch of this.reader.read('now')) {
        selecting = true;
        const flags = this.#selector.select(batch);
        checkpoints.add(flags, (part) => this.#maker.matchesIn(batch, part, dated));
        selecting = false;
      }
      this.failure = undefined;
    } catch (error) {
      if (selecting) throw error;
      this.failure = reasonOf(error);
    }
    return checkpoints.release(this.reader.reached, this.reader.owed);
  }
}
