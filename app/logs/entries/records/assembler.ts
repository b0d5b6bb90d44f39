import type { LogRecord } from '../../source/source';
import { labelledLevel } from '../../unwrap/formats/blocks/levels-below';
import type { ReadingOptions } from '../inspect';
import { describeLayout, layoutNotice } from '../layout';
import { levelNamed, levelOfNumber, NONE, WARN } from '../level-names';
import type { RecordEntry } from '../record-text';
import { NO_ZONE, SECOND } from '../time/calendar';
import { nanosOfStamp } from '../time/nanos';
import { continues, staysInTraceback } from './continuation';
import { WriterLayout } from './writer-layout';

/** A line that its carrier stamped this much later than the one before starts an entry. */
const TOGETHER = 2 * SECOND;
/** An entry stays open for more lines while at most this many others wait behind it. */
const MAX_WAITING = 500;
const MAX_ENTRY_CHARACTERS = 16 * 2 ** 20;
/** So many lines outside a format are a title, or what a tool said around its output. */
const FEW_ASIDES = 10;
/** More writers than this share one layout. */
const MAX_WRITERS = 1000;

interface Assembled extends RecordEntry {
  continued: boolean;
  inTraceback: boolean;
  /** When its carrier stamped its last line. */
  lastAt: number | undefined;
  writer: Writer | undefined;
}

interface Writer {
  lines: WriterLayout;
  open?: Assembled;
  /** Its last entry, which may have been given out. */
  last?: Assembled;
}

/** Makes entries of records: finds each one's time and level, and joins the lines of a stack trace. */
export class RecordAssembler {
  readonly #writers = new Map<string | undefined, Writer>();
  /** For times that a carrier gives as text. */
  readonly #stamps: WriterLayout;
  readonly #levels = new Map<string, number>();
  #waiting: Assembled[] = [];
  /** An entry without a time takes that of the one before. */
  #previous = { wall: NaN, zone: 0 };
  #count = 0;
  #lastLine = 0;
  #fields: { of: LogRecord['fields']; json: string } = { of: undefined, json: '' };
  #untimed = 0;
  #asides = 0;

  constructor(
    private readonly options: ReadingOptions & { eachLine?: boolean; keepsHeadings?: boolean },
  ) {
    this.#stamps = new WriterLayout(options);
  }

  /** The layouts inside the records, for people. */
  get layouts(): string[] {
    const layouts = [...this.#writers.values()].flatMap(({ lines }) => lines.layout ?? []);
    const named = layouts.map((layout) =>
      layout.stamps.length === 0 && layout.structure === 'json'
        ? 'JSON lines'
        : describeLayout(layout),
    );
    return [...new Set(named)].filter((name) => name !== 'No timestamps');
  }

  get notice(): string | undefined {
    if (this.#count > 0 && Number.isNaN(this.#previous.wall))
      return 'no timestamps found; its entries keep their own order';
    if (this.#asides > Math.max(FEW_ASIDES, this.#count / 4))
      return 'many of its lines do not fit its format';
    if (this.#untimed > this.#count / 4)
      return 'many of its records have no time that could be read, and took that of the one before';
    return this.#stamps.layout?.stamps.length ? layoutNotice(this.#stamps.layout) : undefined;
  }

  get heldLines(): number {
    return this.#waiting[0] ? this.#lastLine - this.#waiting[0].line + 1 : 0;
  }

  get heldEntries(): number {
    return this.#waiting.length;
  }

  /** The entries that these records complete. `modified` is when they were written at the latest. */
  push(records: LogRecord[], modified: number): RecordEntry[] {
    this.#learn(records, modified);
    for (const record of records) this.#add(record);
    const open = this.#waiting.findIndex(
      (entry, at, { length }) => entry.writer?.open === entry && length - at <= MAX_WAITING,
    );
    return this.#giveOut(open < 0 ? this.#waiting.length : open);
  }

  /** Gives out the entries that more lines might have continued. */
  flush(): RecordEntry[] {
    return this.#giveOut(this.#waiting.length);
  }

  #giveOut(count: number): RecordEntry[] {
    const entries = this.#waiting.splice(0, count);
    for (const entry of entries) if (entry.writer?.open === entry) entry.writer.open = undefined;
    return entries;
  }

  #writerOf({ writer: name }: LogRecord): Writer {
    let writer = this.#writers.get(name);
    if (writer) return writer;
    const key = this.#writers.size < MAX_WRITERS ? name : '';
    writer = this.#writers.get(key);
    if (!writer) this.#writers.set(key, (writer = { lines: new WriterLayout(this.options) }));
    return writer;
  }

  /** A record that states its time and level is not looked into. */
  #isStated({ writer, time, stamp, level }: LogRecord): boolean {
    return writer === undefined && level !== undefined && (time ?? stamp) !== undefined;
  }

  #learn(records: LogRecord[], modified: number): void {
    const texts = new Map<WriterLayout, string[]>();
    function show(lines: WriterLayout, text: string): void {
      if (!lines.learning) return;
      if (!texts.has(lines)) texts.set(lines, []);
      texts.get(lines)!.push(text);
    }
    for (const record of records) {
      if (record.stamp !== undefined) show(this.#stamps, record.stamp);
      if (!this.#isStated(record))
        show(this.#writerOf(record).lines, record.message ?? record.text);
    }
    for (const [lines, shown] of texts) lines.learn(shown, modified);
  }

  #add(record: LogRecord): void {
    const { text, message = text, time, line = this.#count + 1, original = '' } = record;
    this.#count++;
    this.#lastLine = line;
    const writer = this.#isStated(record) ? undefined : this.#writerOf(record);
    const own = writer?.lines.read(message);
    const last =
      record.writer === undefined || this.options.eachLine || own?.stamp ? undefined : writer?.last;
    const together =
      last && (time === undefined || Math.abs(time - (last.lastAt ?? time)) <= TOGETHER);
    const joins =
      together &&
      (record.continues === true ||
        continues(message, {
          continued: last.continued,
          stamped: last.stamp !== undefined,
          trouble: last.level >= WARN,
          inTraceback: last.inTraceback,
        }));
    if (joins && writer?.open === last && last.text.length < MAX_ENTRY_CHARACTERS) {
      last.text += `\n${text}`;
      last.message += `\n${message}`;
      if (original) last.original += `\n${original}`;
      last.level ||= this.#levelOf(labelledLevel(message));
      last.inTraceback = staysInTraceback(message, last.inTraceback);
      last.continued = true;
      last.lastAt = time;
      return;
    }

    let clock: { wall: number; zone: number } | undefined;
    if (time !== undefined) clock = { wall: time, zone: record.zoneless ? NO_ZONE : 0 };
    else if (record.stamp !== undefined) clock = this.#stamps.read(record.stamp);
    if (!clock || Number.isNaN(clock.wall)) clock = own?.stamp ? own : undefined;
    if (clock) this.#previous = clock;
    else if (!joins && !record.aside && !Number.isNaN(this.#previous.wall)) this.#untimed++;
    if (record.aside) this.#asides++;
    const entry: Assembled = {
      text,
      message,
      wall: this.#previous.wall,
      zone: this.#previous.zone,
      nanos:
        record.nanos ??
        (time === undefined
          ? nanosOfStamp(record.stamp ?? message.slice(...(own?.stamp ?? [0, 0])))
          : 0),
      // Lines that continue an entry already given out take its level.
      level: joins ? last.level : this.#levelOf(record.level) || (own?.level ?? NONE),
      line,
      stamp: record.stampAt ?? own?.stamp,
      source: record.source,
      fields: this.#jsonOf(record.fields),
      listsFields: record.listsFields === true,
      original,
      continued: joins === true,
      inTraceback: staysInTraceback(message, joins === true && last.inTraceback),
      lastAt: time,
      writer,
    };
    const { heading } = record;
    if (heading !== undefined && this.options.keepsHeadings) {
      const bare = { level: NONE, fields: '', stamp: undefined, writer: undefined };
      this.#waiting.push({ ...entry, ...bare, text: heading, message: heading, heading: true });
    }
    this.#waiting.push(entry);
    if (writer && record.writer !== undefined) writer.open = writer.last = entry;
  }

  #levelOf(name: string | undefined): number {
    if (name === undefined) return NONE;
    if (!this.#levels.has(name) && this.#levels.size < MAX_WRITERS)
      this.#levels.set(
        name,
        /^\d+$/.test(name) ? levelOfNumber('level', Number(name)) : (levelNamed(name) ?? NONE),
      );
    return this.#levels.get(name) ?? NONE;
  }

  /** The lines of one container share their fields. */
  #jsonOf(fields: LogRecord['fields']): string {
    if (fields !== this.#fields.of)
      this.#fields = { of: fields, json: fields ? JSON.stringify(fields) : '' };
    return this.#fields.json;
  }
}
