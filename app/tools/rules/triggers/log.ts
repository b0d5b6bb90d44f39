import { z } from 'zod';
import { stripAnsi } from '../../../platform/text/ansi';
import { defineTrigger } from '../../../platform/rules/kinds';
import { duration } from '../../../platform/rules/settings';
import { positions } from '../../../logs/source/new-lines';
import {
  describeLogs,
  followForRule,
  linkToEntry,
  logFields,
  logKeys,
  previewLogs,
} from './log-settings';

const MAX_COUNT = 10_000;

/** `times` are those of the matches that have not added up to an alert yet. */
const remembered = z.object({ positions, times: z.array(z.number()) });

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
  preview: (settings, context) => previewLogs(settings, context),
  async watch(settings, context) {
    const { count, within } = settings;
    const kept = remembered.safeParse(context.memory).data;
    const heading = count > 1 ? `${count} matches within ${within?.written}. The last:\n` : '';
    let times = kept?.times ?? [];
    for await (const { matches, positions } of followForRule(settings, kept?.positions, context)) {
      for (const match of matches) {
        times = times.filter((time) => Math.abs(match.at - time) <= (within?.ms ?? 0));
        if (times.push(match.at) < count) continue;
        times = [];
        context.fire({
          source: match.file,
          text: heading + stripAnsi(match.text),
          link: linkToEntry(match),
        });
      }
      if (positions) context.remember({ positions, times });
    }
  },
});
