import { LEVELS } from '../../app/contract/levels';
import { logsContract } from '../../app/contract/logs';
import { EntryReader } from '../../app/logs/entries/entry-reader';
import { readingOf } from '../../app/logs/entries/inspect';
import { splitLines } from '../../app/logs/unwrap/file-sample';
import { parseZone } from '../../app/logs/entries/time/zones';
import { startEngine } from './engine';

/** A log's entries, read in this process. `time` is ISO 8601 to the microsecond, without the Z. */
export function readLog(
  text,
  { zone = 'UTC', modified = '2024-12-30T00:00:00Z', ...options } = {},
) {
  const bytes = Buffer.from(text.endsWith('\n') ? text : `${text}\n`);
  const sample = { lines: splitLines(bytes), modified: Date.parse(modified) * 1000 };
  const reading = readingOf(sample, { zone, ...options });
  const reader = new EntryReader(reading, parseZone(zone));
  const entries = [];
  const take = (batches) => {
    for (const { count, bytes: own, starts, times, levels, lines } of batches) {
      for (let i = 0; i < count; i++) {
        const entry = own.toString('utf8', starts[i], starts[i + 1] - 1);
        entries.push({
          time: exactTime(times[i]),
          level: LEVELS[levels[i]],
          line: lines[i],
          text: entry,
        });
      }
    }
  };
  take(reader.push(bytes));
  take(reader.flush());
  return { entries, layout: reading.layout, times: entries.map(({ time }) => time) };
}

export function exactTime(micros) {
  if (Number.isNaN(micros)) return null;
  const iso = new Date(Math.floor(micros / 1000)).toISOString().slice(0, -1);
  return `${iso}${String(micros % 1000).padStart(3, '0')}`.replace(/\.?(000)+$/, '');
}

/** A line stamped so many seconds after 10:00:00 UTC on 5 March 2024. */
export function line(second, message) {
  return `${new Date(Date.UTC(2024, 2, 5, 10, 0, 0) + second * 1000).toISOString()} ${message}\n`;
}

export function jsonLines(text) {
  return text
    .split('\n')
    .filter(Boolean)
    .map((one) => JSON.parse(one));
}

/** The Logs service of a real engine, with these paths open. */
export async function openLogs(paths, options = {}) {
  const started = startEngine(logsContract, options);
  const { api } = started;
  await api.open({ inputs: paths.map((path) => ({ kind: 'path', path })) });
  /** The first rows once all work is done, each with its message as `text`. */
  async function rows(find = '') {
    // This call waits until the sources are indexed and filtered.
    await api.fieldNames();
    const page = await api.rows({ anchor: { kind: 'row', index: 0 }, before: 0, after: 500, find });
    return page.rows.map((row) => ({ ...row, text: row.pieces.map(({ text }) => text).join('') }));
  }
  return { ...started, rows, messages: async () => (await rows()).map(({ text }) => text) };
}
