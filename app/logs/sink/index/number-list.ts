/** A list of 32-bit numbers that wastes at most an eighth of its memory. */
export class NumberList {
  items = new Uint32Array();
  length = 0;

  /** Makes room for this many in all. */
  reserve(total: number): void {
    if (total <= this.items.length && total * 1.25 + 4096 >= this.items.length) return;
    const items = new Uint32Array(Math.ceil(total * 1.125) + 1024);
    items.set(this.items.subarray(0, this.length));
    this.items = items;
  }

  get values(): Uint32Array {
    return this.items.subarray(0, this.length);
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
