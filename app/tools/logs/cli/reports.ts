import { NEWEST_FIRST } from '../../../logs/entries/entry-text';
import { LEVELS } from '../../../contract/levels';
import { isoTime } from '../../../logs/entries/time/calendar';
import { printable } from '../../../platform/terminal/output';
import type { Tally } from '../../../logs/sink/patterns';

export interface SourceStats {
  source: string;
  format: string;
  /** Its compression and encoding. */
  steps: string[];
  entries: number;
  /** By level's number. */
  levels: number[];
  first: number;
  last: number;
}

const timeOrNull = (time: number) => (Number.isFinite(time) ? isoTime(time) : null);
const jsonLines = (records: object[]) =>
  records.map((record) => `${JSON.stringify(record)}\n`).join('');

/** Aligns columns: numbers to the right, text to the left. */
function table(head: string[], rows: (string | number | null)[][]): string {
  const all = [head, ...rows.map((row) => row.map((cell) => printable(String(cell ?? '-'))))];
  const widths = head.map((_, at) => all.reduce((most, row) => Math.max(most, row[at]!.length), 0));
  const pad = (cell: string, at: number) =>
    typeof rows[0]?.[at] === 'number' ? cell.padStart(widths[at]!) : cell.padEnd(widths[at]!);
  return all.map((row) => `${row.map(pad).join('  ').trimEnd()}\n`).join('');
}

export function formatPatterns(patterns: Tally[], json: boolean): string {
  const records = patterns.map(({ count, first, last, level, template }) => ({
    count,
    first: timeOrNull(first),
    last: timeOrNull(last),
    level: level === 0 ? null : LEVELS[level]!,
    pattern: template,
  }));
  if (json) return jsonLines(records);
  return table(
    ['count', 'first', 'last', 'level', 'pattern'],
    records.map((record) => Object.values(record)),
  );
}

export function formatStats(sources: SourceStats[], json: boolean): string {
  const records = sources.map(({ levels, first, last, steps, ...rest }) => ({
    ...rest,
    levels: Object.fromEntries(LEVELS.map((name, level) => [name, levels[level] ?? 0])),
    first: timeOrNull(first),
    last: timeOrNull(last),
    steps,
  }));
  if (json) return jsonLines(records);
  const seen = LEVELS.filter((name) => records.some(({ levels }) => levels[name]! > 0)).reverse();
  return table(
    ['source', 'entries', ...seen, 'first', 'last', 'format'],
    records.map(({ source, entries, levels, first, last, format, steps }) => [
      source,
      entries,
      ...seen.map((name) => levels[name]!),
      first,
      last,
      steps.includes(NEWEST_FIRST) ? `${format}, ${NEWEST_FIRST}` : format,
    ]),
  );
}
