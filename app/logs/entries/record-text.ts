// Entries that came as records (from a journal, a container, a table) are written as text of a
// fixed form, so that everything after this stage reads them as it reads any lines:
//
//   RS wall zone level line nanos stampFrom stampTo flags messageAt US text US message US fields US original [US source] LF
import { entryText } from '../source/clean-text';
import { MINUS, ZERO } from './bytes';
import type { Layout } from './layout';

/** Opens a record. It and the separator are spelled as their symbols where a log has them itself. */
export const RECORD_START = 0x1e;
const SEPARATOR = '\x1f';
export const LISTS_FIELDS = 1;

/** What an entry says. A plain entry has only its text. */
export interface EntryContent {
  /** What is printed and searched. */
  text: string;
  record?: RecordDetails;
}

export interface RecordDetails {
  /** The text without what its carrier added. */
  message: string;
  /** Where the message has a stamp of its own. */
  stamp?: [from: number, to: number];
  /** The carrier's fields, as a JSON object of texts; or empty. */
  fields: string;
  /** Whether a row shows those fields after the message. */
  listsFields: boolean;
  /** The record as its file has it, where that is not its text; or empty. */
  original: string;
  /** The nanoseconds that its time has beyond whole microseconds. */
  nanos: number;
  /** The log that it is from, where its source holds several. */
  source?: string;
}

export interface RecordEntry extends RecordDetails {
  text: string;
  /** A clock's reading in microseconds, or NaN, and its offset in minutes, or NO_ZONE. */
  wall: number;
  zone: number;
  level: number;
  line: number;
  /** Whether it is only the lines above an entry, whose time it has. */
  heading?: boolean;
}

/** Reads the numbers that open a record, one after the other. */
export class RecordNumbers {
  /** Where the next one starts. */
  at = 0;

  /** The first number of the record that starts here. */
  first(bytes: Buffer, start: number): number {
    this.at = start + 1;
    return this.next(bytes);
  }

  next(bytes: Buffer): number {
    let at = this.at;
    const negative = bytes[at] === MINUS;
    if (negative) at++;
    let value = 0;
    for (let byte; (byte = bytes[at++]!) >= ZERO;)
      value = byte <= ZERO + 9 ? value * 10 + (byte - ZERO) : NaN;
    this.at = at;
    return negative ? -value : value;
  }
}

const numbers = new RecordNumbers();

/** Where the text of the record in `start`..`end` starts and ends. */
export function recordTextRange(bytes: Buffer, start: number, end: number): [number, number] {
  const from = bytes.indexOf(0x1f, start) + 1;
  const to = bytes.indexOf(0x1f, from);
  return [from, to < 0 ? end : Math.min(to, end)];
}

/** The entry in `start`..`end`, which may be cut short. */
export function readEntry(bytes: Buffer, start: number, end: number, layout: Layout): EntryContent {
  if (layout.structure !== 'records') return { text: entryText(bytes, start, end) };
  numbers.first(bytes, start);
  for (let passed = 0; passed < 3; passed++) numbers.next(bytes);
  const nanos = numbers.next(bytes);
  const from = numbers.next(bytes);
  const to = numbers.next(bytes);
  const flags = numbers.next(bytes);
  const messageAt = numbers.next(bytes);
  const parts = bytes
    .toString('utf8', numbers.at, bytes[end - 1] === 10 ? end - 1 : end)
    .split(SEPARATOR);
  const text = parts[0]!;
  return {
    text,
    record: {
      message: messageAt < 0 ? (parts[1] ?? '') : text.slice(messageAt),
      stamp: to > from ? [from, to] : undefined,
      fields: parts.length > 3 ? parts[2]! : '',
      listsFields: flags === LISTS_FIELDS,
      original: parts[3] ?? '',
      nanos,
      source: parts[4],
    },
  };
}

/** Only the text of that entry. */
export function readEntryText(bytes: Buffer, start: number, end: number, layout: Layout): string {
  if (layout.structure !== 'records') return entryText(bytes, start, end);
  return bytes.toString('utf8', ...recordTextRange(bytes, start, end));
}
