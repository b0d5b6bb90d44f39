import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Clock } from '../../../../app/logs/entries/time/clock';
import {
  DAY,
  MINUTE,
  NO_DATE,
  NO_YEAR,
  NO_ZONE,
  SECOND,
  yearStart,
} from '../../../../app/logs/entries/time/calendar';
import { parseZone } from '../../../../app/logs/entries/time/zones';
import { BLOCK_SIZE } from '../../../../app/logs/sink/index/blocks/block';
import { Merger } from '../../../../app/logs/sink/index/merge';
import {
  joinTimes,
  packTimes,
  sliceTimes,
  spanOf,
  unpackTimes,
} from '../../../../app/logs/sink/index/blocks/times';

const NOW = Date.UTC(2024, 2, 5) * 1000;
const pack = (values) => packTimes(Float64Array.from(values));
const near = fc.integer({ min: -(2 ** 30), max: 2 ** 30 - 1 }).map((offset) => NOW + offset);
const odd = fc.constantFrom(-Infinity, -5e12, 0, NOW + 0.25, NOW + 2 ** 31, NOW - DAY);

test('times come back as they were, in four bytes each if they lie close', () => {
  const lists = fc.oneof(fc.array(near), fc.array(fc.oneof(near, odd)));
  fc.assert(
    fc.property(lists, fc.nat(), (values, cut) => {
      const at = cut % (values.length + 1);
      const packed = pack(values);
      const joined = joinTimes(sliceTimes(packed, 0, at), sliceTimes(packed, at, values.length));
      const known = values.filter(Number.isFinite);
      for (const times of [packed, joined]) {
        expect([...unpackTimes(times)]).toEqual(values);
        expect(spanOf(times)).toEqual({ from: Math.min(...known), to: Math.max(...known) });
      }
    }),
    { numRuns: 500 },
  );
  expect(pack([NOW, NOW + 30 * MINUTE, NOW - 1]).offsets.byteLength).toBe(12);
});

test('any number of tracks merge by their latest time so far, the first track winning ties', () => {
  const merger = new Merger();
  const blocks = fc.array(fc.constantFrom(1, 2, 64, 65, 700), { maxLength: 4 });
  const tracks = fc.oneof(fc.array(blocks), fc.array(blocks, { minLength: 260, maxLength: 270 }));
  const steps = fc.array(fc.constantFrom(0, 0, 1, 7, -3, 2 ** 32), { minLength: 1 });
  fc.assert(
    fc.property(tracks, steps, fc.constantFrom(NOW, -9), (plans, deltas, start) => {
      const entries = [];
      let nextId = 0;
      const cursors = plans.map((counts) => {
        let [time, key] = [start, -Infinity];
        const blocks = counts.map((count) => {
          const id = nextId++;
          const values = Array.from({ length: count }, (_, index) => {
            key = Math.max(key, (time += deltas[entries.length % deltas.length]));
            entries.push({ key, id: id * BLOCK_SIZE + index });
            return time;
          });
          return { id, count, keys: pack(values) };
        });
        return { blocks, block: 0, index: 0 };
      });
      const merged = Array.from(merger.batches(cursors, entries.length), (ids) => ids.join());
      const expected = entries.toSorted((a, b) => a.key - b.key).map(({ id }) => id);
      expect(merged.join() === expected.join()).toBe(true);
    }),
    { numRuns: 30 },
  );
});

test('a shift of a whole run gives the instants that its readings give one by one', () => {
  const wall = (text) => Date.parse(`${text}Z`) * 1000;
  const starts = fc.constantFrom(
    wall('2024-10-27T01:00'),
    wall('2024-03-31T01:00'),
    yearStart(NO_YEAR) + 58.95 * DAY,
    yearStart(NO_YEAR + 1) - 90 * MINUTE,
    yearStart(NO_DATE) + 0.95 * DAY,
  );
  const runs = fc.array(fc.array(fc.integer({ min: -900, max: 1500 }), { minLength: 1 }), {
    minLength: 10,
  });
  let shifted = 0;
  fc.assert(
    fc.property(starts, runs, fc.constantFrom(NO_ZONE, 120), (start, plans, offset) => {
      const [slow, fast] = [0, 1].map(
        () => new Clock(parseZone('Europe/Berlin'), wall('2023-06-01T00:00')),
      );
      const [floor, period] =
        start < yearStart(NO_YEAR)
          ? [yearStart(NO_DATE), DAY]
          : start < yearStart(NO_YEAR + 1)
            ? [yearStart(NO_YEAR), 366 * DAY]
            : [0, Infinity];
      let time = start - floor;
      for (const steps of plans) {
        const walls = steps.map((step) => floor + ((time += step * SECOND) % period));
        const [from, to] = [Math.min(...walls), Math.max(...walls)];
        const shift = fast.commonShift({ first: walls[0], last: walls.at(-1), from, to }, offset);
        if (shift !== undefined) shifted++;
        expect(
          walls.map((one) => (shift === undefined ? fast.instant(one, offset) : one + shift)),
        ).toEqual(walls.map((one) => slow.instant(one, offset)));
      }
    }),
    { numRuns: 300 },
  );
  expect(shifted).toBeGreaterThan(1000);
});
