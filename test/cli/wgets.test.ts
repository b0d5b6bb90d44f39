import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BODY, NO_PROXY, serveDownloads, sumOf } from '../support/download-server';
import { lacks } from '../support/files';
import { workplace } from '../support/workplace';

async function setUp(files = {}) {
  const place = workplace(files);
  const wgets = (...args) => place.run(['wgets', ...args], { env: NO_PROXY });
  return { ...place, wgets, server: await serveDownloads() };
}

test.each([
  ['/a', 'abc123', 'has 6 digits'],
  ['/a', `sha3-256:${sumOf()}`, 'stand for sha256, not sha3-256'],
  ['/a', `${sumOf('md5')} ${sumOf('md5')}`, 'not a run of hex digits'],
  ['/folder/', sumOf(), "does not end in a file's name"],
  ['/..%2Fescape', sumOf(), 'has a slash'],
])('%s with %s is refused before the download', async (name, sum, message) => {
  const { wgets, server } = await setUp();
  const { status, stderr } = await wgets(server.url + name, sum);
  expect([status, stderr, server.ranges]).toEqual([2, expect.stringContaining(message), []]);
});

test('wget is named when it is missing', async () => {
  const { run, server, dir, names } = await setUp();
  const { stderr } = await run(['wgets', `${server.url}/a`, sumOf()], { env: { PATH: dir } });
  expect([stderr, names()]).toEqual([expect.stringContaining('install the wget package'), []]);
});

describe.skipIf(lacks('wget'))('with wget', () => {
  test.each(['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'])('checks %s', async (hash) => {
    const { wgets, server, at } = await setUp();
    const args = ['-t', '1', `${server.url}/x/-caf%C3%A9%20v1.iso?a=b`, sumOf(hash).toUpperCase()];
    expect(await wgets(...args)).toMatchObject({
      status: 0,
      stdout: `${hash}: -café v1.iso\nthe checksums match\n`,
    });
    expect(fs.readFileSync(at('-café v1.iso')).equals(BODY)).toBe(true);
  });

  test('keeps nothing of a wrong or failed download, and undoes a good one', async () => {
    const { wgets, server, names } = await setUp();
    const wrong = '0'.repeat(64);
    expect(await wgets('-c', `${server.url}/a`, wrong)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`expected ${wrong}, but got ${sumOf()}`),
    });
    expect((await wgets('-c', `${server.url}/gone`, wrong)).stderr).toContain('404: Not Found');
    expect((await wgets('-qO', 'b', `${server.url}/a`, sumOf())).status).toBe(2);
    expect(names()).toEqual([]);
    await wgets('-P', 'new', `${server.url}/a`, `${sumOf()}  a.iso`);
    expect((await wgets('-Pnew', `${server.url}/a`, sumOf())).stdout).toContain('there already');
    expect(names()).toEqual(['new', 'new/a']);
    await wgets('--undo');
    expect(names()).toEqual([]);
  });

  test('an interrupted download is kept only for -c, which goes on from it', async () => {
    const { wgets, start, server, names, at } = await setUp();
    const args = [`${server.url}/a`, sumOf()];
    server.stall = true;
    for (const flags of [[], ['-c']]) {
      const running = start(['wgets', ...flags, ...args], { env: NO_PROXY });
      await expect.poll(() => names().map((name) => fs.statSync(at(name)).size)).toEqual([50_000]);
      running.child.kill('SIGINT');
      expect(await running.status).toBe(130);
      expect(names()).toEqual(flags.map(() => `_tmp.${sumOf().slice(0, 16)}.part`));
    }
    server.stall = false;
    expect((await wgets('-qc', ...args)).status).toBe(0);
    expect([server.ranges.at(-1), names()]).toEqual(['bytes=50000-', ['a']]);
  });

  test('a file that has the name is never lost', async () => {
    const { wgets, server, at, names } = await setUp({ mine: 'mine', half: BODY.subarray(0, 9) });
    expect((await wgets(`${server.url}/mine`, sumOf())).stderr).toContain('with another checksum');
    expect((await wgets('-c', `${server.url}/mine`, sumOf())).status).toBe(1);
    expect(fs.readFileSync(at('mine'), 'utf8')).toBe('mine');
    expect((await wgets('-c', `${server.url}/half`, sumOf())).status).toBe(0);
    expect([server.ranges.at(-1), names()]).toEqual(['bytes=9-', ['half', 'mine']]);
  });
});
