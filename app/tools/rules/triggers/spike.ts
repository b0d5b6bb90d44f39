import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import { readHistory } from '../../../logs/sink/follow/follow';
import type { LogHistory } from '../../../logs/sink/follow/types';
import { positions } from '../../../logs/source/new-lines';
import { defineTrigger, type TriggerContext } from '../../../platform/rules/kinds';
import { duration } from '../../../platform/rules/settings';
import { stripAnsi } from '../../../platform/text/ansi';
import { formatTime } from '../when';
import { counted } from '../words';
import { HISTORY_WINDOWS } from './bursts';
import { previewLogs, RECENT, SHOWN_LINES, type Replay } from './log-preview';
import {
  describeLogs,
  followForRule,
  linkToEntry,
  logFields,
  logKeys,
  searchFor,
  selectionOf,
} from './log-settings';
import { SpikeDetector, type Spike, type SpikeLimits } from './spike-detector';
import { SpikeWatch, watchState } from './spike-watch';

/** A preview goes through at most this many windows: 30 days of minutes. */
const REPLAYED_WINDOWS = 30 * HISTORY_WINDOWS;
/** Other work gets its turn after this many. */
const WINDOWS_AT_ONCE = 1000;

const schema = z.strictObject({
  ...logKeys,
  window: duration.refine(({ ms }) => ms >= 1000, 'must be at least 1s').prefault('1m'),
  factor: z.number().min(1.1).default(3),
  min: z.int().min(1).default(10),
  direction: z.enum(['up', 'down', 'both']).default('up'),
});
type Settings = z.infer<typeof schema>;

/** `scope` is what was counted. When that changes, the baseline no longer holds. */
const remembered = watchState.extend({ positions: positions.optional(), scope: z.string() });

const limitsOf = (settings: Settings): SpikeLimits => ({
  ...settings,
  windowMs: settings.window.ms,
});
const rounded = (count: number) =>
  count.toLocaleString('en', { maximumFractionDigits: count < 10 ? 1 : 0 });

function describeSpike({ side, count, baseline }: Spike, { window }: Settings): string {
  const amount = `${side === 'up' ? 'A spike' : 'A fall'}: ${counted(count, 'entry', 'entries')}`;
  return `${amount} in ${window.written}, against a usual ${rounded(baseline)}`;
}

/** Runs a detector through the last windows of a history. A spike's count is that of its whole window. */
async function runThrough({ times, span }: LogHistory, limits: SpikeLimits, windows: number) {
  if (!span) return undefined;
  const { windowMs } = limits;
  const from = Math.max(span.wholeFrom, span.to - windows * windowMs);
  const detector = new SpikeDetector(limits, from);
  const spikes: Spike[] = [];
  let next = 0;
  while ((times[next] ?? Infinity) < from) next++;
  for (let start = detector.openedAt, n = 0; start <= span.to; start += windowMs) {
    const first = next;
    while ((times[next] ?? Infinity) < start + windowMs) next++;
    spikes.push(...detector.add(start + windowMs / 2, next - first));
    if (++n % WINDOWS_AT_ONCE === 0) await nextTurn();
  }
  return { detector, spikes, from };
}

async function replay(history: LogHistory, settings: Settings): Promise<Replay | undefined> {
  const run = await runThrough(history, limitsOf(settings), REPLAYED_WINDOWS);
  if (!run) return undefined;
  const { spikes, from, detector } = run;
  const lines = spikes.slice(-SHOWN_LINES).reverse();
  return {
    firings: spikes.map(({ at }) => at),
    from,
    lines: lines.map((spike) => ({
      source: formatTime(spike.at),
      text: describeSpike(spike, settings),
    })),
    note: detector.range ? undefined : 'The log is too short to show a usual rate.',
  };
}

/** A detector that knows the usual rate from what the logs hold, and stands at the present. */
async function learnRate(settings: Settings, { resolve, signal }: TriggerContext) {
  const search = await searchFor(settings, resolve);
  const wanted = { mayConnect: search.patterns, withTimes: true, limit: RECENT };
  const history = await readHistory({ ...search, ...wanted }, signal);
  const limits = limitsOf(settings);
  const { detector = new SpikeDetector(limits, Date.now()) } =
    (await runThrough(history, limits, HISTORY_WINDOWS)) ?? {};
  // Where the entries tell too little, the silence since them is all there is to go by.
  if (!detector.range) detector.advanceTo(Date.now());
  detector.jumpTo(Date.now());
  return detector;
}

export const spikeTrigger = defineTrigger({
  kind: 'spike',
  panel: 'alerts',
  title: 'The rate of entries jumps',
  description: 'Far more matching entries than is usual for this log, or far fewer.',
  fields: [
    ...logFields,
    {
      key: 'direction',
      type: 'choice',
      narrow: true,
      label: 'When the rate',
      options: [
        { value: 'up', label: 'Rises' },
        { value: 'down', label: 'Falls' },
        { value: 'both', label: 'Rises or falls' },
      ],
    },
    { key: 'window', type: 'text', narrow: true, label: 'Counted over', placeholder: '1m' },
    {
      key: 'factor',
      type: 'number',
      narrow: true,
      advanced: true,
      label: 'Smallest factor',
      placeholder: '3',
      hint: 'A bursty log needs more, by itself.',
    },
    {
      key: 'min',
      type: 'number',
      narrow: true,
      advanced: true,
      label: 'Fewest entries',
      placeholder: '10',
      hint: 'Fewer are never a rise.',
    },
  ],
  schema,
  summarize(settings) {
    const change = { up: 'A spike', down: 'A fall', both: 'A spike or fall' }[settings.direction];
    return `${change} in the rate of ${describeLogs(settings, 'entries')}`;
  },
  preview: (settings, context) =>
    previewLogs(settings, context, (history) => replay(history, settings)),
  async watch(settings, context) {
    const limits = limitsOf(settings);
    const { patterns: paths } = await searchFor(settings, context.resolve);
    const scope = JSON.stringify([paths, selectionOf(settings), limits.windowMs]);
    const stored = remembered.safeParse(context.memory).data;
    const kept = stored?.scope === scope ? stored : undefined;
    let { positions } = kept ?? {};
    let watch =
      kept && new SpikeWatch(limits, new SpikeDetector(limits, kept.detector), kept.clock);
    let openedAt: number | undefined;
    let moved = false;
    function detail(): string {
      const { baseline } = watch?.detector.range ?? {};
      if (baseline === undefined) return 'learning the usual rate';
      return `usually ${rounded(baseline)} in ${settings.window.written}`;
    }
    for await (const turn of followForRule(settings, { positions, detail }, context)) {
      watch ??= new SpikeWatch(limits, await learnRate(settings, context));
      for (const { match, ...spike } of watch.take(turn)) {
        const last = match ? `. The last:\n${stripAnsi(match.text)}` : '';
        context.fire({
          source: match?.file ?? paths[0],
          text: describeSpike(spike, settings) + last,
          link: match ? linkToEntry(match) : { panel: 'logs', request: { paths } },
        });
      }
      positions = turn.positions ?? positions;
      moved ||= turn.positions !== undefined || turn.matches.length > 0;
      if (!watch.settled || (!moved && openedAt === watch.detector.openedAt)) continue;
      [moved, openedAt] = [false, watch.detector.openedAt];
      context.remember({ ...watch.state, positions, scope });
    }
  },
});
