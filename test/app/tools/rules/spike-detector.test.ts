import fs from 'node:fs';
import { expect, test } from 'vitest';
import { SpikeDetector } from '../../../../app/tools/rules/triggers/spike-detector';

const MINUTE = 60_000;
const DAY = 1440;
const USUAL = { windowMs: MINUTE, factor: 3, min: 10, direction: 'up' };

function randomFrom(seed) {
  let state = seed;
  const uniform = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  function poisson(mean) {
    let count = 0;
    for (let left = mean; (left += Math.log(uniform())) > 0;) count++;
    return count;
  }
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return { uniform, poisson, normal };
}

/** Each gives the mean count of a minute. */
const LOGS = {
  'Steady, 1 a minute': () => 1,
  'Steady, 100 a minute': () => 100,
  'Bursty: 5, and in one minute of 20 about 50 more': (_, { uniform, normal }) =>
    5 + (uniform() < 0.05 ? 50 * Math.exp(0.5 * normal()) : 0),
  'The same, with bursts of any size (Pareto, 1.5)': (_, { uniform }) =>
    5 + (uniform() < 0.05 ? 20 / uniform() ** (1 / 1.5) : 0),
  '5, and an hourly job of 300': (minute) => (minute % 60 === 0 ? 300 : 5),
  '5, and an hourly job of ten minutes at 50': (minute) => (minute % 60 < 10 ? 50 : 5),
  'A daily cycle from 5 to 205, with 10% noise': (minute, { normal }) =>
    (105 - 100 * Math.cos((2 * Math.PI * minute) / DAY)) * Math.exp(0.1 * normal()),
  'Office hours: from 5 to 100 at once each morning': (minute) =>
    minute % DAY >= 540 && minute % DAY < 1020 ? 100 : 5,
};

function spikesIn(counts, limits = {}) {
  const detector = new SpikeDetector({ ...USUAL, ...limits }, 0);
  return counts.flatMap((count, minute) => detector.add(minute * MINUTE, count));
}

/** How many of 25 planted rises are found, each to ten times the mean of the hour before it. */
function risesFound(means, counts, minutes, { poisson }) {
  const planted = Array.from({ length: 25 }, (_, n) => DAY + n * 1657);
  const spiked = [...counts];
  for (const at of planted) {
    const usual = means.slice(at - 60, at).reduce((sum, mean) => sum + mean) / 60;
    for (let minute = at; minute < at + minutes; minute++) spiked[minute] = poisson(10 * usual);
  }
  const found = spikesIn(spiked).map(({ at }) => at / MINUTE);
  return planted.filter((at) => found.some((minute) => minute >= at && minute < at + minutes))
    .length;
}

test('the false alarms in 30 days, and the rises that are found, are as the manual states', () => {
  const rows = Object.entries(LOGS).map(([name, meanAt]) => {
    const random = randomFrom(12_345);
    const means = Array.from({ length: 30 * DAY }, (_, minute) => meanAt(minute, random));
    const counts = means.map(random.poisson);
    const found = [1, 10].map((minutes) => risesFound(means, counts, minutes, random));
    return [name, spikesIn(counts).length, ...found].join(' | ');
  });
  const manual = fs.readFileSync(new URL('../../../../docs/log-rules.md', import.meta.url), 'utf8');
  const stated = manual.replace(/ +/g, ' ').matchAll(/^\| (.*(?: \| \d+){3}) \|$/gm);
  expect([...stated].map(([, row]) => row)).toEqual(rows);
});

const steady = (length, count = 100) => Array(length).fill(count);
const minutesOf = (spikes) => spikes.map(({ side, at }) => `${side} ${at / MINUTE}`);

test('a long spike is told of once, and hides no later one', () => {
  const counts = [...steady(20), ...steady(10, 5000), ...steady(40), 1000];
  expect(minutesOf(spikesIn(counts))).toEqual(['up 20', 'up 70']);
});

test('a lasting rise becomes the baseline', () => {
  expect(minutesOf(spikesIn([...steady(40), ...steady(200, 1000), 9000]))).toEqual([
    'up 40',
    'up 240',
  ]);
});

test('a fall is told of only if asked for', () => {
  const counts = [...steady(40), ...steady(5, 3), ...steady(10)];
  expect(spikesIn(counts)).toEqual([]);
  expect(minutesOf(spikesIn(counts, { direction: 'both' }))).toEqual(['down 40']);
});

test('after silence, it takes `min` entries', () => {
  expect(minutesOf(spikesIn([...steady(9, 0), 9, ...steady(40, 0), 10]))).toEqual(['up 50']);
});
