import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseZone } from '../../../../app/logs/entries/time/zones';
import { exactTime, readLog } from '../../../support/logs';

const timesOf = (stamps, options) =>
  readLog(stamps.map((stamp) => `${stamp} x`).join('\n'), options).times;

test("a line's own offset wins over the source's zone", () => {
  const stamps = ['2024-07-01 12:00:00', '2024-07-01 12:00:00Z', '2024-07-01 12:00:00-03:30'];
  expect(timesOf(stamps, { zone: 'Asia/Kolkata' })).toEqual([
    '2024-07-01T06:30:00',
    '2024-07-01T12:00:00',
    '2024-07-01T15:30:00',
  ]);
});

test("an abbreviation with several meanings takes that of the source's zone", () => {
  expect(timesOf(['2024-01-01 12:00:00 CST'])).toEqual(['2024-01-01T18:00:00']);
  expect(timesOf(['2024-01-01 12:00:00 CST'], { zone: 'Asia/Shanghai' })).toEqual([
    '2024-01-01T04:00:00',
  ]);
});

test("a missing year comes from the file's date, and rolls over at New Year", () => {
  const stamps = ['Dec 31 23:59:59', 'Jan  1 00:00:01', 'Dec 31 23:59:58', 'Jan  1 00:00:02'];
  const expected = [
    '2022-12-31T23:59:59',
    '2023-01-01T00:00:01',
    '2022-12-31T23:59:58',
    '2023-01-01T00:00:02',
  ];
  expect(timesOf(stamps, { modified: '2023-01-02T00:00:00Z' })).toEqual(expected);
  expect(timesOf(stamps, { year: 2022 })).toEqual(expected);
});

test('a file that spans years is dated back from its end', () => {
  const stamps = ['Nov  1 00:00:00', 'Apr  1 00:00:00', 'Nov  1 00:00:00', 'Feb  1 00:00:00'];
  const years = timesOf(stamps, { modified: '2023-02-02T00:00:00Z' }).map((time) =>
    time.slice(0, 4),
  );
  expect(years).toEqual(['2021', '2022', '2022', '2023']);
});

test('a modest step back is not a new year', () => {
  expect(timesOf(['Mar  1 00:00:00', 'Jan 20 00:00:00'], { year: 2023 })).toEqual([
    '2023-03-01T00:00:00',
    '2023-01-20T00:00:00',
  ]);
});

test('29 February without a year is in a leap year', () => {
  expect(timesOf(['Feb 29 12:00:00'], { modified: '2026-06-01T00:00:00Z' })).toEqual([
    '2024-02-29T12:00:00',
  ]);
});

test('times without a date roll over at midnight', () => {
  expect(timesOf(['23:59:59', '00:00:01'], { modified: '2024-03-15T00:00:02Z' })).toEqual([
    '2024-03-14T23:59:59',
    '2024-03-15T00:00:01',
  ]);
});

test('the repeated hour keeps its order, also with a late line on either side', () => {
  const stamps = [
    '02:30:00',
    '02:29:58',
    '02:59:59',
    '02:00:01',
    '02:59:58',
    '02:30:00',
    '03:00:00',
  ];
  const times = timesOf(
    stamps.map((clock) => `2024-10-27 ${clock}`),
    { zone: 'Europe/Berlin' },
  );
  expect(times.map((time) => time.slice(11))).toEqual([
    '00:30:00',
    '00:29:58',
    '00:59:59',
    '01:00:01',
    '00:59:58',
    '01:30:00',
    '02:00:00',
  ]);
});

test('a steady log in local time reads back as its instants, through every change of offset', () => {
  const zones = fc.constantFrom(
    'Europe/Berlin',
    'America/New_York',
    'Australia/Lord_Howe',
    'America/Santiago',
  );
  const changes = fc.constantFrom('03-09', '03-30', '04-05', '09-07', '10-04', '10-26', '11-02');
  fc.assert(
    fc.property(zones, changes, fc.integer({ min: 300, max: 1500 }), (timeZone, day, step) => {
      const instants = Array.from(
        { length: 500 },
        (_, n) => Date.parse(`2024-${day}T00:00:00Z`) + n * step * 1000,
      );
      const format = new Intl.DateTimeFormat('sv-SE', {
        timeZone,
        dateStyle: 'short',
        timeStyle: 'medium',
      });
      expect(
        timesOf(
          instants.map((ms) => format.format(ms)),
          { zone: timeZone },
        ),
      ).toEqual(instants.map((ms) => exactTime(ms * 1000)));
    }),
    { numRuns: 40 },
  );
});

test('an unknown zone is refused by name', () => {
  expect(() => parseZone('Mars/Olympus')).toThrow('unknown time zone "Mars/Olympus"');
});
