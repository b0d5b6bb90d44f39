import { fail } from './errors';

const LIMITS = {
  /** Loop turns, macro calls and includes in one render. */
  steps: 10_000_000,
  /** Macros, includes and recursive loops inside each other. */
  depth: 500,
  /** Characters in the output, and in any one string. */
  text: 64 * 2 ** 20,
  /** Items in one list or iterator. */
  items: 10_000_000,
  /** Bits in one integer. */
  bits: 100_000,
};

const COUNTED = {
  steps: 'loop turns and calls',
  depth: 'levels of recursion',
  text: 'characters of output',
  items: 'items in a sequence',
  bits: 'bits in an integer',
};

const LOWEST = Math.min(...Object.values(LIMITS));

export function checkLimit(limit: keyof typeof LIMITS, amount: number): void {
  // Most amounts are small, and this is called for nearly every operation.
  if (amount > LOWEST && amount > LIMITS[limit]) {
    fail(`past the limit of ${LIMITS[limit].toLocaleString('en')} ${COUNTED[limit]}`);
  }
}
