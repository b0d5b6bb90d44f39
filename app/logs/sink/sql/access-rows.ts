// Most of what is asked of an access log is in its first columns. WebAssembly writes those for lines
// of the usual form, many times faster than they are taken apart as strings.
import { growTo, instantiate } from '../../../platform/wasm';
import { LF, ZERO } from '../../entries/bytes';
import type { Layout } from '../../entries/layout';
import { StampReader } from '../../entries/stamps';
import type { RowSettings, RowWriter } from './row-writer';

interface Kernel {
  memory: WebAssembly.Memory;
  rows: WebAssembly.Global<'i32'>;
  out: WebAssembly.Global<'i32'>;
  take: (at: number, end: number, maxColumn: number, wanted: number) => number;
}

/** In the kernel's order, each with the kind of every value that it takes. */
const COLUMNS = [
  ['ip', 'text'],
  ['method', 'text'],
  ['path', 'text'],
  ['protocol', 'text'],
  ['status', 'integer'],
  ['bytes', 'integer'],
] as const;

// The kernel's memory.
const [SPANS, LABELS, LABEL_BYTES, LINES] = [32, 64, 32, 256];
const OVERRUN = 64;
/** No line that it takes gives a row more than so many times its length. */
const ROW_GROWTH = 4;

const MODEL_LINE = /^(\S+ \S+ \S+ )(\[\d\d\/\w{3}\/\d{4}:\d\d:\d\d:\d\d [+-]\d{4}\] ")/;
const MODEL_REACH = 256;
/** The digits of a stamp's minutes and seconds, each with its highest value. */
const VARYING = [
  [16, 5],
  [17, 9],
  [19, 5],
  [20, 9],
] as const;

const kernel = instantiate('access-rows') as Kernel;

/** A thread uses one at a time. */
export class AccessRows {
  readonly #stamps: StampReader;
  #length = 0;
  #modelled = false;

  /** Nothing, unless the columns are all among its own. */
  static for({ layout, columns, extract, source }: RowSettings): AccessRows | undefined {
    const place = layout.stamps[0]?.place;
    const asked = columns?.filter((name) => name !== 'source') ?? [];
    const wanted = COLUMNS.filter(([name]) => asked.includes(name));
    const fits =
      layout.structure === 'access' &&
      extract.length === 0 &&
      place?.kind === 'column' &&
      ' ['.endsWith(place.lead) &&
      place.lead !== '';
    if (!fits || wanted.length === 0 || wanted.length < new Set(asked).size) return undefined;
    return new AccessRows(layout, place.maxColumn, wanted, source);
  }

  private constructor(
    layout: Layout,
    private readonly maxColumn: number,
    private readonly wanted: (typeof COLUMNS)[number][],
    source: number,
  ) {
    this.#stamps = new StampReader(layout.stamps.slice(0, 1), () => 0);
    const memory = Buffer.from(kernel.memory.buffer);
    wanted.forEach((column, at) => {
      const slot = LABELS + COLUMNS.indexOf(column) * LABEL_BYTES;
      const label = `${at === 0 ? `{"source":${source}` : '"'},"${column[0]}":"`;
      memory[slot + LABEL_BYTES - 1] = memory.write(label, slot);
    });
  }

  load(bytes: Buffer): void {
    this.#length = bytes.length;
    growTo(kernel.memory, LINES + bytes.length * (1 + ROW_GROWTH) + 2 * OVERRUN);
    const memory = new Uint8Array(kernel.memory.buffer);
    memory.set(bytes, LINES);
    memory.fill(LF, LINES + bytes.length, LINES + bytes.length + OVERRUN);
  }

  /** If this line's stamp is one, so is any that differs only in its minutes and seconds. */
  learn(bytes: Buffer, line: number): void {
    const [whole, head = '', stamp = ''] =
      MODEL_LINE.exec(bytes.toString('latin1', line, line + MODEL_REACH)) ?? [];
    const isStamp = whole && this.#stamps.read(bytes, line, line + whole.length);
    if (!isStamp || this.#stamps.start !== line + head.length + 1) return;
    const model = Buffer.from(kernel.memory.buffer, 0, LABELS);
    model.fill(255).fill(0, SPANS, SPANS + model.write(stamp));
    for (const [at, highest] of VARYING) [model[at], model[SPANS + at]] = [ZERO, highest];
    this.#modelled = true;
  }

  /** Writes the loaded lines from `from` that fit. Gives their number, and where the next one starts. */
  take(from: number, writer: RowWriter): { rows: number; next: number } {
    if (!this.#modelled) return { rows: 0, next: from };
    const start = LINES + this.#length + OVERRUN;
    const mask = this.wanted.reduce((bits, column) => bits | (1 << COLUMNS.indexOf(column)), 0);
    [kernel.rows.value, kernel.out.value] = [0, start];
    const next = kernel.take(LINES + from, LINES + this.#length, this.maxColumn, mask) - LINES;
    const rows = kernel.rows.value;
    if (rows > 0) {
      const json = new Uint8Array(kernel.memory.buffer, start, kernel.out.value - start);
      writer.addWritten(json, rows, this.wanted);
    }
    return { rows, next };
  }
}
