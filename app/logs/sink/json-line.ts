// An entry as a line of JSON. It is put together from strings, since that is several times quicker.
import { LEVELS } from '../../contract/levels';
import { compileExtractors } from '../entries/extract';
import { entryFields } from '../entries/fields';
import type { Layout } from '../entries/layout';
import { NanosReader } from '../entries/nanos';
import type { EntryContent } from '../entries/record-text';
import { isoTime, MINUTE, MS, SECOND } from '../entries/time/calendar';

type Entry = EntryContent & { time: number; level: number; line: number; layout: Layout };
interface Source {
  source: string;
  extract?: string[];
}

const LEVEL_VALUES = LEVELS.map((name, level) => (level === 0 ? 'null' : `"${name}"`));
const THREE_DIGITS = Array.from({ length: 1000 }, (_, value) => String(value).padStart(3, '0'));
// eslint-disable-next-line no-control-regex -- JSON escapes these
const ESCAPED = /["\\\0-\x1f\ud800-\udfff]/;

const nanosReaders = new WeakMap<Layout, NanosReader>();
const prepared = new WeakMap<Source, { name: string; extractors: RegExp[] }>();
let minute = { start: NaN, text: '' };

function quoted(text: string): string {
  return ESCAPED.test(text) ? JSON.stringify(text) : `"${text}"`;
}

/** A time to the millisecond, without its zone. */
function toMillisecond(time: number): string {
  const start = Math.floor(time / MINUTE) * MINUTE;
  if (start !== minute.start) minute = { start, text: isoTime(start).slice(0, -7) };
  const seconds = THREE_DIGITS[Math.floor((time - start) / SECOND)]!.slice(1);
  return `${minute.text}${seconds}.${THREE_DIGITS[Math.floor((time - start) / MS) % 1000]!}`;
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
      (source = { name: quoted(of.source), extractors: compileExtractors(of.extract) }),
    );
  const { line, level, text } = entry;
  const stamp = Number.isFinite(entry.time) ? toMillisecond(entry.time) : undefined;
  const time = stamp ? `"${stamp}Z"` : 'null';
  const exact = stamp ? `"${stamp}${finerDigits(entry)}Z"` : 'null';
  const name = entry.record?.source ? quoted(entry.record.source) : source.name;
  let fields = '';
  for (const [key, value] of entryFields(entry, source.extractors))
    fields += `${fields && ','}${quoted(key)}:${quoted(value)}`;
  return (
    `{"time":${time},"source":${name},"line":${line},"level":${LEVEL_VALUES[level]!},` +
    `"text":${quoted(text)},"exactTime":${exact},"fields":{${fields}}}\n`
  );
}
