// Logs that are not text. Their writers change them in place, so they are followed by asking for
// the records after the last one, and not by their size.
import { rmSync } from 'node:fs';
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { rest } from '../../../platform/rules/waiting';
import { PAUSE, type Chunk, type LogRecord, type SourceContext, type Start } from '../source';
import { StreamSource } from '../stream-source';

const POLL_MS = 500;

/** Gives the records after a position, each batch with the position after it. */
export type BinaryReader = (
  path: string,
  source: StreamSource,
  wanted: { after?: string; onlyLast?: boolean },
) => AsyncIterable<{ records: LogRecord[]; position: string }>;

export interface BinaryLog {
  name: string;
  magic: string;
  load: () => Promise<{ read: BinaryReader }>;
}

const BINARY_LOGS: BinaryLog[] = [
  { name: 'Windows event log', magic: 'ElfFile\0', load: () => import('./evtx') },
  { name: 'systemd journal', magic: 'LPKSHHRH', load: () => import('./journal-file') },
];

export function binaryLogOf(head: Buffer): BinaryLog | undefined {
  return BINARY_LOGS.find(({ magic }) => head.toString('latin1', 0, magic.length) === magic);
}

async function* recordsOf(
  log: BinaryLog,
  file: string,
  source: StreamSource,
  start: Start,
): AsyncGenerator<Chunk> {
  const { read } = await log.load();
  let after = start.at === 'position' ? String(start.position) : undefined;
  let [skipping, seen] = [start.at === 'end', ''];
  yield* source.reconnecting(async function* () {
    do {
      const { size, mtimeMs, ino } = await fs.stat(file);
      if (seen === [size, mtimeMs, ino].join()) continue;
      for await (const { records, position } of read(file, source, { after, onlyLast: skipping })) {
        source.stream.position = after = position;
        if (!skipping && records.length > 0) yield records;
      }
      source.stream.position = after ??= '';
      [skipping, seen] = [false, [size, mtimeMs, ino].join()];
      source.setStatus('live');
      yield PAUSE;
    } while (source.follows && (await rest(POLL_MS, source.signal)));
  });
}

export function openBinaryLog(
  log: BinaryLog,
  file: string,
  context: SourceContext,
  start: Start,
): StreamSource {
  const source: StreamSource = new StreamSource({ key: file, carrier: log.name }, context, () =>
    recordsOf(log, file, source, start),
  );
  source.stream.marksBacklog = true;
  return source;
}

/** The records of one that comes as a stream: packed, piped, or from another host. */
export async function* recordsOfStream(
  log: BinaryLog,
  chunks: AsyncIterable<Chunk>,
): AsyncGenerator<Chunk> {
  // journalctl refuses a file that has no name.
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), 'sysdeck-'));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  // A closed pipe ends the command without unwinding.
  process.once('exit', remove);
  const file = path.join(folder, 'log');
  const context = {
    onlyNew: false,
    keepsTrying: false,
    signal: new AbortController().signal,
    onChange: () => undefined,
  };
  const source = openBinaryLog(log, file, context, { at: 'beginning' });
  try {
    await fs.writeFile(file, chunks as AsyncIterable<Uint8Array>);
    yield* source.stream.chunks;
  } finally {
    await source.close();
    process.off('exit', remove);
    await fs.rm(folder, { recursive: true, force: true });
  }
}
