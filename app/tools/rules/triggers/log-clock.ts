import { z } from 'zod';
import type { Match } from '../../../logs/sink/follow/types';

/** Dated file names and pods would otherwise pile up. */
const MAX_SOURCES = 1000;

export const clockState = z.object({
  /** How far it is ahead of the wall clock, in milliseconds. */
  lead: z.number(),
  /** What is added to the stamps of each source whose clock is off. */
  offsets: z.array(z.tuple([z.string(), z.number()])),
});

/**
 * Puts the entries of several logs on one line of time. Entries keep the distances that their stamps
 * give, so a backlog is not taken for a burst. A source whose stamps do not fit the present, because
 * its clock or its zone is off, is shifted until they do.
 */
export class LogClock {
  #lead: number;
  readonly #offsets: Map<string, number>;

  /** @param slackMs How far a stamp may be ahead before its source is shifted. */
  constructor(
    private readonly slackMs: number,
    { lead, offsets }: z.infer<typeof clockState> = { lead: 0, offsets: [] },
  ) {
    this.#lead = lead;
    this.#offsets = new Map(offsets);
  }

  get state(): z.infer<typeof clockState> {
    return { lead: this.#lead, offsets: [...this.#offsets].slice(-MAX_SOURCES) };
  }

  get now(): number {
    return Date.now() + this.#lead;
  }

  /**
   * The matches with their times, in order. The time before `from` is counted already. A source that
   * `isLate` brings a backlog, of which what is older than that or has no stamp is left out.
   */
  place(
    matches: Match[],
    from: number,
    isLate: (file: string) => boolean,
  ): { time: number; match: Match }[] {
    const { now } = this;
    const spans = new Map<string, [number, number]>();
    for (const { file, stamp } of matches) {
      if (Number.isNaN(stamp)) continue;
      const [first = stamp, last = stamp] = spans.get(file) ?? [];
      spans.set(file, [Math.min(first, stamp), Math.max(last, stamp)]);
    }
    for (const [file, span] of spans) this.#fit(file, span, from, now, isLate(file));
    const timeOf = ({ file, stamp }: Match) =>
      Number.isNaN(stamp) && !isLate(file) ? now : stamp + (this.#offsets.get(file) ?? 0);
    const placed = matches
      .map((match) => ({ time: timeOf(match), match }))
      .filter(({ time, match }) => time >= from - (isLate(match.file) ? 0 : this.slackMs))
      .sort((a, b) => a.time - b.time);
    let [reached, skipped] = [now, 0];
    for (const one of placed) {
      // A leap into the future is a wrong stamp, and not time that has passed.
      if (one.time - skipped > reached + this.slackMs) skipped = one.time - reached;
      one.time -= skipped;
      reached = Math.max(reached, one.time);
    }
    this.#lead += reached - now;
    return placed;
  }

  #fit(
    file: string,
    [first, last]: [number, number],
    from: number,
    now: number,
    late: boolean,
  ): void {
    const known = this.#offsets.get(file);
    let offset = known ?? 0;
    const start = late ? from : now;
    if (first + offset > now + this.slackMs) offset = start - first;
    else if (last + offset < from) offset = start - (known === undefined ? first : last);
    this.#offsets.delete(file);
    this.#offsets.set(file, offset);
  }
}
