import type { Span } from '../../../../contract/logs-workspace';
import { growTo, instantiate } from '../../../../platform/wasm';

const kernel = instantiate('times') as {
  memory: WebAssembly.Memory;
  narrow: (end: number, base: number) => [exact: number, low: number, high: number];
};

/**
 * Times in microseconds, as offsets from a base. Those of a busy log lie within half an hour of the
 * first, and take four bytes each instead of eight. It is plain data, to cross between threads.
 */
export interface Times {
  readonly base: number;
  readonly offsets: Int32Array | Float64Array;
  /** Of the offsets that are finite; reversed if there are none. */
  readonly reach: Span;
}

export const NO_TIMES = wide(new Float64Array());

function reachOf(offsets: Times['offsets']): Span {
  let from = Infinity;
  let to = -Infinity;
  for (let i = 0; i < offsets.length; i++) {
    const offset = offsets[i]!;
    if (offset < from && offset > -Infinity) from = offset;
    if (offset > to) to = offset;
  }
  return { from, to };
}

function wide(offsets: Float64Array): Times {
  return { base: 0, offsets, reach: reachOf(offsets) };
}

function narrow(values: Float64Array, base: number): Times | undefined {
  growTo(kernel.memory, values.byteLength);
  const { buffer } = kernel.memory;
  new Float64Array(buffer).set(values);
  const [exact, from, to] = kernel.narrow(values.byteLength, base);
  if (!exact) return undefined;
  return { base, offsets: new Int32Array(buffer, 0, values.length).slice(), reach: { from, to } };
}

/** The result shares no memory with `values`. */
export function packTimes(values: Float64Array): Times {
  const [first = NaN] = values;
  const close = Math.abs(values.at(-1)! - first) < 2 ** 31;
  return (close ? narrow(values, first) : undefined) ?? wide(values.slice());
}

export function unpackTimes(
  { base, offsets }: Times,
  values: Float64Array = new Float64Array(offsets.length),
): Float64Array {
  for (let i = 0; i < values.length; i++) values[i] = base + offsets[i]!;
  return values;
}

export function timeAt({ base, offsets }: Times, index: number): number {
  return base + offsets[index]!;
}

/** From the earliest known time to the latest; reversed if there is none. */
export function spanOf({ base, reach }: Times): Span {
  return { from: base + reach.from, to: base + reach.to };
}

export function sliceTimes(times: Times, from: number, to: number): Times {
  if (to - from === times.offsets.length) return times;
  const offsets = times.offsets.subarray(from, to);
  return { base: times.base, offsets, reach: reachOf(offsets) };
}

export function joinTimes(head: Times, tail: Times): Times {
  const { length } = head.offsets;
  if (length === 0) return tail;
  const values = new Float64Array(length + tail.offsets.length);
  unpackTimes(head, values.subarray(0, length));
  unpackTimes(tail, values.subarray(length));
  return packTimes(values);
}
