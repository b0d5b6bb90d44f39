import { z } from 'zod';
import { stripAnsi } from '../../../platform/text/ansi';
import { defineTrigger } from '../../../platform/rules/kinds';
import { duration } from '../../../platform/rules/settings';
import { positions } from '../../../logs/source/new-lines';
import { describeLogs, followForRule, linkToEntry, logFields, logKeys } from './log-settings';
import { previewLogs } from './log-preview';

const MAX_COUNT = 10_000;

/** `times` are those of the matches that have not added up to an alert yet. */
const remembered = z.object({ positions, times: z.array(z.number()) });

/** Tells when enough matches have come within a time. */
class MatchCounter {
  constructor(
    private readonly settings: { count: number; within?: { ms: number } },
    public times: number[] = [],
  ) {}

  completes(time: number): boolean {
    const { count, within } = this.settings;
    const near = (other: number) => Math.abs(time - other) <= (within?.ms ?? 0);
    while (!near(this.times[0] ?? time)) this.times.shift();
    if (this.times.push(time) < count) return false;
    // The matches of several logs need not come in the order of their times.
    const together = this.times.filter(near);
    this.times = together.length < count ? together : [];
    return together.length >= count;
  }
}

export const logTrigger = defineTrigger({
  kind: 'log',
  panel: 'alerts',
  title: 'A log entry matches',
  description: 'Each matching entry, or a number of them within a time.',
  fields: [
    ...logFields,
    { key: 'count', type: 'number', narrow: true, label: 'Matches needed', placeholder: '1' },
    { key: 'within', type: 'text', narrow: true, label: 'Within', placeholder: 'Such as 5m' },
  ],
  schema: z
    .strictObject({
      ...logKeys,
      count: z.int().min(1).max(MAX_COUNT).default(1),
      within: duration.optional(),
    })
    .refine(({ count, within }) => count === 1 || within, {
      path: ['within'],
      error: 'is required with more than one match',
    }),
  summarize: ({ count, within, ...logs }) =>
    count > 1
      ? `${count} × ${describeLogs(logs)} within ${within?.written}`
      : `Any ${describeLogs(logs)}`,
  preview: (settings, context) =>
    previewLogs(settings, context, ({ times, matched, span }) => {
      if (settings.count === 1) return { firings: times, count: matched };
      const counter = new MatchCounter(settings);
      return span && { firings: times.filter((time) => counter.completes(time)) };
    }),
  async watch(settings, context) {
    const { count, within } = settings;
    const kept = remembered.safeParse(context.memory).data;
    const heading = count > 1 ? `${count} matches within ${within?.written}. The last:\n` : '';
    const counter = new MatchCounter(settings, kept?.times);
    for await (const { matches, positions } of followForRule(
      settings,
      { positions: kept?.positions },
      context,
    )) {
      for (const match of matches) {
        if (!counter.completes(match.at)) continue;
        context.fire({
          source: match.file,
          text: heading + stripAnsi(match.text),
          link: linkToEntry(match),
        });
      }
      if (positions) context.remember({ positions, times: [...counter.times] });
    }
  },
});
