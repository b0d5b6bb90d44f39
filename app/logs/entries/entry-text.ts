import { PAUSE } from '../source/source';
import type { PartText, Until } from '../unwrap/part-text';
import type { ReadingOptions } from './inspect';
import { RecordAssembler } from './records/assembler';

/** How a part was read, for people. It is plain data, so a worker can tell it. */
export interface Description {
  /** Compression and encoding. */
  steps: string[];
  /** The format of its records, and the layouts inside them. */
  formats: string[];
  notice?: string;
}

export interface EntryTextOptions extends ReadingOptions {
  eachLine?: boolean;
  /** Its position is kept, so that must never be past an entry that has not been given. */
  resumable?: boolean;
}

/** A part as text that the scanner takes: its lines as they are, or its records written out. */
export class EntryText<Text extends PartText = PartText> {
  /** Whether the last text given was records. */
  records = false;
  #assembler: RecordAssembler | undefined;

  constructor(
    readonly text: Text,
    private readonly options: EntryTextOptions,
  ) {}

  get description(): Description {
    const { steps, format, notice } = this.text;
    const inner = this.#assembler?.layouts ?? [];
    const formats = [
      ...(format ? [format] : []),
      ...(inner.length > 0 ? [inner.join(' and ')] : []),
    ];
    return { steps, formats, notice: notice ?? this.#assembler?.notice };
  }

  /** How many of the lines read so far belong to entries that are not given yet. */
  get heldLines(): number {
    return this.#assembler?.heldLines ?? 0;
  }

  /** Each piece is valid until the next. An empty one says that its last entry is complete for now. */
  async *read(until: Until): AsyncGenerator<Buffer> {
    try {
      for await (const block of this.text.read(until)) {
        if (block.length === 0) {
          yield* this.#written(this.#assembler?.flush());
          yield PAUSE;
        } else if (Array.isArray(block)) {
          this.#assembler ??= new RecordAssembler(this.options);
          yield* this.#written(this.#assembler.push(block, this.text.modified));
        } else {
          this.records = false;
          yield block;
        }
      }
    } catch (error) {
      yield* this.#written(this.#assembler?.flush());
      throw error;
    }
    if (!this.text.done && (!this.options.resumable || this.text.positionBefore)) return;
    yield* this.#written(this.#assembler?.flush());
    yield PAUSE;
  }

  *#written(records: string | undefined): Generator<Buffer> {
    if (!records) return;
    this.records = true;
    yield Buffer.from(records);
  }
}
