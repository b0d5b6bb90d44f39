import { z } from 'zod';
import type { Match, Turn } from '../../../logs/sink/follow/types';
import { clockState, LogClock } from './log-clock';
import { SpikeDetector, spikeState, type Spike, type SpikeLimits } from './spike-detector';

/** A window stays open this much longer, for entries that are on their way. */
const GRACE_MS = 5000;
/** No turn for this long means that Sysdeck, or the machine, was not running. */
const AWAY_MS = 30_000;
/** A source's state can change a turn before its backlog comes. */
const BACKLOG_MS = 2000;
/** The turns of a backlog are counted together, up to this many matches. */
const BACKLOG_MATCHES = 100_000;

export const watchState = z.object({ detector: spikeState, clock: clockState });

/** Feeds a detector with the turns of followed logs. */
export class SpikeWatch {
  readonly #clock: LogClock;
  #backlog: Match[] = [];
  #turnAt = Date.now();
  /** Nothing has been counted since the start, or since the machine slept. */
  #away: boolean;
  /** Until when each source that was out of reach may bring a backlog. */
  readonly #lateUntil = new Map<string, number>();

  constructor(
    private readonly limits: SpikeLimits,
    readonly detector: SpikeDetector,
    resumed?: z.infer<typeof clockState>,
  ) {
    this.#clock = new LogClock(limits.windowMs, resumed);
    this.#away = resumed !== undefined;
  }

  get state(): z.infer<typeof watchState> {
    return { detector: this.detector.state, clock: this.#clock.state };
  }

  /** Whether every match that it was given has been counted. */
  get settled(): boolean {
    return this.#backlog.length === 0;
  }

  /** The spikes that a turn shows, each with the match that made it one. */
  take(turn: Pick<Turn, 'matches' | 'behind' | 'interrupted'>): (Spike & { match?: Match })[] {
    const { detector } = this;
    this.#away ||= Date.now() - this.#turnAt > AWAY_MS;
    this.#turnAt = Date.now();
    for (const file of turn.interrupted) this.#lateUntil.set(file, this.#turnAt + BACKLOG_MS);
    this.#backlog = this.#backlog.concat(turn.matches);
    if (turn.behind && this.#backlog.length < BACKLOG_MATCHES) return [];

    const matches = this.#backlog.splice(0);
    const isLate = (file: string) => this.#away || this.#lateUntil.has(file);
    const placed = this.#clock.place(matches, detector.openedAt, isLate);
    for (const [file, until] of this.#lateUntil)
      if (until < this.#turnAt && !turn.behind) this.#lateUntil.delete(file);
    const complete = !turn.behind && this.#lateUntil.size === 0;
    const lost = placed.length === 0 && matches.length > 0;
    // A time of which nothing is known, such as while the machine was off, is not a quiet time.
    if (lost || (this.#away && (placed.length > 0 || complete))) {
      detector.jumpTo(Math.max(placed[0]?.time ?? this.#clock.now, detector.openedAt));
      this.#away &&= turn.behind && lost;
    }
    const spikes = placed.flatMap(({ time, match }) =>
      detector.add(time).map((spike) => (spike.side === 'up' ? { ...spike, match } : spike)),
    );
    const grace = Math.min(GRACE_MS, this.limits.windowMs);
    return complete ? [...spikes, ...detector.advanceTo(this.#clock.now - grace)] : spikes;
  }
}
