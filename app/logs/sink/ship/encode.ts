import { stripAnsi } from '../../../platform/text/ansi';
import type { Batch } from '../../entries/entry-reader';
import { fieldSets } from '../../entries/fields';
import type { Layout } from '../../entries/layout';
import { MessageReader, type Message } from '../../entries/message';
import { NanosReader } from '../../entries/nanos';
import { patternOf } from '../../entries/pattern';
import { readEntry, type EntryContent } from '../../entries/record-text';
import { SENT_COLUMNS, type Details } from '../../source/clickhouse/shipped-table';
import { cached } from '../cached';
import { RowBinary } from './row-binary';

/** What is sent beside the columns, for the server to make an entry's id of. */
export const SENT = { ...SENT_COLUMNS, place: 'UInt32', dated: 'UInt8' };

/** Where entries are from. */
export interface Origin {
  source: string;
  host: string;
  /** Stands for the log, under whichever name rotation has given it. */
  log: [low: number, high: number];
}

export interface EncodeJob
  extends
    Origin,
    Pick<Batch, 'count' | 'starts' | 'lines' | 'times' | 'levels' | 'layout' | 'unstampedAt'> {
  bytes: Uint8Array;
  /** What tells each entry from others with its time and text. */
  places: Uint32Array;
}

export interface Encoded {
  rows: Uint8Array<ArrayBuffer>;
  count: number;
  /** How many have no time of their own, and the span of the others. */
  undated: number;
  from: number;
  to: number;
}

const readersFor = cached((layout: Layout) => ({
  messages: new MessageReader(layout),
  nanos: new NanosReader(layout),
}));

/** Every value of every field. One that the carrier gave hides those of its name in the text. */
function fieldsOf(entry: EntryContent) {
  const [names, values]: [string[], string[]] = [[], []];
  let carrier: Map<string, string> | undefined;
  for (const fields of fieldSets(entry, [])) {
    for (const [name, value] of fields) {
      if (carrier?.has(name)) continue;
      names.push(name);
      values.push(value);
    }
    if (entry.record?.fields) carrier ??= fields;
  }
  return { names, values, carried: carrier?.size ?? 0 };
}

/** What the message leaves out of a plain entry: the stamp, and the level next to it. */
function stampOf({ text, record }: EntryContent, message: Message): [number, number] {
  if (record || message.fields) return record?.stamp ?? [0, 0];
  const cut = text.length - message.text.length;
  if (text.endsWith(message.text)) return [0, cut];
  let from = 0;
  while (from < message.text.length && text[from] === message.text[from]) from++;
  return cut > 0 ? [from, from + cut] : [0, 0];
}

/** Whether the server can cut the message out of the text. It counts in bytes. */
function followsStamp(text: string, [from, to]: [number, number], message: Message): boolean {
  return (
    from === 0 && to > 0 && text.slice(to) === message.text && /^[\t -~]*$/.test(text.slice(0, to))
  );
}

function detailsOf({ text, record }: EntryContent, plain: string, carried: number): string {
  if (!record && text === plain) return '';
  const details: Details = { carried, colored: text === plain ? undefined : text };
  if (record) {
    const { message, listsFields } = record;
    details.message = text.endsWith(message) ? text.length - message.length : message;
    details.listsFields = listsFields || undefined;
  }
  return JSON.stringify(details);
}

/** A batch as rows of the columns in `SENT`. */
export function encode(job: EncodeJob): Encoded {
  const { count, starts, layout, log } = job;
  const bytes = Buffer.from(job.bytes.buffer, job.bytes.byteOffset, job.bytes.length);
  const { messages, nanos } = readersFor(layout);
  const out = new RowBinary(2 * bytes.length + 128 * count);
  const now = Date.now() * 1000;
  let [undated, from, to] = [0, Infinity, -Infinity];
  for (let i = 0; i < count; i++) {
    const entry = readEntry(bytes, starts[i]!, starts[i + 1]!, layout);
    const time = Math.floor(Number.isNaN(job.times[i]) ? job.unstampedAt : job.times[i]!);
    const dated = Number.isFinite(time);
    if (dated) [from, to] = [Math.min(from, time), Math.max(to, time)];
    else undated++;
    const [text, message] = [stripAnsi(entry.text), messages.read(entry)];
    const { names, values, carried } = fieldsOf(entry);
    const [stamp, details] = [stampOf(entry, message), detailsOf(entry, text, carried)];
    // Only a stamp with seven digits in a row can be finer than a microsecond.
    const fine = entry.record ?? (stamp[1] === 0 || /\d{7}/.test(entry.text.slice(0, stamp[1])));
    out.int64(dated ? time : now);
    out.unsigned(dated && fine ? nanos.read(entry) : 0, 2);
    out.unsigned(job.levels[i]!, 1);
    out.text(values[names.indexOf('host')] ?? job.host);
    out.text(entry.record?.source ?? job.source);
    out.unsigned(job.lines[i]!, 4);
    out.text(text);
    out.text(details === '' && followsStamp(text, stamp, message) ? '' : stripAnsi(message.text));
    out.text(patternOf(message));
    out.texts(names);
    out.texts(values);
    out.unsigned(stamp[0], 4);
    out.unsigned(stamp[1], 4);
    out.text(details);
    out.unsigned(log[0], 4);
    out.unsigned(log[1], 4);
    out.unsigned(job.places[i]!, 4);
    out.unsigned(Number(dated), 1);
  }
  return { rows: out.written, count, undated, from, to };
}
