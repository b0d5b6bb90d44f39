// An entry as a line of JSON. It is put together from strings, since that is several times quicker.
import { LEVELS } from '../../contract/levels';
import { compileExtractors } from '../entries/extract';
import { entryFields } from '../entries/fields';
import type { Layout } from '../entries/layout';
import { NanosReader } from '../entries/nanos';
import type { EntryContent } from '../entries/record-text';
import { isoTime, MS, SECOND } from '../entries/time/calendar';

type Entry = EntryContent & { time: number; level: number; line: number; layout: Layout };
interface Source {
  source: string;
  extract?: string[];
}

const AFTER_LINE = LEVELS.map((name, level) => `,"level":${level ? `"${name}"` : 'null'},"text":`);
const THREE_DIGITS = Array.from({ length: 1000 }, (_, value) => String(value).padStart(3, '0'));
// eslint-disable-next-line no-control-regex -- JSON escapes these
const ESCAPED = /["\\\0-\x1f\ud800-\udfff]/;

const nanosReaders = new WeakMap<Layout, NanosReader>();
const prepared = new WeakMap<Source, { named: string; extractors: RegExp[] }>();
let second = { start: NaN, text: '' };

function quoted(text: string): string {
  return ESCAPED.test(text) ? JSON.stringify(text) : `"${text}"`;
}

const afterTime = (source: string) => `,"source":${quoted(source)},"line":`;

/** A time to the millisecond, without its zone. */
function toMillisecond(time: number): string {
  const start = Math.floor(time / SECOND) * SECOND;
  if (start !== second.start) second = { start, text: isoTime(start).slice(0, -4) };
  return second.text + THREE_DIGITS[Math.floor((time - start) / MS)]!;
}

/** The three or six digits after the milliseconds, or none if they are all zeros. */
function finerDigits(entry: Entry): string {
  const { layout, time } = entry;
  let reader = nanosReaders.get(layout);
  if (!reader) nanosReaders.set(layout, (reader = new NanosReader(layout)));
  const [micros, nanos] = [Math.floor(time - Math.floor(time / MS) * MS), reader.read(entry)];
  if (nanos > 0) return THREE_DIGITS[micros]! + THREE_DIGITS[nanos]!;
  return micros > 0 ? THREE_DIGITS[micros]! : '';
}

export function jsonLine(entry: Entry, of: Source): string {
  let source = prepared.get(of);
  if (!source)
    prepared.set(
      of,
      (source = {
        named: afterTime(of.source),
        extractors: compileExtractors(of.extract),
      }),
    );
  const { line, level, text, record } = entry;
  const stamp = Number.isFinite(entry.time) ? toMillisecond(entry.time) : undefined;
  const time = stamp ? `"${stamp}Z"` : 'null';
  const finer = stamp && finerDigits(entry);
  const exact = finer ? `"${stamp}${finer}Z"` : time;
  // The fields of a plain entry are parts of its text.
  const bare = !record && !ESCAPED.test(text);
  let fields = '';
  for (const [name, value] of entryFields(entry, source.extractors)) {
    const field = bare ? `"${name}":"${value}"` : `${quoted(name)}:${quoted(value)}`;
    fields = fields ? `${fields},${field}` : field;
  }
  const named = record?.source ? afterTime(record.source) : source.named;
  const said = bare ? `"${text}"` : JSON.stringify(text);
  return `{"time":${time}${named}${line}${AFTER_LINE[level]!}${said},"exactTime":${exact},"fields":{${fields}}}\n`;
}
