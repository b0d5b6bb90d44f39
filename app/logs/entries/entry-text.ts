import { PAUSE, type LogRecord } from '../source/source';
import { linesAsRecords } from '../unwrap/formats/format';
import { PLAIN } from '../unwrap/formats/formats';
import type { PartText, Until } from '../unwrap/part-text';
import { inspect, type ReadingOptions } from './inspect';
import { RecordAssembler } from './records/assembler';
import { PLAIN_STEPS } from './records/direction';
import { OldestFirst } from './records/oldest-first';

export const NEWEST_FIRST = 'newest first';

/** How a part was read, for people. It is plain data, so a worker can tell it. */
export interface Description {
  /** Compression and encoding, and whether it was turned round. */
  steps: string[];
  /** The format of its records, and the layouts inside them. */
  formats: string[];
  notice?: string;
}

export interface EntryTextOptions extends ReadingOptions {
  eachLine?: boolean;
  /** Its position is kept, so its entries must come in their own order. */
  resumable?: boolean;
  /** Asked at the end of a read: whether entries that may go on are to be given as they are. */
  overdue?: () => boolean;
  /** Under `text`, its lines keep their own order. */
  readAs?: string;
  /** Whether a table's header and a server's banner are entries, as in a printed copy of the log. */
  keepsHeadings?: boolean;
}

/** A part as text that the scanner takes: its lines as they are, or its records written out. */
export class EntryText<Text extends PartText = PartText> {
  /** Whether the last text given was records. */
  records = false;
  /** Whether its plain lines are newest first. A reader that has inspected them may say so. */
  newestFirst: boolean | undefined;
  #stages: { assembler: RecordAssembler; order: OldestFirst } | undefined;
  /** Lines that are turned round keep their numbers by becoming records. */
  readonly #asRecords = linesAsRecords(1);

  constructor(
    readonly text: Text,
    private readonly options: EntryTextOptions,
  ) {
    if (!this.mayTurn) this.newestFirst = false;
  }

  get mayTurn(): boolean {
    const { resumable, eachLine, readAs } = this.options;
    return !resumable && !eachLine && readAs !== PLAIN;
  }

  /** Whether its entries were given in the opposite order to its own. */
  get turned(): boolean {
    return this.#stages?.order.turned === true;
  }

  get description(): Description {
    const { steps, format, notice } = this.text;
    const assembler = this.#stages?.assembler;
    const inner = assembler?.layouts ?? [];
    const formats = [
      ...(format ? [format] : []),
      ...(inner.length > 0 ? [inner.join(' and ')] : []),
    ];
    return {
      steps: this.turned ? [...steps, NEWEST_FIRST] : steps,
      formats,
      notice: notice ?? assembler?.notice,
    };
  }

  /** How many of the lines read so far belong to entries that are not given yet. */
  get heldLines(): number {
    return this.#stages?.assembler.heldLines ?? 0;
  }

  get heldEntries(): number {
    return this.#stages?.assembler.heldEntries ?? 0;
  }

  /** Each piece is valid until the next. An empty one says that its last entry is complete for now. */
  async *read(until: Until): AsyncGenerator<Buffer> {
    const { text } = this;
    try {
      for await (const block of text.read(until)) {
        if (block.length === 0) {
          yield* this.#flush(text.pausesWhenWhole);
          yield PAUSE;
        } else if (Array.isArray(block)) {
          yield* this.#push(block, text.format === undefined ? undefined : 1);
        } else if (
          (this.newestFirst ??= (await inspect(text, this.options))?.newestFirst === true)
        ) {
          yield* this.#push(this.#asRecords(block.toString()), PLAIN_STEPS);
        } else {
          this.records = false;
          yield block;
        }
      }
    } catch (error) {
      yield* this.#flush(true);
      throw error;
    }
    if (!text.done && !this.options.overdue?.()) return;
    yield* this.#flush(true);
    yield PAUSE;
  }

  async close(): Promise<void> {
    await Promise.all([this.#stages?.order.close(), this.text.close()]);
  }

  /** @param leastSteps How many steps back in time show it to be newest first, if it can be. */
  #push(records: LogRecord[], leastSteps: number | undefined): AsyncGenerator<Buffer> {
    const { assembler, order } = (this.#stages ??= {
      assembler: new RecordAssembler(this.options),
      order: new OldestFirst(this.mayTurn ? leastSteps : undefined),
    });
    this.records = true;
    return order.push(assembler.push(records, this.text.modified));
  }

  async *#flush(all: boolean): AsyncGenerator<Buffer> {
    if (!this.#stages) return;
    const { assembler, order } = this.#stages;
    yield* order.push(assembler.flush());
    yield* order.flush(all);
  }
}
