import fs from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { closedPort, listen } from '../app/tools/wait/fixtures';
import { greetingAt, makeSshHost } from '../app/tools/wait/ssh-host';
import { startSysdeck, sysdeck } from '../support/cli';
import { lacks, scratch } from '../support/files';

async function setUp() {
  const [host, port, { dir }] = [await makeSshHost(), await closedPort(), scratch()];
  const env = { XDG_RUNTIME_DIR: dir };
  const names = [`127.0.0.1:${port}:${host.service}`, 'box'];
  const run = (...args) => sysdeck(['ssh-tunnel', ...args], { env });
  const keeper = () => {
    const name = fs.readdirSync(`${dir}/sysdeck`).find((one) => one.endsWith('.json'));
    return name && JSON.parse(fs.readFileSync(`${dir}/sysdeck/${name}`, 'utf8'));
  };
  // The keeper is in the background, where nothing else would end it.
  onTestFinished(
    () => void (fs.existsSync(`${dir}/sysdeck`) && keeper() && process.kill(keeper().pid)),
  );
  const start = (...flags) => run(...flags, ...names, ...host.options);
  return { host, port, env, names, run, start, keeper, greeting: () => greetingAt(port) };
}

describe.skipIf(lacks('sshd'))('ssh-tunnel', () => {
  test('stays up through an outage, runs once however often it is started, and is killed', async () => {
    const { host, names, run, start, keeper, greeting } = await setUp();
    const silent = { status: 0, stdout: '', stderr: '' };
    const sshd = await host.start();
    expect(await Promise.all([start('-i', '0.2'), start('-i', '0.2')])).toMatchObject([
      silent,
      silent,
    ]);
    await expect.poll(greeting).toBe('hello');
    expect(sshd.accepted()).toBe(1);
    await sshd.close();
    await expect.poll(() => keeper().status.detail).toMatch(/Connection refused$/);
    await host.start();
    await expect.poll(() => keeper().status.state).toBe('up');
    expect(await greeting()).toBe('hello');
    expect((await run('--list')).stdout).toContain(`${names.join(' ')}: up for `);
    expect(await run(...names, 'kill')).toMatchObject(silent);
    expect(await greeting()).toBe('ECONNREFUSED');
    expect((await run('-k', ...names)).status).toBe(1);
  });

  test('-r forwards the other way, and -t waits for the port that ssh would use', async () => {
    const { host, names, run, start, keeper, greeting } = await setUp();
    await start('-r', '-t', '-i', '1h');
    await host.start();
    await expect.poll(() => keeper().status?.state).toBe('up');
    expect(await greeting()).toBe('hello');
    expect((await run(...names, '-k')).status).toBe(0);
  });

  test.skipIf(process.platform !== 'linux')(
    'the ssh of a keeper that was killed is ended',
    async () => {
      const { host, names, run, start, keeper, greeting } = await setUp();
      await host.start();
      await start();
      await expect.poll(() => keeper().status?.state).toBe('up');
      process.kill(keeper().pid, 'SIGKILL');
      expect((await run(...names, 'kill')).status).toBe(1);
      expect(await greeting()).toBe('ECONNREFUSED');
    },
  );

  test("-1 stays in front with ssh's messages and status", async () => {
    const { host, port, env, names, start, greeting } = await setUp();
    await host.start();
    const squatter = await listen({ port });
    expect(await start('-1')).toMatchObject({
      status: 255,
      stderr: expect.stringContaining('Address already in use'),
    });
    await squatter.close();
    const running = startSysdeck(['ssh-tunnel', '-1', ...names, ...host.options], { env });
    await expect.poll(greeting).toBe('hello');
    running.child.kill();
    await running.status;
    expect(await greeting()).toBe('ECONNREFUSED');
  });

  test('wrong arguments and a missing ssh are named before anything starts', async () => {
    const { host, env, names, run } = await setUp();
    const results = await Promise.all([
      run('5432', 'box', ...host.options),
      run(...names, ...host.options, 'uptime'),
      run(names[0], '-v', ...host.options),
      sysdeck(['ssh-tunnel', ...names, ...host.options], { env: { ...env, PATH: scratch().dir } }),
    ]);
    expect(results.map(({ status, stderr }) => `${status} ${stderr.trim()}`)).toEqual([
      "2 sysdeck: ssh: Bad local forwarding specification '5432'",
      '2 sysdeck: "uptime" is not an option of ssh; a tunnel runs no command',
      '2 sysdeck: give the SSH host as HOST or USER@HOST',
      '127 sysdeck: ssh: command not found',
    ]);
  });
});
