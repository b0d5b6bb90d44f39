import { isProvisional, RECORD_READING, sameLayout } from '../../entries/inspect';
import { DAY } from '../../entries/time/calendar';
import type { Content, Settings } from './blocks/content';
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
  /** How many contents wait to be inspected. */
  #waiting = 0;
  #roundSize = FIRST_ROUND;
  readonly #indexed = new WeakMap<Content, Indexed>();
  /** Why a content could not be indexed. */
  readonly failures = new WeakMap<Content, unknown>();

  constructor(readonly workers: LogWorkers) {}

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
    for (let chunks = 0; chunks < Math.max(this.#roundSize, plans.length); chunks++) {
      const open = plans.filter(({ track }) => track.unscannedBytes > 0);
      if (open.length === 0) break;
      const plan = open.reduce((a, b) => (b.reach < a.reach ? b : a));
      plan.reach = plan.pace === Infinity ? Infinity : plan.reach + plan.pace;
      const chunk = plan.track.nextChunk();
      plan.done = Promise.all([this.workers.bulk.run('scan', chunk), plan.done]).then(([scan]) =>
        plan.track.absorb(chunk, scan),
      );
    }
    await Promise.all(
      plans.map(({ track, done }) =>
        done.catch((error: unknown) => this.failures.set(track.content, error)),
      ),
    );
    if (behind.length > 0) this.#roundSize = Math.min(this.#roundSize * 2, LONGEST_ROUND);
  }
}
