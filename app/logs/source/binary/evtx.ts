// Windows' event log: a header, then chunks of 64 KiB that each stand alone. A full log writes over
// its oldest chunk, so the file's order is not that of its events.
import fs from 'node:fs/promises';
import { Failure } from '../../../platform/errors';
import { readAt } from '../../../platform/files/read';
import { BinaryXml } from '../events/binary-xml';
import { eventRecord } from '../events/event-record';
import type { LogRecord } from '../source';
import type { BinaryReader } from './binary-logs';

const HEADER_BYTES = 4096;
const CHUNK_BYTES = 65_536;
const CHUNK_HEADER_BYTES = 512;
const CHUNK_MAGIC = 'ElfChnk\0';
const RECORD_MAGIC = Buffer.from('**\0\0');
const RECORD_HEADER_BYTES = 24;

/** The chunks in the order of their events. The header's own count is stale in a log that is in use. */
async function chunksIn(fd: number, size: number) {
  const chunks: { at: number; first: number }[] = [];
  let damaged = 0;
  for (let at = HEADER_BYTES; at + CHUNK_HEADER_BYTES <= size; at += CHUNK_BYTES) {
    const head = await readAt(fd, at, 16);
    if (head.toString('latin1', 0, 8) === CHUNK_MAGIC)
      chunks.push({ at, first: head.readUIntLE(8, 6) });
    else if (head.some(Boolean)) damaged++;
  }
  return { chunks: chunks.sort((a, b) => a.first - b.first), damaged };
}

/** The events of a chunk that are numbered above `after`, and whether any could not be read. */
export function eventsIn(chunk: Buffer, after: number) {
  const xml = new BinaryXml(chunk);
  const records: LogRecord[] = [];
  // Beyond this lie the remains of events that were written over.
  const end = chunk.readUInt32LE(48);
  let [last, damaged] = [0, end > chunk.length];
  for (
    let at = CHUNK_HEADER_BYTES;
    at >= 0 && at + RECORD_HEADER_BYTES < Math.min(end, chunk.length);
  ) {
    const size = chunk.readUInt32LE(at + 4);
    const whole = size > RECORD_HEADER_BYTES && at + size <= chunk.length;
    if (
      !whole ||
      chunk.compare(RECORD_MAGIC, 0, 4, at, at + 4) !== 0 ||
      chunk.readUInt32LE(at + size - 4) !== size
    ) {
      damaged = true;
      at = chunk.indexOf(RECORD_MAGIC, at + 1);
      continue;
    }
    last = chunk.readUIntLE(at + 8, 6);
    try {
      const event = last > after ? xml.eventAt(at + RECORD_HEADER_BYTES) : undefined;
      if (event) records.push({ ...eventRecord(event), line: last % 2 ** 32 });
      else damaged ||= last > after;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      damaged = true;
    }
    at += size;
  }
  return { records, last, damaged };
}

export const read: BinaryReader = async function* (path, source, { after, onlyLast }) {
  const file = await fs.open(path);
  try {
    const { size } = await file.stat();
    const found = await chunksIn(file.fd, size);
    const { chunks } = found;
    let damaged = found.damaged > 0 || (size - HEADER_BYTES) % CHUNK_BYTES !== 0;
    const read = async (at: number, above: number) =>
      eventsIn(await readAt(file.fd, at, CHUNK_BYTES), above);
    let reached = Number(after ?? 0);
    const newest = chunks.at(-1);
    // A log that was cleared numbers its events from 1 again.
    if (
      reached > 0 &&
      newest &&
      Math.max((await read(newest.at, Infinity)).last, newest.first - 1) < reached
    )
      reached = 0;
    const unread = chunks.filter((_, at) => (chunks[at + 1]?.first ?? Infinity) > reached);
    const known = reached;
    for (const { at, first } of onlyLast ? chunks.slice(-1) : unread) {
      const events = await read(at, known || -1);
      damaged ||= events.damaged;
      reached = Math.max(reached, events.last, first - 1);
      yield { records: events.records, position: String(reached) };
    }
    const reason = 'it is cut short or damaged; the events that are whole were read';
    if (damaged && !source.follows) throw new Failure(reason);
    source.notice = damaged ? reason : undefined;
  } finally {
    await file.close();
  }
};
