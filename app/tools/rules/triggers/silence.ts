import { z } from 'zod';
import { defineTrigger } from '../../../platform/rules/kinds';
import { duration } from '../../../platform/rules/settings';
import type { LogHistory } from '../../../logs/sink/follow/types';
import { positions } from '../../../logs/source/new-lines';
import { formatTime } from '../when';
import { describeLogs, followForRule, logFields, logKeys, resolveAll } from './log-settings';
import { previewLogs, type Replay } from './log-preview';

/** `told` keeps one silence from being reported twice. */
const remembered = z.object({
  positions: positions.optional(),
  since: z.number(),
  told: z.boolean(),
});

/** The silence since the logs' last entry is left out: a saved rule starts to count afresh. */
function silencesIn({ times, span }: LogHistory, ms: number): Replay | undefined {
  if (!span) return undefined;
  const firings: number[] = [];
  let since = span.wholeFrom;
  for (const time of [...times, span.to]) {
    if (time - since > ms) firings.push(since + ms);
    since = Math.max(since, time);
  }
  return { firings, from: span.wholeFrom };
}

export const silenceTrigger = defineTrigger({
  kind: 'silence',
  panel: 'alerts',
  title: 'An expected entry is missing',
  description: 'No entry has matched for a time: a heartbeat, a nightly backup.',
  fields: [
    ...logFields,
    { key: 'for', type: 'text', narrow: true, label: 'Missing for', placeholder: '10m' },
  ],
  schema: z.strictObject({
    ...logKeys,
    for: duration.refine(({ ms }) => ms > 0, 'must be more than 0'),
  }),
  summarize: (settings) => `No ${describeLogs(settings)} for ${settings.for.written}`,
  preview: (settings, context) =>
    previewLogs(settings, context, (history) => silencesIn(history, settings.for.ms)),
  async watch(settings, context) {
    const paths = await resolveAll(settings.files, context.resolve);
    let state = remembered.safeParse(context.memory).data ?? { since: Date.now(), told: false };
    // A turn comes at least once a second, which serves as the clock.
    for await (const { matches, positions, behind } of followForRule(
      settings,
      { positions: state.positions },
      context,
    )) {
      if (positions) state = { ...state, positions };
      for (const { at } of matches)
        state = { ...state, since: Math.max(at, state.since), told: false };
      if (!state.told && !behind && Date.now() - state.since >= settings.for.ms) {
        state = { ...state, told: true };
        context.fire({
          source: paths[0],
          text: `No ${describeLogs(settings)} for ${settings.for.written}, since ${formatTime(state.since)}`,
          link: { panel: 'logs', request: { paths, ownTab: true } },
        });
      }
      context.remember(state);
    }
  },
});
