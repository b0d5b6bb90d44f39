import { describe, expect, test } from 'vitest';
import { LoopDetector } from '../../../../app/tools/rules/running/loop-detector';
import { RunQueue } from '../../../../app/tools/rules/running/run-queue';

const change = (path) => ({ text: path, changes: [{ kind: 'write', path }] });

/** Pushes firings while the first is still running, and gives what was run. */
async function runsOf(onBusy, firings) {
  const runs = [];
  const queue = new RunQueue({
    onBusy,
    onProblem: () => {},
    async run({ text, changes }, signal) {
      await Promise.resolve();
      runs.push(
        (changes?.map(({ path }) => path).join('+') ?? text) + (signal.aborted ? ' stopped' : ''),
      );
    },
  });
  for (const firing of firings) queue.push(firing);
  await queue.idle;
  return runs;
}

test.each([
  ['queue', ['a', 'b+c']],
  ['restart', ['a stopped', 'b+c']],
  ['skip', ['a']],
])('changes while busy: %s', async (onBusy, runs) => {
  expect(await runsOf(onBusy, ['a', 'b', 'c', 'b'].map(change))).toEqual(runs);
});

test('alerts each get their run', async () => {
  expect(
    await runsOf(
      'queue',
      [...'abc'].map((text) => ({ text })),
    ),
  ).toEqual([...'abc']);
});

describe('loops', () => {
  /** Runs of 20 s, a minute apart, with a change this many seconds after the start of each. */
  function isLoop(delays) {
    const loops = new LoopDetector();
    for (const [index, delay] of delays.entries()) {
      loops.runStarted(index * 60_000);
      loops.runEnded(index * 60_000 + 20_000);
      loops.changed(index * 60_000 + delay * 1000);
    }
    return loops.isCertain;
  }
  test('a change at the same point of every run is one', () =>
    expect(isLoop([9, 10, 9, 11, 10])).toBe(true));
  test('saving during runs is not', () => expect(isLoop([3, 12, 5, 18, 9, 2, 14])).toBe(false));
  test('saving between runs is not', () => expect(isLoop([30, 30, 30, 30, 30, 30])).toBe(false));
});
