import { once } from 'node:events';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { fakePrograms, startChild, startSleeper } from '../app/tools/wait/fixtures';
import { startSysdeck, SYSDECK, sysdeck } from '../support/cli';
import { lacks, scratch } from '../support/files';

const sysWait = (args, options) => sysdeck(['sys-wait', ...args], options);
const startWaiting = (args) => startSysdeck(['sys-wait', '--debug', '-i', '0.02', ...args]);
const lastLine = (running) => () => running.stderr().trimEnd().split('\n').at(-1);
const hasPressure = fs.existsSync('/proc/pressure/cpu');

test('is silent when all conditions hold already', async () => {
  const { dir, at } = scratch();
  const loads = ['-l', '9999', '--load5', '9999', '--load15', '9999'];
  const space = ['--disk-free', `${dir}:1k`, '--disk-free', '0%', '--mem-free', '1M'];
  const result = await sysWait([...loads, ...space, '-f', dir, '-F', at('lock')]);
  expect(result).toMatchObject({ status: 0, stdout: '', stderr: '' });
});

test('waits until the conditions hold together, not each in turn', async () => {
  const { at } = scratch({ ready: '', lock: '' });
  const running = startWaiting(['-f', at('ready'), '-F', at('lock')]);
  await expect.poll(lastLine(running)).toBe(`sysdeck: waiting: ${at('lock')} exists`);
  fs.rmSync(at('ready'));
  await expect.poll(lastLine(running)).toContain('does not exist');
  fs.rmSync(at('lock'));
  await expect.poll(lastLine(running)).toBe(`sysdeck: waiting: ${at('ready')} does not exist`);
  fs.writeFileSync(at('ready'), '');
  expect(await running.status).toBe(0);
});

test('gives up with status 173, before the next check is due, and names every obstacle', async () => {
  const args = ['--load5', '0', '--mem-free', '100%', '--disk-free', '/:900P', '-i', '1h'];
  const { status, stderr } = await sysWait([...args, '--timeout', '0.1']);
  expect(status).toBe(173);
  expect(stderr).toMatch(/^sysdeck: gave up .*: load5 is [\d.]+; only .* at \/; only .* memory\n$/);
});

test.runIf(hasPressure)('compares pressure', async () => {
  expect((await sysWait(['--pressure', 'io:101', '--pressure', 'memory:101%'])).status).toBe(0);
  expect((await sysWait(['--pressure', 'cpu:0', '-t', '0.01'])).stderr).toContain('cpu pressure');
});

test('--file-older waits for the age, and allows colons in the name', async () => {
  const file = scratch({ 'at 12:30': '' }).at('at 12:30');
  const running = startWaiting(['--file-older', `${file}:1h`]);
  await expect.poll(running.stderr).toContain(`${file} changed`);
  const earlier = new Date(Date.now() - 3_601_000);
  fs.utimesSync(file, earlier, earlier);
  expect(await running.status).toBe(0);
  expect((await sysWait(['--file-older', file])).status).toBe(0);
  expect((await sysWait(['--file-older', `${file}:1x`])).stderr).toContain('"1x" is not an age');
});

test('--pid waits for the process to end', async () => {
  const { pid, end } = await startSleeper();
  const running = startWaiting(['--pid', `${pid}`]);
  await expect.poll(running.stderr).toContain(`process ${pid} is running`);
  await end();
  expect(await running.status).toBe(0);
});

test.runIf(process.platform === 'linux')('--pid counts a zombie as ended', async () => {
  const parent = startChild('sh', ['-c', 'sleep 600 & echo $!; exec sleep 600']);
  const pid = Number(await once(parent.stdout, 'data'));
  await expect.poll(() => fs.readFileSync(`/proc/${parent.pid}/comm`, 'utf8')).toBe('sleep\n');
  process.kill(pid);
  expect((await sysWait(['--pid', `${pid}`, '-i', '0.02'])).status).toBe(0);
  expect(fs.readFileSync(`/proc/${pid}/stat`, 'utf8')).toContain(') Z ');
});

describe.skipIf(lacks('pgrep'))('--pgrep', () => {
  test('waits for the process, and not for another wait for it', async () => {
    const { name, pid, end } = await startSleeper();
    const all = [
      startWaiting(['-p', `-x ${name}`]),
      startWaiting(['-p', `-f ${name}`]),
      startWaiting(['-p', '-f', '-p', `${name} 600`]),
      startWaiting(['-p', `-x ${name}x`, '-p', name]),
    ];
    for (const { stderr } of all) await expect.poll(stderr).toContain(`(${pid}) is running`);
    await end();
    expect(await Promise.all(all.map(({ status }) => status))).toEqual([0, 0, 0, 0]);
  });

  test('leaves out the shells that started it', async () => {
    const inner = `"$0" "$1" sys-wait -t 20 -p "-f only-here-${process.pid}"; exit $?`;
    const outer = `sh -c '${inner}' "$0" "$1"; exit $?`;
    const shell = startChild('sh', ['-c', outer, process.execPath, SYSDECK]);
    expect(await once(shell, 'exit')).toEqual([0, null]);
  });

  test('does not take a failed search for an empty one', async () => {
    expect((await sysWait(['-p', '--nonesuch a'])).status).toBe(2);
    expect(await sysWait(['-p', 'a'], { env: { PATH: fakePrograms({}) } })).toMatchObject({
      status: 1,
      stderr: 'sysdeck: finding a process by name needs the pgrep program\n',
    });
  });
});

test.each([
  [[], 'give a condition'],
  [['-l', 'low'], '"low" is not a number'],
  [['-F', ''], '--file-nx is empty'],
  [['--pid', '0'], 'not a process id'],
  [['--mem-free', 'lots'], 'not a size'],
  [['--pressure', 'disk:1'], 'is not cpu:N'],
  [['-l', '1', '-i', 'often'], 'is not seconds'],
])('%j is a usage error', async (args, message) => {
  expect(await sysWait(args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test('-fo is --file-older, and not -f o', async () => {
  const { dir: cwd } = scratch({ fresh: '', o: '' });
  const { status, stderr } = await sysdeck(['sys-wait', '-fo', 'fresh:1h', '-t', '0.1'], { cwd });
  expect([status, stderr]).toEqual([173, expect.stringContaining('fresh')]);
});
