import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { lacks, scratch } from '../../../support/files';
import { line, openLogs } from '../../../support/logs';
import { startSshHost } from '../../../support/ssh';

async function follow(input) {
  const opened = await openLogs([]);
  await opened.api.open({ inputs: [input] });
  return { ...opened, source: async () => (await opened.api.state()).sources[0] };
}

test('lines without a time get the time at which they came, from stdout and stderr', async () => {
  const before = Date.now() * 1000;
  const { rows, source } = await follow({ kind: 'shell', command: 'echo out; echo err >&2' });
  await expect
    .poll(source)
    .toMatchObject({ notice: 'the command has ended', layout: 'Time of arrival', entries: 2 });
  const shown = await rows();
  expect(shown.map(({ text }) => text).sort()).toEqual(['err', 'out']);
  expect(shown.every(({ time }) => time >= before && time <= Date.now() * 1000)).toBe(true);
});

test('a failed command says its status and last words', async () => {
  const { source } = await follow({ kind: 'shell', command: 'echo no such container >&2; exit 3' });
  await expect.poll(source).toMatchObject({ problem: 'ended with status 3: no such container' });
});

test('closing a command ends all that it started', async () => {
  const { api, messages, source } = await follow({
    kind: 'shell',
    command: 'sleep 600 & echo pid $!; wait',
  });
  await expect.poll(messages).toHaveLength(1);
  const pid = (await messages())[0].slice(4);
  await api.close({ key: (await source()).key });
  const state = () =>
    fs.existsSync(`/proc/${pid}`)
      ? fs.readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ')[2]
      : 'Z';
  await expect.poll(state).toBe('Z');
});

test('a name that would be an option is refused', async () => {
  await expect(follow({ kind: 'docker', container: '--help' })).rejects.toThrow(
    'cannot start with a dash',
  );
});

test('a command that has ended can be run again', async () => {
  const { at } = scratch({ log: line(1, 'm1') });
  const { api, messages, source } = await follow({ kind: 'path', path: `cmd:cat ${at('log')}` });
  await expect.poll(source).toMatchObject({ status: { state: 'ended' }, entries: 1 });
  fs.appendFileSync(at('log'), line(2, 'm2'));
  await api.reopen({ key: (await source()).key });
  await expect.poll(messages).toEqual(['m1', 'm2']);
});

test('a workspace says which commands it would start', async () => {
  const { api } = await follow({ kind: 'path', path: 'cmd:echo one' });
  await api.open({ inputs: [{ kind: 'shell', command: 'echo two' }] });
  await api.saveWorkspace({ name: 'Both' });
  expect(await api.commandsOf({ workspace: 'Both' })).toEqual([]);
  await api.close({});
  expect(await api.commandsOf({ workspace: 'Both', paths: ['/a.log', 'cmd:x'] })).toEqual([
    'echo one',
    'echo two',
    'x',
  ]);
});

test('the hosts of the ssh configuration are offered', async () => {
  const { dir } = scratch({
    '.ssh/config': 'Host web1 web2 # both\n  User deploy\nhost=*.internal !db\nInclude conf.d/*\n',
    '.ssh/conf.d/work': 'Host "bastion"\nInclude config\n',
  });
  vi.stubEnv('HOME', dir);
  onTestFinished(() => vi.unstubAllEnvs());
  const { api } = await openLogs([]);
  expect(await api.suggest({ prefix: 'ssh://' })).toEqual(['web1', 'web2', 'bastion']);
});

test.skipIf(lacks('sshd')).each(['address', 'options'])(
  'a file over ssh, by %s, outlasts a dropped link',
  async (by) => {
    const { env, cut, mend } = await startSshHost();
    vi.stubEnv('PATH', env.PATH);
    onTestFinished(() => vi.unstubAllEnvs());
    const name = "it's a $log; x";
    const { at } = scratch({ [name]: line(1, 'm1') });
    const { messages, source } = await follow(
      by === 'address'
        ? { kind: 'path', path: `ssh://box${at(name)}` }
        : { kind: 'ssh', host: 'box', path: at(name), options: "-o 'Compression yes'" },
    );
    await expect.poll(messages).toEqual(['m1']);
    cut();
    await expect
      .poll(source)
      .toMatchObject({ status: { state: 'reconnecting', reason: expect.any(String) } });
    fs.appendFileSync(at(name), line(2, 'm2'));
    mend();
    await expect.poll(messages).toEqual(['m1', 'm2']);
    await expect.poll(source).toMatchObject({
      name: `box:${name}`,
      address: `ssh://box${at(name)}`,
      layout: 'ISO 8601',
      status: { state: 'live' },
    });
  },
);
