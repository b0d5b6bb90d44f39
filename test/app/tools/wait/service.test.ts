import fs from 'node:fs';
import net from 'node:net';
import { expect, test } from 'vitest';
import { waitContract } from '../../../../app/contract/wait';
import { followProcess } from '../../../../app/platform/system/process';
import { startEngine } from '../../../support/engine';
import { scratch } from '../../../support/files';
import { closedPort, listen } from './fixtures';

function startWaits(home = undefined) {
  const notifications = [];
  const menus = [];
  const host = {
    notify: ({ title }) => notifications.push(title),
    showInTray: (_, items) => menus.push(items.map(({ label }) => label)),
  };
  const { api, engine, ...rest } = startEngine(waitContract, { host, home });
  const waits = async () => (await api.list()).waits;
  const start = (targets, options) =>
    api.start({ targets, options: { retryDelay: '20ms', ...options } });
  const first = async () => (await waits())[0];
  return { api, engine, home: rest.home, notifications, menus, waits, first, start };
}

test('watches several targets, lists them in the tray, and notifies once for each', async () => {
  const { start, waits, notifications, menus } = startWaits();
  const [early, late] = [await listen(), await closedPort()];
  await start(`${early.target}\n127.0.0.1 ${late}`);
  await expect.poll(waits).toMatchObject([{ state: 'reached' }, { state: 'waiting' }]);
  await expect.poll(() => menus.at(-1)).toEqual([`Waiting for 127.0.0.1:${late} to be up`]);
  await expect.poll(async () => (await waits())[1].attemptCount).toBeGreaterThan(35);
  expect((await waits())[1].attempts).toHaveLength(30);
  await listen({ port: late });
  await expect.poll(() => menus.at(-1)).toEqual([]);
  expect(notifications).toEqual([`${early.target} is up`, `127.0.0.1:${late} is up`]);
  expect(menus.length).toBeLessThanOrEqual(3);
});

test.each(['a quit', 'a crash'])(
  'a wait goes on after %s, and runs its command once',
  async (end) => {
    const [first, port, marker] = [startWaits(), await closedPort(), scratch().at('ran')];
    await first.start(`127.0.0.1:${port}`, { goal: 'cycle', command: `echo x >> ${marker}` });
    const noted = () => fs.readFileSync(`${first.home}/waits.json`, 'utf8');
    await expect.poll(noted).toContain('"awaiting":"up"');
    const { startedAt } = await first.first();
    const home = end === 'a quit' ? first.home : scratch({ 'waits.json': noted() }).dir;
    await first.engine.dispose();

    // It went down before the restart, so being up is all that is left.
    await listen({ port });
    const second = startWaits(home);
    await expect.poll(() => second.notifications).toEqual([`127.0.0.1:${port} is back up`]);
    await expect
      .poll(second.first)
      .toMatchObject({ startedAt, resumed: true, command: { status: 0 } });
    await second.engine.dispose();
    expect(await startWaits(home).waits()).toEqual([]);
    expect(fs.readFileSync(marker, 'utf8')).toBe('x\n');
  },
);

test("an engine leaves a running one's waits alone, and keeps their notes", async () => {
  const targets = [`127.0.0.1:${await closedPort()}`, `localhost:${await closedPort()}`];
  const first = startWaits();
  await first.start(targets[0]);
  const second = startWaits(first.home);
  expect(await second.waits()).toEqual([]);
  await second.start(targets[1]);
  await first.engine.dispose();
  await second.engine.dispose();
  expect((await startWaits(first.home).waits()).map(({ label }) => label).sort()).toEqual(targets);
});

test('a wait whose time ran out meanwhile gives up, and one of an earlier Sysdeck is cut short', async () => {
  const { target } = await listen();
  const note = {
    target,
    label: target,
    options: { timeout: '1m' },
    pid: process.pid,
    startedAt: 1,
  };
  const resume = { owner: 'gone', awaiting: 'up', lostPassword: false };
  const data = [
    { ...note, resume },
    { ...note, label: 'old' },
  ];
  const { waits, notifications } = startWaits(
    scratch({ 'waits.json': JSON.stringify({ version: 1, data }) }).dir,
  );
  await expect.poll(waits).toMatchObject([{ state: 'gave-up' }, { state: 'failed' }]);
  expect(notifications.sort()).toEqual([`Gave up on ${target}`, 'Waiting was cut short']);
});

test('a wait that needs its password goes on only if its target is saved', async () => {
  const first = startWaits();
  const address = `127.0.0.1:${await closedPort()}`;
  await first.start(
    `http://a:s3@${address}/saved http://a:s3@${address}/ postgres://a:s3@${address}?password=s3`,
  );
  await first.api.save(await first.first());
  await first.engine.dispose();
  expect(fs.readFileSync(`${first.home}/waits.json`, 'utf8')).not.toContain('s3');
  expect(await startWaits(first.home).waits()).toMatchObject([
    { state: 'waiting', target: `http://a:s3@${address}/saved` },
    { state: 'failed', problem: expect.stringContaining('its password was not kept') },
    { state: 'waiting' },
  ]);
});

test('the password of a wait under way is not stored', async () => {
  const { start, home } = startWaits();
  const address = `127.0.0.1:${await closedPort()}`;
  await start(`http://ann:s3:cr@et@${address}/a:b@c\nann:s3@${address}`);
  const { data } = JSON.parse(fs.readFileSync(`${home}/waits.json`, 'utf8'));
  expect(data.map(({ target }) => target)).toEqual([
    `http://ann@${address}/a:b@c`,
    `ann@${address}`,
  ]);
});

test('starts nothing while any field is wrong', async () => {
  const { start, waits } = startWaits();
  const { target } = await listen();
  const problems = await start(`${target}\nbox:0`, { timeout: 'soon', expect: '(' });
  expect(problems).toEqual({
    targets: 'line 2: port 0 is not from 1 to 65535',
    timeout: '"soon" is not seconds or a time such as 1h20m',
    expect: 'bad regex /(/: unterminated group',
  });
  expect(await waits()).toEqual([]);
});

test('runs the command with the target in its environment, never in its text', async () => {
  const { start, first, notifications } = startWaits();
  const path = scratch().at('$(id).sock');
  await listen({ path });
  await start(path, { command: 'echo "$SYSDECK_TARGET"; exit 3' });
  await expect.poll(first).toMatchObject({ command: { status: 3, output: `${path}\n` } });
  expect(notifications).toEqual([`${path} is up`, `The command for ${path} failed`]);
});

test('ends a running command with the engine', async () => {
  const { start, first, engine } = startWaits();
  await start((await listen()).target, { command: 'sleep 600 & echo $!; wait' });
  await expect.poll(async () => (await first()).command?.output).toMatch(/\d\n/);
  const isRunning = await followProcess(Number((await first()).command.output));
  expect(await isRunning()).toBe(true);
  await engine.dispose();
  await expect.poll(isRunning).toBe(false);
});

test('a wait that gives up or is stopped runs no command', async () => {
  const { api, start, first, notifications } = startWaits();
  const target = `127.0.0.1:${await closedPort()}`;
  const marker = scratch().at('ran');
  await start(target, { timeout: '50ms', command: `touch ${marker}` });
  await expect.poll(first).toMatchObject({ state: 'gave-up' });
  await start(target, { command: `touch ${marker}` });
  await api.stop({ id: (await first()).id });
  expect((await api.list()).waits).toMatchObject([{ state: 'stopped' }]);
  expect(notifications).toEqual([`Gave up on ${target}`]);
  expect(fs.existsSync(marker)).toBe(false);
});

test('an endless pattern fails its wait and leaves the engine answering', async () => {
  const { start, first } = startWaits();
  const server = net.createServer((socket) => socket.write(`${'a'.repeat(60)}!`));
  await start((await listen({}, server)).target, { expect: '^(a+)+$', retryDelay: '1' });
  await expect.poll(first).toMatchObject({ state: 'failed' });
  expect((await first()).problem).toContain('takes too long');
});

test('saved targets outlive the engine', async () => {
  const before = startWaits();
  const target = { target: 'box', label: 'box:22', options: { goal: 'cycle' } };
  await before.api.save({ ...target, options: {} });
  await before.api.save(target);
  await before.engine.dispose();
  const { api } = startWaits(before.home);
  expect(await api.list()).toMatchObject({ waits: [], saved: [target] });
  await api.forget({ label: 'box:22' });
  expect((await api.list()).saved).toEqual([]);
});
