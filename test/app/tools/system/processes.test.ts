import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { systemContract } from '../../../../app/contract/system';
import { listOtherProcesses } from '../../../../app/tools/system/processes/other-systems';
import { asTree, withAncestorsRaised } from '../../../../renderer/panels/system/processes/tree';
import { startEngine } from '../../../support/engine';
import { lacks, scratch } from '../../../support/files';
import { fakePrograms, startChild, startSleeper } from '../wait/fixtures';
import { fakeSystemctl, startServer } from './fixtures';

const start = () => startEngine(systemContract).api;
const pidsOf = ({ rows }) => rows.map(({ pid }) => pid);
const keyOf = async (api, pid) => {
  const { started, name } = (await api.details({ pid })).process;
  return { pid, started, name };
};

describe.runIf(process.platform === 'linux')('on Linux', () => {
  test('a process is found by its port, and by a file or folder that it holds', async () => {
    const { pid, port, at, dir } = await startServer();
    const link = scratch().at('link');
    fs.symlinkSync(dir, link);
    const api = start();
    const holds = async (words) =>
      (await api.processes({ words })).rows.find((row) => row.pid === pid)?.holds;
    expect([await holds(`${port}`), await holds(`:${port}`)]).toEqual(
      Array(2).fill(`port ${port}`),
    );
    expect(await holds(at('my data.db'))).toBe(at('my data.db'));
    expect(await holds(`${link}/app.log`)).toBe(at('app.log'));
    expect(await holds(at('gone.log'))).toBe(`${at('gone.log')} (deleted)`);
    expect(await holds(`${dir}/`)).toContain(dir);
    expect(await holds(at('app'))).toBeUndefined();
  });

  test('a name has more than the 15 bytes that Linux keeps', async () => {
    const program = scratch().at('a-name-of-more-than-15-bytes');
    fs.symlinkSync('/bin/sleep', program);
    const child = startChild(program, ['600']);
    await once(child, 'spawn');
    expect((await keyOf(start(), child.pid)).name).toBe('a-name-of-more-than-15-bytes');
  });

  test('a tree has the ancestors of what is found, marked as such', async () => {
    const { pid, name } = await startSleeper();
    const { rows } = await start().processes({ words: name, tree: true });
    expect(rows.filter((row) => !row.isAncestor)).toMatchObject([{ pid, parent: process.pid }]);
    expect(pidsOf({ rows })).toEqual(expect.arrayContaining([process.pid, process.ppid]));
  });

  test('the details are those of the process, and leave out its environment', async () => {
    const { pid, port, child, at, dir } = await startServer();
    const api = start();
    const details = await api.details({ pid });
    expect(details).toMatchObject({
      argv: [process.execPath, 'server.cjs', 'two words', '', '<b>'],
      folder: dir,
      parent: { pid: process.pid },
      children: { rows: [{ pid: child }] },
      sockets: { rows: [{ protocol: 'tcp', address: '127.0.0.1', port }] },
    });
    const files = details.files.rows.filter(({ path }) => path.startsWith(dir));
    expect(files).toMatchObject([
      { path: at('app.log'), isLog: true, mode: 'write', deleted: false },
      { path: at('gone.log'), isLog: false, deleted: true },
      { path: at('my data.db'), isLog: false, mode: 'read', size: 4 },
    ]);
    const byPs = execFileSync('ps', ['-o', 'lstart=', '-p', String(pid)], {
      env: { LC_ALL: 'C', TZ: 'UTC' },
    });
    expect(Math.abs(details.startedAt - Date.parse(`${byPs} UTC`))).toBeLessThan(3000);
    expect(JSON.stringify(details)).not.toContain('a=b c');
    expect(await api.environment(await keyOf(api, pid))).toContainEqual(['TOKEN', 'a=b c']);
  });

  test('a busy process has a history of its own, and an idle one uses nothing', async () => {
    const [busy, idle] = [startChild('sh', ['-c', 'while :; do :; done']), await startSleeper()];
    const api = start();
    const busyPoints = async () =>
      (await api.details({ pid: busy.pid })).history.filter(({ cpu }) => cpu > 0).length;
    await expect.poll(busyPoints, { interval: 500 }).toBeGreaterThan(1);
    const { process: sleeper } = await api.details({ pid: idle.pid });
    const kib = execFileSync('ps', ['-o', 'rss=', '-p', String(idle.pid)]);
    expect(sleeper).toMatchObject({ cpu: 0, read: 0, written: 0, memory: Number(kib) * 1024 });
  });

  test('a signal goes only to the process that was named', async () => {
    const { pid } = await startSleeper();
    const api = start();
    const key = await keyOf(api, pid);
    const earlier = { ...key, started: String(key.started - 1) };
    await expect(api.stop({ ...earlier, force: true })).rejects.toThrow('has already ended');
    await expect(api.environment(earlier)).rejects.toThrow('has ended');
    expect(await api.details(earlier)).toBeNull();
    process.kill(pid, 'SIGSTOP');
    await expect.poll(async () => (await api.details(key)).state).toBe('suspended');
    await api.stop({ ...key, force: false });
    await expect.poll(() => api.details(key)).toBeNull();
    await expect(api.stop({ ...key, force: false })).rejects.toThrow('has already ended');
  });

  test('one that ignores the request is said to be running, and can be killed', async () => {
    const child = startChild('sh', ['-c', 'trap "" TERM; echo; read x']);
    await once(child.stdout, 'data');
    const api = start();
    const key = await keyOf(api, child.pid);
    expect(await api.stop({ ...key, force: false })).toBe(false);
    await api.stop({ ...key, force: true });
    await expect.poll(() => child.signalCode).toBe('SIGKILL');
  });
});

test.skipIf(lacks('ps'))(
  'by ps, a process keeps its start time from one listing to the next',
  async () => {
    const { pid } = await startSleeper();
    const find = async () => (await listOtherProcesses()).find((one) => one.pid === pid);
    const first = await find();
    expect(Math.abs(first.started - Date.now())).toBeLessThan(120_000);
    expect(await find()).toMatchObject({ started: first.started, parent: process.pid });
  },
);

test('units come failed first, without devices and those that do not exist', async () => {
  vi.stubEnv('PATH', `${fakeSystemctl()}:${process.env.PATH}`);
  const api = start();
  expect((await api.units({ words: '' })).rows.map(Object.values)).toEqual([
    ['nginx.service', 'failed', 'failed', 'A web server'],
    ['db@15-main.service', 'activating', 'start', 'Cluster 15-main'],
    ['cron.service', 'active', 'running', 'start jobs on time'],
    ['-.mount', 'active', 'mounted', 'Root Mount'],
    ['apt-daily.service', 'inactive', 'dead', 'Daily apt download'],
  ]);
  expect(await api.failedUnits()).toMatchObject([{ name: 'nginx.service' }]);
});

test('without systemd the list says why, and no unit has failed', async () => {
  const api = start();
  vi.stubEnv('PATH', fakePrograms({}));
  await expect(api.units({ words: '' })).rejects.toThrow('systemctl is not installed');
  vi.stubEnv('PATH', fakePrograms({ systemctl: 'echo "Not booted with systemd" >&2; exit 1' }));
  await expect(api.units({ words: '' })).rejects.toThrow('systemctl: Not booted with systemd');
  expect(await api.failedUnits()).toEqual([]);
  vi.unstubAllEnvs();
});

test('a tree can start with the branch of its busiest process', () => {
  const byUse = [
    [4, 3],
    [2, 1],
    [1, 0],
    [3, 1],
  ].map(([pid, parent]) => ({ pid, parent }));
  expect(pidsOf({ rows: asTree(withAncestorsRaised(byUse), new Set()) })).toEqual([1, 3, 4, 2]);
});

test('a tree has each process once, right under its parent, whatever the parents are', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(12), { maxLength: 10 }), (parents) => {
      const placed = asTree(
        parents.map((parent, pid) => ({ pid, parent })),
        new Set(),
      );
      expect(pidsOf({ rows: placed }).sort()).toEqual([...parents.keys()]);
      for (const [at, { parent, place }] of placed.entries()) {
        const above = placed.slice(0, at).findLast((row) => row.place.depth < place.depth);
        if (place.depth > 0) expect(above.pid).toBe(parent);
      }
    }),
  );
});
