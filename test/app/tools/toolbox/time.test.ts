import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { reference, run } from './support';

describe('epoch', () => {
  const isoOf = async (time, from = 'UTC') => (await run('epoch', { time, from })).data.iso;

  test.each([
    '1772719920',
    '@1772719920',
    '1772719920000',
    '1772719920000000',
    '1772719920000000000',
    '2026-03-05T15:12:00+01:00',
    '20260305T141200Z',
    '2026-03-05 14:12',
    '2026-03-05 14:12:00+00',
    '2026-03-05 15:12:00 +0100 CET',
    '2026-03-05 14:12:00,000',
    '2026/03/05 14:12:00',
    'Thu, 05 Mar 2026 14:12:00 GMT',
    'Thu, 5 Mar 2026 09:12:00 -0500',
    'Thu Mar  5 14:12:00 UTC 2026',
    'Thu Mar  5 03:12:00 PM CET 2026',
    'Thu Mar 5 15:12:00 2026 +0100',
    '[05/Mar/2026:07:12:00 -0700]',
    '5 March 2026 2:12pm',
    '2026-03-05 15:12 Europe/Berlin',
    'March 5 2026 9:12am in New York',
    '2026-03-05 19:42 kolkata',
  ])('reads %s', async (time) => {
    expect(await isoOf(time)).toBe('2026-03-05T14:12:00Z');
  });

  test.each([
    ['1772719920123456789', '2026-03-05T14:12:00.123456789Z'],
    ['2026-03-05T14:12:00.1234567Z', '2026-03-05T14:12:00.123456700Z'],
    ['-1.5', '1969-12-31T23:59:58.500Z'],
    ['5 March 2026', '2026-03-05T00:00:00Z'],
    ['25/12/2026', '2026-12-25T00:00:00Z'],
  ])('%s is %s', async (time, iso) => {
    expect(await isoOf(time)).toBe(iso);
  });

  test('counts back from now', async () => {
    const before = Date.now();
    const { milliseconds } = (await run('epoch', { time: '3 hours ago', from: 'Tokyo' })).data;
    expect(milliseconds + 3 * 3_600_000).toSatisfy(
      (now) => now >= before - 1000 && now <= Date.now(),
    );
  });

  test.each([
    ['01/02/2026', 'UTC', 'either number could be the month'],
    ['1.2.2026 10:00', 'UTC', 'either number could be the month'],
    ['2026-02-30', 'UTC', 'no such date'],
    ['5 March 2026 10:00 IST', 'UTC', 'IST names several zones'],
    ['not before 5 March 2026', 'UTC', 'give Unix time'],
    ['2026-03-29 02:30', 'Berlin', 'skip this time'],
    ['2026-03-05', 'BST', '"BST" is not a time zone'],
    ['9'.repeat(25), 'UTC', 'outside the years'],
  ])('refuses %s in %s', async (time, from, problem) => {
    await expect(isoOf(time, from)).rejects.toThrow(problem);
  });

  test("puts a log's stamp with no year in the past, and says so", async () => {
    const soon = new Date(Date.now() + 30 * 86_400_000);
    const time = `${soon.toUTCString().slice(8, 11)} 15 10:00:00`;
    const { data, notes } = await run('epoch', { time, from: 'UTC' });
    expect(data.milliseconds).toBeLessThan(Date.now());
    expect(notes).toEqual([`no year is given, so ${soon.getUTCFullYear() - 1} was taken`]);
  });

  test('says that a time occurs twice', async () => {
    expect(await run('epoch', { time: '2026-10-25 02:30', from: 'Berlin' })).toMatchObject({
      data: { iso: '2026-10-25T00:30:00Z' },
      notes: ['this time occurs twice in Europe/Berlin; add +01:00 for the second'],
    });
  });

  test('gives any second back from its date in any zone', () =>
    fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 4e8, max: 2 ** 31 - 1 }),
        fc.constantFrom('America/St_Johns', 'Asia/Kathmandu', 'Australia/Lord_Howe'),
        async (seconds, zones) => {
          const time = (await run('epoch', { time: String(seconds), zones })).data.zones[zones];
          expect([Date.parse(time) / 1000, (await run('epoch', { time })).data.seconds]).toEqual([
            seconds,
            seconds,
          ]);
        },
      ),
    ));

  test.skipIf(process.platform !== 'linux')('writes dates as date does', async () => {
    const { text } = await run('epoch', { time: '1798761600' });
    const expected = reference('date', [
      '-u',
      '-d',
      '@1798761600',
      '+%G-W%V-%u%n%a, %d %b %Y %T GMT',
    ]);
    for (const line of expected.trim().split('\n')) expect(text).toContain(line);
  });
});

describe('cron', () => {
  const explain = (lines, options = {}) =>
    run('cron', { lines, zone: 'UTC', after: '2026-03-05 14:12', count: '3', ...options });
  const nextOf = async (...args) =>
    (await explain(...args)).data[0].next.map((time) => time.slice(5, 16));

  test.each([
    ['*/15 9-17 * * mon-fri', 'crontab', ['03-05T14:15', '03-05T14:30', '03-05T14:45']],
    ['0 0 13 * fri', 'crontab', ['03-06T00:00', '03-13T00:00', '03-20T00:00']],
    ['0 0 */2 * fri', 'crontab', ['03-13T00:00', '03-27T00:00', '04-03T00:00']],
    ['0 0 * * 7', 'crontab', ['03-08T00:00', '03-15T00:00', '03-22T00:00']],
    ['@monthly backup', 'crontab', ['04-01T00:00', '05-01T00:00', '06-01T00:00']],
    ['*/90 * * * *', 'crontab', ['03-05T15:00', '03-05T16:00', '03-05T17:00']],
    ['0 30 8 * * 1', 'spring', ['03-09T08:30', '03-16T08:30', '03-23T08:30']],
    ['0 30 8 ? * 1', 'quartz', ['03-08T08:30', '03-15T08:30', '03-22T08:30']],
    ['0 0/20 8 L * ?', 'quartz', ['03-31T08:00', '03-31T08:20', '03-31T08:40']],
    ['cron(0 9 ? * 2#1 *)', 'aws', ['04-06T09:00', '05-04T09:00', '06-01T09:00']],
  ])('%s for %s', async (lines, dialect, expected) => {
    expect(await nextOf(lines, { dialect })).toEqual(expected);
  });

  test('agrees with a walk through every minute', () => {
    const field = (min, max) =>
      fc.oneof(
        fc.constant('*'),
        fc.integer({ min: 2, max: 5 }).map((step) => `*/${step}`),
        fc.uniqueArray(fc.integer({ min, max }), { minLength: 1, maxLength: 3 }).map(String),
      );
    const allows = (text, value, min) =>
      text.startsWith('*')
        ? (value - min) % (text.slice(2) || 1) === 0
        : text.split(',').includes(String(value));
    const schedule = fc.tuple(field(0, 59), field(0, 23), field(1, 28), field(0, 6));
    return fc.assert(
      fc.asyncProperty(schedule, async ([minute, hour, day, weekday]) => {
        const expected = [];
        for (let ms = Date.UTC(2026, 2, 5, 14, 13); expected.length < 3; ms += 60_000) {
          const date = new Date(ms);
          if (!allows(minute, date.getUTCMinutes(), 0) || !allows(hour, date.getUTCHours(), 0))
            continue;
          const days = [allows(day, date.getUTCDate(), 1), allows(weekday, date.getUTCDay(), 0)];
          const both = day.startsWith('*') || weekday.startsWith('*');
          if (both ? days.every(Boolean) : days.some(Boolean))
            expected.push(date.toISOString().slice(5, 16));
        }
        expect(await nextOf(`${minute} ${hour} ${day} * ${weekday}`)).toEqual(expected);
      }),
      { numRuns: 40 },
    );
  });

  test.each([
    ['30 2 * * *', '2026-03-28 12:00', ['03-29T03:00:00+02:00', '03-30T02:30:00+02:00']],
    ['30 * * * *', '2026-03-29 01:00', ['03-29T01:30:00+01:00', '03-29T03:30:00+02:00']],
    ['30 2 * * *', '2026-10-24 12:00', ['10-25T02:30:00+02:00', '10-26T02:30:00+01:00']],
    ['*/30 * * * *', '2026-10-25 02:10', ['10-25T02:30:00+02:00', '10-25T02:00:00+01:00']],
  ])('%s when the clocks change after %s', async (lines, after, expected) => {
    const { data } = await explain(lines, { zone: 'Berlin', after, count: '2' });
    expect(data[0].next.map((time) => time.slice(5))).toEqual(expected);
  });

  test('reads a whole crontab, and names its bad lines and its traps', async () => {
    const crontab = [
      '# m h',
      'MAILTO=""',
      '',
      '17 *\t* * *\troot\trun-parts',
      '61 * * * * x',
      '0 0 30 2 * date +%F',
      '@reboot y',
    ];
    const { data, notes, status } = await explain(crontab.join('\r\n'));
    expect(data.map(({ command }) => command)).toEqual(['root\trun-parts', 'date +%F', 'y']);
    expect(data[0].meaning).toBe('At 17 minutes past the hour');
    expect([status, ...notes]).toEqual([
      1,
      'line 5: Invalid value for minute: 61',
      expect.stringMatching(/^line 6: cron ends the command at its first %/),
      expect.stringMatching(/^line 6: it never runs/),
    ]);
  });

  test('does not guess what a sixth field is', async () => {
    await expect(explain('0 0 12 * * ?')).rejects.toThrow('is this for Spring, Quartz or AWS?');
  });
});
