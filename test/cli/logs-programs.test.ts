import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { isAlive } from '../app/tools/rules/support';
import { startSysdeck, sysdeck } from '../support/cli';
import { ROOT, scratch } from '../support/files';
import {
  lacksJournal,
  makeJournal,
  onlyPrograms,
  startPodman,
  watching,
} from '../support/log-sources';
import { jsonLines, line, openLogs } from '../support/logs';
import { messagesIn } from '../support/rotations';

const entriesOf = async (env, ...args) =>
  jsonLines((await sysdeck(['logs', '--json', ...args], { env })).stdout);

describe('cmd:', () => {
  test('backslashes in its arguments survive, and the shell still works', async () => {
    const command = String.raw`cmd:printf '%s\n' C:\logs\new\1 "\\server\share\x" 'a\tb' one\ word \"q\" end | cat`;
    const { stdout } = await sysdeck(['logs', '--time-format', 'none', command]);
    expect(stdout.split('\n')).toEqual([
      'C:\\logs\\new\\1',
      '\\\\server\\share\\x',
      'a\\tb',
      'one word',
      '"q"',
      'end',
      '',
    ]);
  });

  test('a file that really has the name wins', async () => {
    const { dir, at } = scratch({ 'cmd:touch made': line(1, 'm1') });
    expect((await sysdeck(['logs', 'cmd:touch made'], { cwd: dir })).stdout).toBe(line(1, 'm1'));
    expect(fs.existsSync(at('made'))).toBe(false);
  });

  test('a failure is named after its output, and following ends with the command', async () => {
    const command = `cmd:echo '${line(1, 'm1').trim()}'; echo gone wrong >&2; exit 3`;
    const { status, stdout, stderr } = await sysdeck(['logs', '-F', command]);
    expect([status, messagesIn(stdout)]).toEqual([1, 'm1']);
    expect(stderr).toBe(`sysdeck: ${command}: ended with status 3: gone wrong\n`);
  });

  test.each([[['logs']], [['logs', '-F']], [['logtail', '--print']]])(
    '%j ends what it started',
    async (args) => {
      const { child, stdout, status } = startSysdeck([
        ...args,
        'cmd:sleep 600 & echo pid $!; wait',
      ]);
      await expect.poll(stdout).toMatch(/pid \d+/);
      child.kill('SIGINT');
      await status;
      await expect.poll(() => isAlive(/pid (\d+)/.exec(stdout())[1])).toBe(false);
    },
  );
});

test('escapes in a name are spelled out', async () => {
  const { dir } = scratch({ 'a\x1b]0;T\x07\x9b.log': line(1, 'm1'), 'b.log': line(2, 'm2') });
  for (const flag of ['--stats', '-f']) {
    const { stdout } = await sysdeck(['logs', flag, dir]);
    expect(stdout).toContain(String.raw`a\u001b]0;T\u0007\u009b`);
  }
});

describe.skipIf(lacksJournal())('journal:', () => {
  const system = {
    _SYSTEMD_UNIT: 'cart.service',
    SYSLOG_IDENTIFIER: 'cart',
    _PID: '7',
    _HOSTNAME: 'box',
  };

  test('priorities are levels, and long and binary fields come whole', async () => {
    const { add, env } = makeJournal();
    const long = `m2 ${'x'.repeat(9000)} end`;
    add(
      {
        second: 1,
        ...system,
        PRIORITY: '3',
        MESSAGE: 'm1 \x1b[31mred\x1b[0m\n  größe',
        ORDER: '17',
      },
      { second: 2, ...system, PRIORITY: '7', MESSAGE: long },
      {
        second: 3,
        _SYSTEMD_USER_UNIT: 'sync.service',
        _UID: String(process.getuid()),
        PRIORITY: '4',
        MESSAGE: 'm3',
      },
    );
    expect(await entriesOf(env, 'journal:cart')).toMatchObject([
      {
        time: '2024-03-05T10:00:01.000Z',
        level: 'error',
        text: '2024-03-05T10:00:01.000000Z box cart[7]: m1 \x1b[31mred\x1b[0m\n  größe',
      },
      { level: 'debug', text: expect.stringContaining(long), source: 'journal:cart' },
    ]);
    expect(await entriesOf(env, 'journal:sync.service')).toMatchObject([{ level: 'warn' }]);
    expect(await entriesOf(env, 'journal:', '--query', 'ORDER>9')).toMatchObject([
      { level: 'error' },
    ]);
    expect(await entriesOf(env, 'journal:', '--tail', '1')).toMatchObject([{ level: 'warn' }]);
    expect((await sysdeck(['logs', 'journal:nope'], { env })).stderr).toContain(
      'no entries of this unit',
    );
  });

  test('it resumes at its cursor when journalctl ends, and in the next run', async () => {
    const { add, env, drop } = makeJournal();
    const log = (n) => add({ second: n, ...system, MESSAGE: `m${n}` });
    const options = { env, home: scratch().dir };
    const args = ['logtail', '--print', '--keep-pos', 'journal:cart.service'];
    log(1);
    const first = watching(args, options);
    await expect.poll(first.stderr).toContain('following 1 file');
    log(2);
    await drop();
    await first.sees('m2');
    await drop();
    log(3);
    await first.sees('m2 m3');
    first.child.kill();
    await first.status;
    log(4);
    await watching(args, options).sees('m4');
  });
});

describe('docker:', () => {
  test('a missing program is named, and the other sources go on', async () => {
    const { at } = scratch({ log: line(1, 'm1') });
    const args = ['logs', 'docker:web', 'journal:', 'k8s:api', 'docker:--help', at('log')];
    const { status, stdout, stderr } = await sysdeck(args, { env: onlyPrograms({}) });
    expect([status, stdout]).toEqual([1, line(1, 'm1')]);
    expect(stderr.trim().split('\n').sort()).toEqual([
      'sysdeck: docker:--help: "--help" cannot start with a dash',
      'sysdeck: docker:web: docker or podman: command not found',
      'sysdeck: journal:: journalctl: command not found',
      'sysdeck: k8s:api: kubectl: command not found',
    ]);
  });

  test('containers and Compose projects are read through real podman', async ({ skip }) => {
    const { env, run, podman, shared } = startPodman() ?? skip('no container can run here');
    const project = '--label=com.docker.compose.project=shop';
    run('shop-db-1', String.raw`printf 'ERROR m1 lost\n\tat Cart.get\n'`, project);
    fs.writeFileSync(shared('say'), '{"level":"warn","msg":"m2","status":503}\n');
    run('shop-web-1', 'cat /in/say >&2; exec sleep 600', project, '--detach');

    const { sees, stderr } = watching(['logs', '-F', 'docker:shop', 'docker:nope'], { env });
    await sees('m1 m2');
    expect(await entriesOf(env, 'docker:shop')).toMatchObject([
      {
        source: 'docker:shop-db-1',
        level: 'error',
        text: expect.stringMatching(/m1 lost\n.*\tat Cart.get$/),
      },
      { source: 'docker:shop-web-1', level: 'warn' },
    ]);
    expect(await entriesOf(env, 'docker:shop-web-1', '--query', 'status>=500')).toHaveLength(1);
    expect(stderr()).toMatch(/docker:nope: .*no such container/);

    vi.stubEnv('PATH', env.PATH);
    onTestFinished(() => vi.unstubAllEnvs());
    const { api } = await openLogs([]);
    expect(await api.suggest({ prefix: 'docker:' })).toEqual(['shop', 'shop-web-1']);

    fs.writeFileSync(shared('say'), 'm3\n');
    podman('restart', '--time=0', 'shop-web-1');
    await sees('m1 m2 m3');
    run('shop-mail-1', 'echo m4', project);
    await sees('m1 m2 m3 m4');
  });
});

describe('k8s:', () => {
  function startCluster() {
    const { dir, at } = scratch();
    const pods = [];
    const say = (container, second, text) => fs.appendFileSync(at(container), line(second, text));
    function addPod(name, containers = ['app'], namespace = 'default') {
      for (const container of containers) fs.writeFileSync(at(`${name}.${container}`), '');
      pods.push({
        metadata: { name, namespace, labels: { app: name.split('-')[0] } },
        spec: { containers: containers.map((one) => ({ name: one })) },
      });
      fs.writeFileSync(at('new.json'), JSON.stringify(pods));
      fs.renameSync(at('new.json'), at('pods.json'));
    }
    const kubectl = `#!/bin/sh\nCLUSTER=${dir} exec ${process.execPath} ${path.join(ROOT, 'test/support/kubectl.js')} "$@"\n`;
    return { env: onlyPrograms({ kubectl }), at, addPod, say };
  }

  test('each container is a source, by pod, deployment or selector', async () => {
    const { env, addPod, say } = startCluster();
    addPod('api-a', ['app', 'proxy'], 'shop');
    say('api-a.app', 2, 'WARN m2');
    say('api-a.proxy', 1, 'm1');
    for (const address of ['k8s:shop/api-a', 'k8s:shop/app=api', 'k8s:shop/deployment/api'])
      expect(await entriesOf(env, address)).toMatchObject([
        { source: 'k8s:shop/api-a/proxy', time: '2024-03-05T10:00:01.000Z' },
        { source: 'k8s:shop/api-a/app', level: 'warn' },
      ]);
    expect(await entriesOf(env, 'k8s:shop/api-a/app')).toHaveLength(1);
    const unknown = await sysdeck(['logs', '-F', 'k8s:api-a'], { env });
    expect([unknown.status, unknown.stderr]).toEqual([
      1,
      'sysdeck: k8s:api-a: Error from server (NotFound): pods "api-a" not found\n',
    ]);
  });

  test('more than five are followed, new pods join, and a drop loses and repeats nothing', async () => {
    const { env, at, addPod, say } = startCluster();
    for (const n of [1, 2, 3, 4, 5, 6]) {
      addPod(`web-${n}x`);
      say(`web-${n}x.app`, n, `m${n}`);
    }
    const { sees, stderr } = watching(['logs', '-F', 'k8s:app=web'], { env });
    await sees('m1 m2 m3 m4 m5 m6');
    fs.writeFileSync(at('down'), '');
    await expect.poll(stderr).toMatch(/web-6x\/app: .*reconnecting/);
    // It has the stamp of the last line that was read.
    say('web-6x.app', 6, 'm7');
    fs.rmSync(at('down'));
    await sees('m1 m2 m3 m4 m5 m6 m7');
    addPod('web-new');
    say('web-new.app', 8, 'm8');
    await sees('m1 m2 m3 m4 m5 m6 m7 m8');
  });
});
