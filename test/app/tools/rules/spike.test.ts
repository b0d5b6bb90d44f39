import fs from 'node:fs';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { SpikeDetector } from '../../../../app/tools/rules/triggers/spike-detector';
import { SpikeWatch } from '../../../../app/tools/rules/triggers/spike-watch';
import { entry, logRule, startRules } from './support';

const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];
const timesIn = (from, to, step) =>
  Array.from({ length: Math.ceil((to - from) / step) }, (_, n) => from + n * step);

test('the usual rate comes from the log, and a spike alerts once, also across a restart', async () => {
  const { rule, file, log } = logRule({ kind: 'spike', window: '1d' });
  const past = timesIn(Date.now() - 40 * 24 * HOUR, Date.now(), 6 * HOUR);
  fs.writeFileSync(file, past.map((time) => entry('ERROR usual', new Date(time))).join(''));
  const first = await startRules([rule]);
  expect((await first.api.overview()).rules[0].status).toMatch(/usually 4 in 1d$/);
  log(...Array(100).fill('ERROR storm'));
  const told = [
    expect.stringMatching(/^A spike: 18 entries in 1d, against a usual 4\. The last:\n.*storm$/),
  ];
  await expect.poll(first.texts).toEqual(told);
  await first.engine.dispose();
  log(...Array(100).fill('ERROR storm'));
  const second = await startRules([rule], first.home);
  expect(await second.texts()).toEqual(told);
});

describe('with a clock of the test’s own', () => {
  beforeEach(() => void vi.useFakeTimers({ now: Date.UTC(2024, 2, 5, 10) }));
  afterEach(() => void vi.useRealTimers());
  const limits = { windowMs: MINUTE, factor: 3, min: 10, direction: 'both' };

  /** `stampOf` gives the stamp that each log writes at a time. They write once a second. */
  function following(stampOf) {
    let watch = new SpikeWatch(limits, new SpikeDetector(limits, Date.now()));
    const sides = [];
    const written = (times, files = Object.keys(stampOf)) =>
      files.flatMap((file) => times.map((time) => ({ file, stamp: stampOf[file](time) })));
    const turn = (matches, more = {}) =>
      sides.push(
        ...watch.take({ matches, behind: false, interrupted: [], ...more }).map(({ side }) => side),
      );
    function pass(ms, { each = 1, interrupted = [] } = {}) {
      const live = Object.keys(stampOf).filter((file) => !interrupted.includes(file));
      for (let left = ms; left > 0; left -= SECOND) {
        vi.advanceTimersByTime(SECOND);
        turn(written(Array(each).fill(Date.now()), live), { interrupted });
      }
    }
    function restartAfter(ms) {
      const { detector, clock } = JSON.parse(JSON.stringify(watch.state));
      vi.advanceTimersByTime(ms);
      watch = new SpikeWatch(limits, new SpikeDetector(limits, detector), clock);
    }
    const since = (ms) => timesIn(Date.now() - ms, Date.now(), SECOND);
    /** No false alarm has come or follows, and a real spike is still seen. */
    function expectSound() {
      pass(10 * MINUTE);
      expect(sides).toEqual([]);
      pass(MINUTE, { each: 10 });
      expect(sides).toEqual(['up']);
    }
    pass(40 * MINUTE);
    return { sides, written, turn, pass, restartAfter, since, expectSound };
  }

  describe.each([
    ['right', (time) => time],
    ['nine hours ahead', (time) => time + 9 * HOUR],
    ['five hours behind', (time) => time - 5 * HOUR],
    ['90 s behind', (time) => time - 90 * SECOND],
    ['missing', () => NaN],
  ])('and stamps that are %s', (_name, a) => {
    test('a backlog after a restart is no spike', () => {
      const { restartAfter, turn, written, since, expectSound } = following({ a });
      restartAfter(3 * HOUR);
      const backlog = written(since(3 * HOUR));
      turn(backlog.slice(0, 5000), { behind: true });
      turn(backlog.slice(5000));
      expectSound();
    });

    test('nor is the backlog of a link that was down', () => {
      const { pass, turn, written, since, expectSound } = following({ a });
      pass(HOUR, { interrupted: ['a'] });
      turn([]);
      turn(written(since(HOUR)));
      expectSound();
    });

    test('a night with the machine off is no fall, and the morning no spike', () => {
      const { restartAfter, turn, expectSound } = following({ a });
      restartAfter(8 * HOUR);
      turn([]);
      expectSound();
    });

    test('they count beside a log whose stamps are right', () => {
      const { sides, turn, written } = following({ a, b: (time) => time });
      turn(written(Array(500).fill(Date.now()), ['a']));
      expect(sides).toEqual(['up']);
    });

    test('a log that stops is a fall', () => {
      const { sides, pass } = following({ a });
      pass(3 * MINUTE, { each: 0 });
      expect(sides).toEqual(['down']);
    });
  });

  test('a spike while the rules were off is told of', () => {
    const { restartAfter, turn, written, since, sides } = following({ a: (time) => time });
    restartAfter(HOUR);
    turn(written([...since(HOUR), ...Array(600).fill(Date.now() - HOUR / 2)]));
    expect(sides).toEqual(['up']);
  });

  test.each([HOUR, -HOUR])('a log’s clock may be set by %i ms', (step) => {
    let offset = 0;
    const { expectSound } = following({ a: (time) => time + offset });
    offset = step;
    expectSound();
  });

  test('one stamp from the far future changes nothing', () => {
    const { turn, written, expectSound } = following({ a: (time) => time });
    turn(written([Date.now(), Date.now() + 9000 * HOUR]));
    expectSound();
  });
});
