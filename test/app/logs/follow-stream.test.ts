import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { FollowedLog } from '../../../app/logs/sink/follow/followed-log';
import { PAUSE } from '../../../app/logs/source/source';

const STAMP = '2024-03-05T10:00:00Z';
/** Each block is then a turn of its own. */
const FILLER = `${STAMP} INFO ${'x'.repeat(2 ** 20)}`;

const asBytes = (lines) => Buffer.from(lines.map((line) => `${line}\n`).join(''));
const asRecords = (lines) => lines.map((text) => ({ text, writer: '' }));

/** Follows a stream that never pauses before its end. Its position is the number of blocks given. */
function follow(blocks) {
  const stream = { kind: 'stream', position: 0 };
  stream.chunks = (async function* () {
    for (const block of blocks) {
      stream.position++;
      yield block;
    }
    yield PAUSE;
  })();
  const parts = [stream];
  const source = { key: 'busy', takeParts: async () => parts.splice(0) };
  const terms = [{ kind: 'text', text: 'boom' }];
  return new FollowedLog(source, { patterns: [], terms }, () => undefined);
}

test.each([
  ['lines', asBytes],
  ['records', asRecords],
])(
  'a busy stream of %s has whole traces, and a position that passes only those given',
  async (_name, blockOf) => {
    // For each block, how many frames it leaves to the next.
    const cuts = fc.array(fc.nat(3), { minLength: 2, maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(cuts, async (left) => {
        const traces = left.map((_, n) => [
          `${STAMP} ERROR boom ${n}`,
          ...Array(3).fill('\tat a.B.c(B.java:1)'),
        ]);
        const rest = (n) => traces[n]?.slice(4 - left[n]) ?? [];
        const blocks = traces.map((trace, n) => [
          ...rest(n - 1),
          FILLER,
          ...trace.slice(0, 4 - left[n]),
        ]);
        const log = follow([...blocks, [...rest(left.length - 1), FILLER]].map(blockOf));
        const given = [];
        do {
          given.push(...(await log.read(false)).map(({ text }) => text));
          const { position = left.length } = log.reached[0] ?? {};
          if (given.length > 0 || log.reached[0]?.position)
            expect(given).toHaveLength(Math.min(position, left.length));
        } while (log.reader.open);
        expect(given).toEqual(traces.map((trace) => trace.join('\n')));
      }),
      { numRuns: 5 },
    );
  },
);

test('an entry that never ends holds no alert back for long', async () => {
  const frames = `\tat ${'x'.repeat(2 ** 20)}`;
  const log = follow([[FILLER, `${STAMP} ERROR boom`], [frames], [frames], [frames]].map(asBytes));
  while (log.reader.owed === 0) expect(await log.read(false)).toEqual([]);
  const later = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 4000);
  expect(await log.read(false)).toHaveLength(1);
  later.mockRestore();
});
