import { LEVELS } from '../../app/contract/levels';
import { entryFields } from '../../app/logs/entries/fields';
import { LogReader } from '../../app/logs/entries/log-reader';
import { readEntry } from '../../app/logs/entries/record-text';

/** Reads bytes in this process, as a stream that comes in these chunks. `time` is in milliseconds. */
export async function readChunks(chunks, options = {}) {
  async function* stream() {
    yield* chunks.map((chunk) => Buffer.from(chunk)).filter((chunk) => chunk.length > 0);
  }
  const parts = [{ kind: 'stream', chunks: stream(), marksBacklog: true }];
  const source = { key: 'log', takeParts: async () => parts.splice(0) };
  const reader = new LogReader(source, { zone: 'UTC', ...options });
  const entries = [];
  await reader.poll(false);
  for await (const { count, bytes, starts, times, levels, lines, layout } of reader.read('end')) {
    for (let at = 0; at < count; at++) {
      const entry = readEntry(bytes, starts[at], starts[at + 1], layout);
      entries.push({
        time: times[at] / 1000,
        level: LEVELS[levels[at]],
        line: lines[at],
        text: entry.text,
        message: entry.record?.message,
        original: entry.record?.original,
        fields: Object.fromEntries(entryFields(entry)),
      });
    }
  }
  return { entries, notices: reader.notices };
}

export const readText = (text, options = {}) => readChunks([text], options);
