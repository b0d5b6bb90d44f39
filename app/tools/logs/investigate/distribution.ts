import type { Spread } from '../../../contract/logs';

/** Past its limit of different values, a distribution keeps so many digits of each. */
const DIGITS = 3;

function rounded(value: number): number {
  if (value === 0) return 0;
  const exponent = DIGITS - 1 - Math.floor(Math.log10(Math.abs(value)));
  const scale = 10 ** Math.abs(exponent);
  return exponent < 0 ? Math.round(value / scale) * scale : Math.round(value * scale) / scale;
}

/** Counts numbers in bounded memory. The least and the greatest are always exact. */
export class Distribution {
  count = 0;
  exact = true;
  #counts = new Map<number, number>();
  #min = Infinity;
  #max = -Infinity;

  constructor(private readonly mostDistinct: number) {}

  add(value: number, times = 1): void {
    this.count += times;
    this.#min = Math.min(this.#min, value);
    this.#max = Math.max(this.#max, value);
    this.#tally(value, times);
    if (!this.exact || this.#counts.size <= this.mostDistinct) return;
    const counts = this.#counts;
    [this.exact, this.#counts] = [false, new Map<number, number>()];
    for (const [one, count] of counts) this.#tally(one, count);
  }

  /** p95 is the least value that 95% do not exceed. */
  spread(): Spread | null {
    const { count } = this;
    if (count === 0) return null;
    const values = Float64Array.from(this.#counts.keys()).sort();
    const nth = (rank: number) => {
      let passed = 0;
      const value = values.find((one) => (passed += this.#counts.get(one)!) >= rank)!;
      return Math.min(Math.max(value, this.#min), this.#max);
    };
    const median = (nth(Math.ceil(count / 2)) + nth(Math.floor(count / 2) + 1)) / 2;
    return {
      count,
      min: this.#min,
      median,
      p95: nth(Math.ceil((count * 95) / 100)),
      max: this.#max,
    };
  }

  #tally(value: number, count: number): void {
    const key = this.exact ? value : rounded(value);
    this.#counts.set(key, (this.#counts.get(key) ?? 0) + count);
  }
}
