import { createHash, randomBytes } from 'node:crypto';
import { fail } from '../../errors';
import { expectInt, Range, reject, stringOf, Undefined, type Value } from '../../values/model';
import { bitLength, magnitude } from '../../values/numbers';
import { isTrue, itemAt, iterableOf, lengthOf } from '../../values/sequences';
import { takes, type Natives } from '../../values/signature';

const SIZE = 624;

/** The Mersenne Twister (MT19937), seeded as Python's `random` seeds it. */
class Twister {
  readonly #state = new Uint32Array(SIZE);
  #next = SIZE;

  constructor(seed: bigint) {
    const key = [Number(BigInt.asUintN(32, seed))];
    for (let rest = seed >> 32n; rest > 0n; rest >>= 32n)
      key.push(Number(BigInt.asUintN(32, rest)));
    const state = this.#state;
    const scrambled = (at: number, factor: number) =>
      Math.imul(this.#at(at - 1) ^ (this.#at(at - 1) >>> 30), factor);
    state[0] = 19_650_218;
    for (let at = 1; at < SIZE; at++) state[at] = scrambled(at, 1_812_433_253) + at;
    let at = 1;
    const mix = (factor: number, added: number) => {
      state[at] = (this.#at(at) ^ scrambled(at, factor)) + added;
      if (++at === SIZE) [state[0], at] = [this.#at(SIZE - 1), 1];
    };
    for (let turn = 0; turn < Math.max(SIZE, key.length); turn++) {
      mix(1_664_525, (key[turn % key.length] ?? 0) + (turn % key.length));
    }
    for (let turn = 1; turn < SIZE; turn++) mix(1_566_083_941, -at);
    state[0] = 0x8000_0000;
  }

  #at(index: number): number {
    return this.#state[index % SIZE] ?? 0;
  }

  #word(): number {
    if (this.#next === SIZE) {
      for (let at = 0; at < SIZE; at++) {
        const joined = (this.#at(at) & 0x8000_0000) | (this.#at(at + 1) & 0x7fff_ffff);
        this.#state[at] = this.#at(at + 397) ^ (joined >>> 1) ^ (joined & 1 ? 0x9908_b0df : 0);
      }
      this.#next = 0;
    }
    let word = this.#at(this.#next++);
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c_5680;
    word ^= (word << 15) & 0xefc6_0000;
    return (word ^ (word >>> 18)) >>> 0;
  }

  below(limit: bigint): bigint {
    const bits = bitLength(limit);
    for (;;) {
      let drawn = 0n;
      for (let done = 0; done < bits; done += 32) {
        drawn |= BigInt(this.#word() >>> Math.max(0, 32 - (bits - done))) << BigInt(done);
      }
      if (drawn < limit) return drawn;
    }
  }
}

function twisterFor(seed: Value): Twister {
  const fromBytes = (...parts: Buffer[]) =>
    new Twister(BigInt(`0x${Buffer.concat(parts).toString('hex')}`));
  if (seed === null) return fromBytes(randomBytes(32));
  const text = stringOf(seed);
  if (text === undefined) return new Twister(magnitude(expectInt(seed)));
  return fromBytes(Buffer.from(text), createHash('sha512').update(text).digest());
}

function random(value: Value, start: Value = null, step: Value = null, seed: Value = null): Value {
  const twister = twisterFor(seed);
  if (typeof value !== 'bigint' && (isTrue(start) || isTrue(step)))
    fail('start and step go only with an integer');
  const choices =
    typeof value === 'bigint'
      ? new Range(expectInt(start ?? 0n), value, expectInt(step ?? 1n) || 1n)
      : value;
  const count = lengthOf(choices) || fail('there is nothing to choose from');
  const item = itemAt(choices, Number(twister.below(BigInt(count))));
  return item === undefined ? reject(value, 'a sequence or an integer') : item;
}

function shuffle(value: Value, seed: Value = null): Value {
  if (value instanceof Undefined) return value;
  const all = iterableOf(value);
  if (!all) return value;
  const [items, twister] = [[...all], twisterFor(isTrue(seed) ? seed : null)];
  for (let last = items.length - 1; last > 0; last--) {
    const other = Number(twister.below(BigInt(last + 1)));
    [items[last], items[other]] = [items[other] ?? null, items[last] ?? null];
  }
  return items;
}

export const RANDOM_FILTERS: Natives = {
  random: takes('start? step? seed?', random),
  shuffle: takes('seed?', shuffle),
};
