/** A list of 32-bit numbers that wastes at most a quarter of its memory once it is trimmed. */
export class NumberList {
  items = new Uint32Array();
  length = 0;

  /** Makes room for this many in all. If it must grow, it does so for as many as are `expected`. */
  reserve(total: number, expected = total): void {
    if (total > this.items.length) this.#resize(Math.max(total, expected));
  }

  /** Gives back the room that was expected to be needed, and was not. */
  trim(): void {
    if (this.length * 1.25 + 4096 < this.items.length) this.#resize(this.length);
  }

  get values(): Uint32Array {
    return this.items.subarray(0, this.length);
  }

  #resize(total: number): void {
    const items = new Uint32Array(Math.ceil(total * 1.125) + 1024);
    items.set(this.values);
    this.items = items;
  }
}

/** The first of 0..`length` for which `reached` holds, given that it holds from there on. */
export function firstWhere(length: number, reached: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (reached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
