import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { privateHome, snapshot } from '../app/tools/files/support';
import { startSysdeck, sysdeck } from '../support/cli';
import { lacks, scratch } from '../support/files';

const LOG = 'moddata/log/ann/libera';
const LATIN1 = Buffer.from('[23:59:00] <bob> caf\xe9', 'latin1');
const DAYS = {
  [`${LOG}/#debian/2024-03-05.log`]: '[10:00:00] *** Joins: bob\n[10:00:02] <bob> \x02two\x0f\n',
  [`${LOG}/#debian/2024-03-06.log`]: LATIN1,
  'moddata/log/ann_libera_#debian_20240305.log': '[10:00:01] <cy> one\n',
  'users/ann/networks/libera/moddata/log/##c/2024-04-01.log': '[08:00:00] * cy waves\n',
  'moddata/log/oftc_default_bob_x_20240305.log': '[09:00:00] <bob_x> psst\n',
  'users/oftc/moddata/log/&ops_20240305.log': '[09:30:00] <op> hi\n',
};
const ALL = `libera/##c [24-04-01 08:00:00] * cy waves
libera/#debian [24-03-05 10:00:01] <cy> one
libera/#debian [24-03-05 10:00:02] <bob> two
libera/#debian [24-03-06 23:59:00] <bob> café
oftc/&ops [24-03-05 09:30:00] <op> hi
oftc/bob_x [24-03-05 09:00:00] <bob_x> psst
`;

function znc(files = DAYS) {
  const { dir, at } = scratch(files);
  const env = privateHome();
  return {
    dir,
    at,
    aggregate: (...args) => sysdeck(['znc-log-aggregator', '-s', dir, ...args], { env }),
    read: async (...args) =>
      (await sysdeck(['znc-log-reader', '--znc-home', dir, '-f', '2024-01-01', ...args])).stdout,
  };
}

test('the reader picks by name, network, time and count', async () => {
  const conf = `<User ann>\n<Network libera>\n<Chan ##C>\n</Chan>\n<Chan #debian>\nDetached = true\n</Chan>\n</Network>\n</User>`;
  const { read } = znc({ ...DAYS, 'configs/znc.conf': conf });
  expect(await read()).toBe(ALL);
  expect(await read('DEB', '-c', '1')).toBe('[24-03-06 23:59:00] <bob> café\n');
  expect(await read('-x', 'deb')).toBe('');
  expect(await read('-x', '#debian', '-s', '-t', '24-03-05 10:00')).toBe(
    '[24-03-05 10:00:00] *** Joins: bob\n',
  );
  expect(await read('-n', 'oft')).toMatch(/^&ops \[.*\nbob_x \[.*\n$/);
  expect(await read('-d', 'ops')).toMatch(/^libera\/##c .*\noftc\/&ops .*\n$/);
  expect(await read('-f', '3d 5h')).toBe('');
});

describe.skipIf(lacks('xz'))('the aggregator', () => {
  const MARCH = 'logs/libera/chat/debian__24-03.log.xz';

  test('archives every day but today, byte for byte, and undoes it', async () => {
    const coming = `${LOG}/#debian/${new Date(Date.now() + 60_000).toISOString().slice(0, 10)}.log`;
    const { dir, at, aggregate, read } = znc({ ...DAYS, [coming]: '' });
    const before = snapshot(dir);
    expect((await aggregate('--dry-run')).stdout)
      .toBe(`libera/chat/debian__24-03.log.xz: 3 daily logs
oftc/priv/bob_x__24-03.log.xz: 1 daily log
libera/chat/_c__24-04.log.xz: 1 daily log
oftc/chat/+ops__24-03.log.xz: 1 daily log
`);
    expect(snapshot(dir)).toEqual(before);
    expect((await aggregate()).status).toBe(0);
    expect([...Object.keys(DAYS), coming].filter((name) => fs.existsSync(at(name)))).toEqual([
      coming,
    ]);
    expect(execFileSync('xz', ['-dc', at(MARCH)]).toString('latin1')).toMatch(/<bob> caf\xe9\n$/);
    expect(await read()).toBe(ALL);
    expect((await aggregate('--undo')).status).toBe(0);
    expect(snapshot(dir)).toEqual(before);
  });

  test("adds a stream to fgtk's archive, once, and undo never costs the only copy", async () => {
    const input = '[24-03-01 01:00:00] <a> old\n';
    const old = execFileSync('xz', ['--check=sha256'], { input });
    const day = `${LOG}/#debian/2024-03-06.log`;
    const { at, aggregate, read } = znc({ [MARCH]: old, [day]: LATIN1 });
    await aggregate('--for-good');
    expect(fs.readFileSync(at(MARCH)).subarray(0, old.length)).toEqual(old);
    expect((await aggregate('--undo')).stderr).toContain('is gone, so it stays');
    fs.writeFileSync(at(day), LATIN1);
    await aggregate();
    expect(await read()).toBe(`${input}[24-03-06 23:59:00] <bob> café\n`);
  });

  test.each([
    [{ 'logs/oftc/chat/+ops__24-03.log.xz': 'junk' }, [], 'nothing was changed'],
    [{ [`${LOG}/#_c/2024-04-01.log`]: '' }, [], 'would share one archive'],
    [{}, ['-n', '../{chan}.xz'], 'would go outside'],
  ])('changes nothing if any archive cannot be made', async (more, args, reason) => {
    const { dir, aggregate } = znc({ ...DAYS, ...more });
    const before = snapshot(dir);
    expect((await aggregate(...args)).stderr).toContain(reason);
    expect(snapshot(dir)).toEqual(before);
  });

  test('a followed channel repeats no line when its day is archived', async () => {
    const { dir, at, aggregate } = znc();
    const running = startSysdeck(['logs', '-F', '--query', 'nick=bob', `znc:${dir}::#debian`]);
    await expect.poll(running.stdout).toContain('café');
    await aggregate();
    fs.writeFileSync(at(`${LOG}/#debian/2024-03-07.log`), '[00:01:00] <bob> new\n');
    await expect.poll(running.stdout).toContain('[24-03-07 00:01:00] <bob> new');
    expect(running.stdout().match(/<bob>/g)).toHaveLength(3);
  });
});
