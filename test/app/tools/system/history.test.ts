import { expect, test } from 'vitest';
import { extend } from '../../../../renderer/panels/system/history';

const vitals = (seconds, change = {}) => ({
  at: seconds * 1000,
  cpu: { busy: seconds * 500, total: seconds * 2000, cores: 2 },
  memory: { free: 30, total: 100, swapUsed: 0, swapTotal: 0 },
  disks: [{ name: 'a', in: seconds * 10, out: seconds * 20 }],
  networks: [],
  ...change,
});
const pointsOf = (...readings) => readings.reduce(extend, undefined).points;

test('turns counters into rates', () => {
  expect(pointsOf(vitals(1), vitals(3))).toEqual([
    { at: 1000, memory: 70 },
    { at: 3000, memory: 70, cpu: 25, read: 10, written: 20, received: 0, sent: 0 },
  ]);
});

test('a new device or a counter that starts over makes no spike', () => {
  const disks = [
    { name: 'a', in: 0, out: 0 },
    { name: 'b', in: 1e12, out: 1e12 },
  ];
  expect(pointsOf(vitals(1), vitals(2, { disks }))[1]).toMatchObject({ read: 0, written: 0 });
});

test('leaves a pause blank, and drops what has rolled out', () => {
  expect(pointsOf(vitals(1), vitals(60)).map(({ memory }) => memory)).toEqual([70, undefined, 70]);
  const hour = Array.from({ length: 3600 }, (_, second) => vitals(second));
  expect(pointsOf(...hour)).toHaveLength(128);
});

test('starts over when the clock is set back', () => {
  expect(pointsOf(vitals(50), vitals(51), vitals(2))).toEqual([{ at: 2000, memory: 70 }]);
});
