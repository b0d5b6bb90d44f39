import fs from 'node:fs';
import zlib from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Session } from '../../../../app/logs/sink/index/session';
import { scratch } from '../../../support/files';
import { line, openLogs } from '../../../support/logs';
import { messagesIn, ROTATIONS } from '../../../support/rotations';

/** Enough to be read in place rather than from a copy. */
const LARGE = line(0, `filler ${'x'.repeat(1000)}`).repeat(17_000);

describe.each(['the file', 'its folder'])('following %s', (what) => {
  test.each(Object.entries(ROTATIONS))('%s', async (_name, happen) => {
    const { dir, at } = scratch({ 'app.log': line(1, 'm1') });
    const { api, messages } = await openLogs([what === 'the file' ? at('app.log') : dir]);
    const shown = async () => messagesIn((await messages()).join('\n'));
    const sees = (expected) => expect.poll(shown).toBe(expected);
    await sees('m1');
    await happen(at('app.log'), sees);
    const before = await shown();
    fs.appendFileSync(at('app.log'), line(9, 'm9'));
    await sees(`${before} m9`);
    expect((await api.state()).sources.map(({ name }) => name)).toEqual(['app.log']);
  });
});

test('a large file goes on in its copy after copytruncate, and says so when there is none', async () => {
  const { at } = scratch({ 'a.log': LARGE + line(1, 'm1'), 'b.log': LARGE + line(2, 'm2') });
  const { api, messages } = await openLogs([at('a.log'), at('b.log')]);
  await api.update({ query: '-filler' });
  expect(await messages()).toEqual(['m1', 'm2']);
  fs.copyFileSync(at('a.log'), at('a.log.1'));
  fs.writeFileSync(at('a.log'), line(3, 'm3'));
  fs.writeFileSync(at('b.log'), line(4, 'm4'));
  await expect.poll(messages).toEqual(['m1', 'm3', 'm4']);
  expect((await api.state()).sources.map(({ notice }) => notice)).toEqual([
    undefined,
    expect.stringContaining('truncated'),
  ]);
});

test.each([
  ['copied', ''],
  ['read in place', LARGE],
])(
  'a file that is %s and grows in any pieces ends up as though read whole',
  async (_name, head) => {
    const text = [1, 2, 3, 4]
      .map((n) => line(n, `ERROR m${n} é${n % 2 ? '\n  at frame' : ''}`))
      .join('');
    const bytes = Buffer.from(text);
    const { at } = scratch();
    const { api, rows } = await openLogs([]);
    let run = 0;
    await fc.assert(
      fc.asyncProperty(
        fc.uniqueArray(fc.nat(bytes.length), { minLength: 6, maxLength: 6 }),
        async (cuts) => {
          const path = at(`${run++}.log`);
          fs.writeFileSync(path, head);
          await api.close({});
          await api.update({ query: '-filler' });
          await api.open({ inputs: [{ kind: 'path', path }] });
          let written = 0;
          for (const cut of [...cuts.sort((a, b) => a - b), bytes.length]) {
            await rows();
            fs.appendFileSync(path, bytes.subarray(written, (written = cut)));
          }
          const first = head ? 17_000 : 0;
          expect(
            (await rows()).map(({ line: number, level, text: message }) => [
              number - first,
              level,
              message,
            ]),
          ).toEqual([
            [1, 'error', 'm1 é\n  at frame'],
            [3, 'error', 'm2 é'],
            [4, 'error', 'm3 é\n  at frame'],
            [6, 'error', 'm4 é'],
          ]);
        },
      ),
      { numRuns: head ? 4 : 15, endOnFailure: true },
    );
  },
);

test('a line that comes late from one source is merged into its place', async () => {
  const { at } = scratch({ a: line(1, 'm1') + line(5, 'm5'), b: line(2, 'm2') });
  const { messages } = await openLogs([at('a'), at('b')]);
  await messages();
  fs.appendFileSync(at('b'), line(3, 'm3'));
  expect(await messages()).toEqual(['m1', 'm2', 'm3', 'm5']);
});

test('sources have short unique names, formats and counts, and bad ones are named', async () => {
  const { at } = scratch({
    'web/app.log': line(1, 'm1'),
    'db/app.log': '{"time":1709632802,"msg":"m2"}\n',
    'old.gz': zlib.gzipSync(line(0, 'm0')),
    core: Buffer.from([1, 2, 3, 0, 4, 5, 6, 0, 1, 2]),
  });
  const { api, messages } = await openLogs(
    ['web/app.log', 'db/app.log', 'old.gz', 'core', 'gone'].map(at),
  );
  expect(await messages()).toEqual(['m0', 'm1', 'm2']);
  const { sources } = await api.state();
  expect(
    sources.map(({ name, layout, entries, problem }) => [name, layout ?? problem, entries]),
  ).toEqual([
    ['web/app.log', 'ISO 8601', 1],
    ['db/app.log', 'JSON lines', 1],
    ['old.gz', 'ISO 8601', 1],
    ['core', 'not a text file', 0],
    ['gone', 'no such file or directory', 0],
  ]);
  expect(new Set(sources.map(({ color }) => color)).size).toBe(5);
});

test('a new file in an open folder joins in, and a closed one stays closed', async () => {
  const { dir, at } = scratch({ 'a.log': line(1, 'm1'), 'b.log': line(2, 'm2') });
  const { api, messages } = await openLogs([dir]);
  await messages();
  await api.close({ key: at('b.log') });
  fs.writeFileSync(at('c.log'), line(3, 'm3'));
  await expect.poll(messages).toEqual(['m1', 'm3']);
});

test("a source's zone, clock offset and format can be set", async () => {
  const { at } = scratch({ a: line(0, 'm1'), b: '2024-03-05 11:00:01 m2 <05~03~24 09h00>\n' });
  const { api, rows } = await openLogs([at('a'), at('b')]);
  async function secondsOfB(settings) {
    await api.configure({ key: at('b'), settings });
    return (
      (await rows()).find(({ source }) => source === at('b')).time / 1e6 -
      Date.UTC(2024, 2, 5, 10) / 1000
    );
  }
  expect(await secondsOfB({ zone: 'Europe/Berlin' })).toBe(1);
  expect(await secondsOfB({ zone: 'Europe/Berlin', offset: '-1.5s' })).toBe(-0.5);
  expect(await secondsOfB({ zone: 'UTC', format: '%d~%m~%y %Hh%M' })).toBe(-3600);
  await expect(secondsOfB({ offset: 'a bit' })).rejects.toThrow('not a clock offset');
});

test('a line of 100 MB is clipped on screen, and searched whole', async () => {
  const { at } = scratch({ big: line(1, `${'x'.repeat(100e6)} needle`) + line(2, 'after') });
  const { api, rows } = await openLogs([at('big')]);
  const [long, after] = await rows();
  expect([long.text.length, after.text]).toEqual([1201, 'after']);
  expect(await api.entry({ id: long.id, find: '' })).toMatchObject({
    clipped: true,
    bytes: 100e6 + 33,
  });
  await api.update({ query: 'needle' });
  expect((await rows()).map(({ id }) => id)).toEqual([long.id]);
});

test.skipIf(process.platform !== 'linux')('closing leaves no file open', async () => {
  const { dir, at } = scratch({
    'logs/a': line(1, 'm1'),
    'logs/b.gz': zlib.gzipSync(line(2, 'm2')),
    'logs/c': LARGE,
  });
  const openHere = () =>
    fs.readdirSync('/proc/self/fd').filter((fd) => {
      try {
        return fs.readlinkSync(`/proc/self/fd/${fd}`).startsWith(dir);
      } catch {
        return false;
      }
    });
  const { api, rows } = await openLogs([at('logs')], { home: at('home') });
  await rows();
  expect(openHere().length).toBeGreaterThan(2);
  await api.close({});
  await expect.poll(openHere).toEqual([]);
});

test.runIf(process.platform === 'linux')(
  'stopping at any moment of an opening leaves no file open',
  async () => {
    const { dir, at } = scratch({
      a: line(1, 'a'),
      b: line(2, 'b'),
      'c.gz': zlib.gzipSync(line(3, 'c')),
    });
    const held = () =>
      fs.readdirSync('/proc/self/fd').filter((fd) => {
        try {
          return fs.readlinkSync(`/proc/self/fd/${fd}`).startsWith(dir);
        } catch {
          return false;
        }
      });
    const stopped = new Error('stopped');
    for (let allowed = 0; allowed < 12; allowed++) {
      const inputs = ['a', 'b', 'c.gz'].map((name) => ({ kind: 'path', path: at(name) }));
      const criteria = { terms: [], span: null, hidden: [] };
      const plan = { inputs, closed: [], settingsOf: () => ({ skew: 0 }), criteria, sorted: false };
      const session = new Session(plan, { follow: true, alone: true, onFailure: expect.fail });
      const { bulk } = session.workers;
      const run = bulk.run.bind(bulk);
      let left = allowed;
      bulk.run = (...task) => (left-- > 0 ? run(...task) : Promise.reject(stopped));
      await session.settled();
      await session.close();
      expect(held()).toEqual([]);
    }
  },
);
