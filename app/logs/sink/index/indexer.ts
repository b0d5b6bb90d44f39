import { isProvisional, RECORD_READING, sameLayout } from '../../entries/inspect';
import { DAY } from '../../entries/time/calendar';
import type { Content, Settings } from './blocks/content';
import type { KeptScans } from './kept-scans';
import type { LogWorkers } from './tasks/workers';
import { Track } from './track';

/** A source as the index sees it. */
interface Source {
  key: string;
  contents: Content[];
}

/** Content that is being unpacked is inspected once there is this much of it, and again at its end. */
const EARLY_BYTES = 4 * 2 ** 20;
/** The first rounds are short, so that the first rows come soon. */
const FIRST_ROUND = 8;
const LONGEST_ROUND = 64;
/** The share of a chunk's work that is left where its scan was kept. */
const KEPT_WORK = 0.25;
const INSPECTIONS_A_ROUND = 32;

interface Indexed {
  track: Track;
  /** What the content and the settings were like at the inspection. */
  size: number;
  filling: boolean;
  settings: string;
}

/** Keeps a track for each content of the sources, a round of work at a time. */
export class Indexer {
  /** In the order that settles ties. */
  tracks: Track[] = [];
  /** Settles when what is to be kept has been stored. */
  saved = Promise.resolve();
  /** How many contents wait to be inspected. */
  #waiting = 0;
  #roundSize = FIRST_ROUND;
  readonly #indexed = new WeakMap<Content, Indexed>();
  /** Why a content could not be indexed. */
  readonly failures = new WeakMap<Content, unknown>();

  /** Of the tracks that have yet to reach the size that their files had at the opening. */
  readonly #kept = new WeakMap<Track, KeptScans>();

  /** @param keeps Whether what is found in large files is kept for the next time. */
  constructor(
    readonly workers: LogWorkers,
    private readonly keeps = false,
  ) {}

  get unscannedBytes(): number {
    return this.tracks.reduce((sum, track) => sum + track.unscannedBytes, 0);
  }

  get busy(): boolean {
    return this.#waiting > 0 || this.unscannedBytes > 0;
  }

  async round(sources: Source[], settingsOf: (key: string) => Settings): Promise<void> {
    const stale = sources.flatMap((source) => {
      const settings = settingsOf(source.key);
      const contents = source.contents.filter((content) =>
        this.#needsInspection(content, settings),
      );
      return contents.map((content) => ({ source, content, settings }));
    });
    const now = stale.splice(0, INSPECTIONS_A_ROUND);
    this.#waiting = stale.length;
    await Promise.all(
      now.map(({ source, content, settings }) => this.#inspect(source, content, settings)),
    );
    this.tracks = sources.flatMap(({ contents }) =>
      contents.flatMap((content) =>
        this.failures.has(content) ? [] : (this.#indexed.get(content)?.track ?? []),
      ),
    );
    await this.#scan();
  }

  #needsInspection(content: Content, settings: Settings): boolean {
    if (content.size <= content.start || this.failures.has(content)) return false;
    const known = this.#indexed.get(content);
    if (!known) return content.records || !content.filling || content.size >= EARLY_BYTES;
    if (known.settings !== JSON.stringify(settings) || known.filling !== content.filling)
      return true;
    return (
      !content.records &&
      known.size !== content.size &&
      isProvisional(known.track.reading, known.size)
    );
  }

  async #inspect(source: Source, content: Content, settings: Settings): Promise<void> {
    const { fd, start, size, modified, filling } = content;
    const before = source.contents[source.contents.indexOf(content) - 1];
    const earlier = before && this.#indexed.get(before);
    const json = JSON.stringify(settings);
    const previous = earlier?.settings === json ? earlier.track.layout : undefined;
    const options = { ...settings, previous, year: before ? undefined : settings.year };
    try {
      const reading = content.records
        ? RECORD_READING
        : await this.workers.bulk.run('inspect', { file: { fd, size }, start, modified, options });
      const known = this.#indexed.get(content);
      const old = known?.settings === json ? known.track : undefined;
      const same =
        old &&
        sameLayout(old.reading, reading) &&
        Math.abs(old.reading.origin - reading.origin) < DAY;
      const track = same
        ? old
        : new Track(source.key, content, reading, settings.zone, settings.skew);
      if (!same && this.keeps && content.lasting)
        this.#kept.set(track, await (await import('./kept-scans')).KeptScans.of(track));
      this.#indexed.set(content, { track, size, filling, settings: json });
    } catch (error) {
      this.failures.set(content, error);
    }
  }

  /** Scans most where the index is furthest behind in time, so that the timeline grows at its end. */
  async #scan(): Promise<void> {
    const behind = this.tracks.filter((track) => track.unscannedBytes > 0);
    if (behind.length === 0) this.#roundSize = FIRST_ROUND;
    const plans = behind.map((track) => {
      const last = track.blocks.at(-1);
      const pace = last ? last.latest - last.firstKey : Infinity;
      return { track, reach: track.latest, pace: pace > 0 ? pace : 1, done: Promise.resolve() };
    });
    // The first round takes a chunk of each track.
    const first = this.#roundSize === FIRST_ROUND;
    for (let work = 0; work < Math.max(this.#roundSize, plans.length);) {
      const open = plans.filter(({ track }) => track.unscannedBytes > 0);
      if (open.length === 0) break;
      const plan = open.reduce((a, b) => (b.reach < a.reach ? b : a));
      plan.reach = plan.pace === Infinity ? Infinity : plan.reach + plan.pace;
      work += !first && this.#kept.get(plan.track)?.hasStored ? KEPT_WORK : 1;
      plan.done = this.#scanNext(plan.track, plan.done);
    }
    await Promise.all(
      plans.map(({ track, done }) =>
        done.then(
          () => this.#save(track),
          (error: unknown) => this.failures.set(track.content, error),
        ),
      ),
    );
    if (behind.length > 0) this.#roundSize = Math.min(this.#roundSize * 2, LONGEST_ROUND);
  }

  /** Adds a track's next chunk to it, once those `before` are. */
  async #scanNext(track: Track, before: Promise<void>): Promise<void> {
    const [chunk, kept] = [track.nextChunk(), this.#kept.get(track)];
    const stored = kept?.hasStored ? await before.then(() => kept.take(chunk)) : undefined;
    const [scan] = stored
      ? [stored]
      : await Promise.all([this.workers.bulk.run('scan', chunk), before]);
    kept?.add(chunk, scan);
    track.absorb(chunk, scan);
  }

  /** The index goes on meanwhile. */
  #save(track: Track): void {
    const last = track.unscannedBytes === 0;
    const saving = this.#kept.get(track)?.save(last);
    if (saving) this.saved = Promise.all([this.saved, saving]).then(() => undefined);
    if (last) this.#kept.delete(track);
  }
}
