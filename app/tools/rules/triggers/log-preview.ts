// What a rule would have done with the entries that its logs hold already.
import path from 'node:path';
import type { Preview, PreviewChart } from '../../../contract/rule-kinds';
import { readHistory } from '../../../logs/sink/follow/follow';
import type { LogHistory, Match } from '../../../logs/sink/follow/types';
import { kindByPrefix } from '../../../logs/source/kinds';
import type { PreviewContext } from '../../../platform/rules/kinds';
import { stripAnsi } from '../../../platform/text/ansi';
import { formatSpan } from '../when';
import { counted, firstLine, shortened } from '../words';
import { searchFor, type LogSettings } from './log-settings';

/** Little enough to be read again at each change of the form. */
export const RECENT = { bytes: 32 * 2 ** 20, streamLines: 50_000, ms: 30_000 };
/** Finding an entry's pattern takes several times as long as matching it. */
const SHAPED_BYTES = 8 * 2 ** 20;
export const SHOWN_LINES = 50;
const SHOWN_CHARACTERS = 300;
const CHART_STEPS = 80;

/** A rule's run through a history. */
export interface Replay {
  /** When it would have fired. */
  firings: Iterable<number> & { length: number };
  /** How often, where some of those times are unknown. */
  count?: number;
  /** Where the replay began, if not with the history. */
  from?: number;
  /** In place of "in 3d 4h". */
  over?: string;
  /** In place of the latest matches. */
  lines?: Preview['lines'];
  note?: string;
}

export function lineOf({ file, text }: Match): Preview['lines'][number] {
  return {
    source: kindByPrefix(file) ? file : path.basename(file),
    text: shortened(stripAnsi(firstLine(text)), SHOWN_CHARACTERS),
  };
}

function chartOf({ times, span }: LogHistory, { firings }: Replay): PreviewChart | undefined {
  if (!span || span.to === span.from || times.length + firings.length === 0) return undefined;
  const { from, to } = span;
  const steps = Array.from({ length: CHART_STEPS }, () => ({ matches: 0, firings: 0 }));
  for (const [key, moments] of [
    ['matches', times],
    ['firings', firings],
  ] as const) {
    for (const time of moments) {
      const at = Math.floor(((time - from) / (to - from)) * CHART_STEPS);
      const step = steps[Math.min(Math.max(at, 0), CHART_STEPS - 1)];
      if (step) step[key]++;
    }
  }
  return { from, to, steps };
}

function verdictOf({ span }: LogHistory, replay: Replay): string {
  const { firings, count = firings.length, from = span?.from ?? 0 } = replay;
  const ms = (span?.to ?? 0) - from;
  const length = ms >= 1000 ? `in ${formatSpan(ms).split(' ', 2).join(' ')}` : '';
  const often = count === 1 ? 'once' : counted(count, 'time');
  const what = count === 0 ? 'Would not have fired' : `Would have fired ${often}`;
  return `${what} ${replay.over ?? length}`.trim();
}

/** @param replay It gives nothing if it needs timestamps, and the logs have none. */
export async function previewLogs(
  settings: LogSettings & { withShapes?: boolean },
  { resolve, mayConnect, signal }: PreviewContext,
  replay: (history: LogHistory) => Replay | undefined | Promise<Replay | undefined>,
): Promise<Preview> {
  const search = { ...(await searchFor(settings, resolve)), withShapes: settings.withShapes };
  const limit = settings.withShapes ? { ...RECENT, bytes: SHAPED_BYTES } : RECENT;
  const wanted = { mayConnect: search.patterns.filter(mayConnect), withTimes: true, limit };
  const history = await readHistory({ ...search, ...wanted }, signal);
  const { files, entries, matched, problems, unasked } = history;
  if (files === 0 && entries === 0) {
    const [
      summary = unasked.length > 0 ? 'Nothing has been read yet' : 'No file matches yet',
      ...notes
    ] = problems;
    return { summary, lines: [], notes, unasked };
  }
  const replayed = entries === 0 ? { firings: [] } : await replay(history);
  const notes = [
    replayed
      ? replayed.note
      : 'Without timestamps, there is no telling how often it would have fired.',
    history.partial ? 'Older entries were left out.' : undefined,
  ];
  return {
    summary: `${matched.toLocaleString('en')} of the last ${counted(entries, 'entry', 'entries')} would have matched`,
    verdict: replayed && verdictOf(history, replayed),
    chart: replayed && chartOf(history, replayed),
    lines: replayed?.lines ?? history.latest.map(lineOf),
    notes: [...notes.filter((note) => note !== undefined), ...problems],
    unasked,
  };
}
