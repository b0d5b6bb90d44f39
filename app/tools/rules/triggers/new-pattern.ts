import { z } from 'zod';
import { readHistory } from '../../../logs/sink/follow/follow';
import type { LogHistory, FirstMatch } from '../../../logs/sink/follow/types';
import { positions } from '../../../logs/source/new-lines';
import { defineTrigger, type TriggerContext } from '../../../platform/rules/kinds';
import { duration } from '../../../platform/rules/settings';
import { stripAnsi } from '../../../platform/text/ansi';
import { formatTime } from '../when';
import { counted } from '../words';
import { KnownPatterns, MAX_PATTERNS, storedPatterns } from './known-patterns';
import { lineOf, previewLogs, SHOWN_LINES, type Replay } from './log-preview';
import {
  describeLogs,
  followForRule,
  linkToEntry,
  logFields,
  logKeys,
  searchFor,
  selectionOf,
  type LogSettings,
} from './log-settings';

const LEARNED_FROM = { bytes: 2 ** 30, streamLines: 200_000, ms: 300_000 };
/** Learning that takes longer than this shows in the status. */
const SLOW_MS = 10_000;

const remembered = z.object({ positions });

const learned = storedPatterns.extend({
  /** When the rule first ran. */
  since: z.number(),
  /** The addresses whose earlier entries were read, and through which filter. */
  from: z.array(z.string()),
  filter: z.string(),
});

/** Learns from the older half of the matches, and tells what is new in the rest. */
async function replay({ firstMatches, times, matched }: LogHistory): Promise<Replay> {
  const half = Math.ceil(matched / 2);
  const middle = times[times.length >> 1] ?? 0;
  function isOlder({ match, number }: FirstMatch): boolean {
    const time = match.stamp || 0;
    return time < middle || (time === middle && number < half);
  }
  const fresh = (await new KnownPatterns().seeAll(firstMatches)).filter((one) => !isOlder(one));
  const matches = fresh.map(({ match }) => match);
  return {
    firings: matches.map(({ stamp }) => stamp).filter((stamp) => !Number.isNaN(stamp)),
    count: fresh.length,
    over: 'on the newer half, after learning from the older',
    lines: matches.slice(-SHOWN_LINES).reverse().map(lineOf),
  };
}

/** What a rule knows, and of which of its sources it has yet to read the earlier entries. */
async function openKnowledge(settings: LogSettings, context: TriggerContext) {
  const search = await searchFor(settings, context.resolve);
  const kept = learned.safeParse(context.learned).data;
  const known = kept ? await KnownPatterns.from(kept) : new KnownPatterns();
  const [since, filter] = [kept?.since ?? Date.now(), selectionOf(settings)];
  let unread = search.patterns.filter((one) => kept?.filter !== filter || !kept.from.includes(one));

  function store(): void {
    const from = search.patterns.filter((address) => !unread.includes(address));
    context.keepLearned({ ...known.stored, since, from, filter });
  }
  async function learn(): Promise<void> {
    if (unread.length === 0) return;
    const wanted = { patterns: unread, mayConnect: unread, withShapes: true, withTimes: false };
    const slow = setTimeout(() => context.setStatus('Learning from earlier entries'), SLOW_MS);
    const history = await readHistory(
      { ...search, ...wanted, limit: LEARNED_FROM },
      context.signal,
    ).finally(() => clearTimeout(slow));
    await known.seeAll(history.firstMatches);
    unread = history.unreached;
    store();
  }
  return { known, since, learn, store };
}

export const newPatternTrigger = defineTrigger({
  kind: 'new-pattern',
  panel: 'alerts',
  title: 'A new kind of message appears',
  description: 'It learns what the log says, and tells you once of anything else.',
  fields: [
    ...logFields,
    {
      key: 'learn-for',
      type: 'text',
      advanced: true,
      label: 'Time to learn',
      placeholder: 'Such as 1h',
      hint: 'Stays quiet at first, for a log that is empty or has no past, such as a command’s output.',
    },
  ],
  schema: z.strictObject({ ...logKeys, 'learn-for': duration.optional() }),
  summarize: (settings) => `A new kind of ${describeLogs(settings)}`,
  preview: (settings, context) => previewLogs({ ...settings, withShapes: true }, context, replay),
  async watch(settings, context) {
    const { known, since, learn, store } = await openKnowledge(settings, context);
    const quietUntil = since + (settings['learn-for']?.ms ?? 0);
    function detail(): string {
      if (Date.now() < quietUntil) return `learning until ${formatTime(quietUntil)}`;
      if (known.overflowed) return `knows only the latest ${counted(MAX_PATTERNS, 'pattern')}`;
      return `knows ${counted(known.size, 'pattern')}`;
    }
    const { positions } = remembered.safeParse(context.memory).data ?? {};
    let live = -1;
    for await (const turn of followForRule(
      settings,
      { positions, withShapes: true, detail },
      context,
    )) {
      // Only now, so that no entry falls between those that are learned and those that are followed.
      // A host that was out of reach is learned from when it answers.
      if (turn.files > live) await learn();
      live = turn.files;
      const fresh = turn.matches.filter(({ shape }) => shape && known.see(shape));
      for (const match of Date.now() < quietUntil ? [] : fresh)
        context.fire({ source: match.file, text: stripAnsi(match.text), link: linkToEntry(match) });
      if (fresh.length > 0) store();
      if (turn.positions) context.remember({ positions: turn.positions });
    }
  },
});
