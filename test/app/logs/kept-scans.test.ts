import fs from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { Session } from '../../../app/logs/sink/index/session';
import { keptFolder } from '../../../app/logs/sink/kept/folder';
import { scratch } from '../../support/files';

/** The window reads a file in place from 16 MiB. */
const ENTRIES = 18_000;

function textOf(from, to, level = 'INFO') {
  const lines = Array.from({ length: to - from }, (_, at) => {
    const n = from + at;
    const time = new Date(n === 7000 ? 4e12 : 1.7e12 + n * (n < 9000 ? 100 : 9000)).toISOString();
    return `${time} ${n % 9 ? level : 'ERROR'} ${'x'.repeat(1000)}\n${n % 4000 ? '' : '\tat it\n'}`;
  });
  return lines.join('');
}

/** All that the index knows of a file, and how many chunks it had to scan. */
async function opened(file, follow = true) {
  const plan = {
    inputs: [{ kind: 'path', path: file }],
    closed: [],
    settingsOf: () => ({ skew: 0 }),
    criteria: { terms: [], span: null, hidden: [] },
    sorted: false,
  };
  const session = new Session(plan, { follow, alone: true, onFailure: expect.fail });
  const run = vi.spyOn(session.workers.bulk, 'run');
  await session.settled();
  const blocks = session.timeline.tracks[0].blocks.map((block) => {
    const { base, starts, times, levels } = block;
    return [base, starts, times.base, times.offsets, levels, block.lineOf(block.count - 1)].join(
      ' ',
    );
  });
  await session.close();
  return { blocks, scans: run.mock.calls.filter(([task]) => task === 'scan').length };
}

afterEach(() => vi.unstubAllEnvs());

test('the window scans only what it has not kept, and comes to the same index', async () => {
  const { at } = scratch({ log: `A title\n${textOf(0, ENTRIES)}` });
  vi.stubEnv('SYSDECK_HOME', at('home'));
  async function scansOfOpening() {
    const { blocks, scans } = await opened(at('log'));
    expect(blocks).toEqual((await opened(at('log'), false)).blocks);
    return scans;
  }
  expect(await scansOfOpening()).toBe(12);
  expect(await scansOfOpening()).toBe(1);

  fs.appendFileSync(at('log'), textOf(ENTRIES, ENTRIES + 3000));
  expect(await scansOfOpening()).toBe(3);
  expect(await scansOfOpening()).toBe(1);

  const kept = path.join(keptFolder(), fs.readdirSync(keptFolder())[0]);
  const bytes = fs.readFileSync(kept);
  bytes[bytes.length >> 1] ^= 1;
  fs.writeFileSync(kept, bytes);
  expect(await scansOfOpening()).toBeGreaterThan(3);
  expect(await scansOfOpening()).toBe(1);

  fs.writeFileSync(at('log'), `A title\n${textOf(0, ENTRIES + 3000, 'WARN')}`);
  expect(await scansOfOpening()).toBe(14);
});
