import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { linesOf, recordNotifications, rulesText } from '../app/tools/rules/support';
import { startSysdeck, sysdeck } from '../support/cli';
import { scratch } from '../support/files';

const onLinux = process.platform === 'linux';

describe('rules', () => {
  const rule = { name: 'Errors', when: { kind: 'log', files: 'app.log', filter: 'boom' } };

  test('list and check', async () => {
    const { dir: home, at } = scratch({
      'rules.yaml': rulesText([rule]),
      'bad.yaml': 'version: 1\nrules:\n  - name: x\n',
    });
    expect((await sysdeck(['rules', 'list'], { home })).stdout).toBe(
      'on   Errors  Any “boom” in app.log → notify\n',
    );
    expect(await sysdeck(['rules', 'check'], { home })).toMatchObject({ status: 0, stderr: '' });
    expect(await sysdeck(['rules', 'check', at('bad.yaml')])).toMatchObject({
      status: 1,
      stderr: `sysdeck: ${at('bad.yaml')}:3: when is required\n`,
    });
    expect((await sysdeck(['rules', 'check', at('none.yaml')])).status).toBe(1);
  });

  test.each([
    ['db:99999', 'port 99999 is not from 1 to 65535'],
    ['db:nonesuch', '"nonesuch" is not a port number or a service name'],
    ['db:80/health', '"db:80/health" has a path, so it needs http://'],
  ])('check finds the malformed target %s', async (target, message) => {
    const text = `version: 1\nrules:\n  - name: x\n    when:\n      kind: port\n      target: ${target}\n`;
    const file = scratch({ 'rules.yaml': text }).at('rules.yaml');
    expect(await sysdeck(['rules', 'check', file])).toMatchObject({
      status: 1,
      stderr: `sysdeck: ${file}:6: target: ${message}\n`,
    });
  });

  test('a file with bare carriage returns is read', async () => {
    const home = scratch({
      'rules.yaml': `# Mine\n${rulesText([rule])}`.replaceAll('\n', '\r'),
    }).dir;
    expect((await sysdeck(['rules', 'check'], { home })).stdout).toContain('1 rule,');
  });

  test('one process runs them, and after kill -9 the next does what was left undone', async () => {
    const command =
      'echo "$SYSDECK_TEXT" >> begun; [ -e go ] && echo "$SYSDECK_TEXT" >> done || sleep 2';
    const { dir: home, at } = scratch({
      'app.log': '',
      'rules.yaml': rulesText([{ ...rule, do: [{ kind: 'run', command }] }]),
    });
    const first = startSysdeck(['rules', 'run', '--json'], { home });
    await expect.poll(() => linesOf(at('rules-state.json')).join()).toContain('marks');
    expect(await sysdeck(['rules', 'run'], { home })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('already running'),
    });
    fs.appendFileSync(at('app.log'), 'boom 1\nboom 2\n');
    await expect.poll(() => linesOf(at('begun'))).toContain('boom 1');
    first.child.kill('SIGKILL');
    await first.status;
    expect(JSON.parse(first.stdout().split('\n')[0])).toMatchObject({
      rule: 'Errors',
      text: 'boom 1',
    });
    fs.writeFileSync(at('go'), '');
    startSysdeck(['rules', 'run'], { home });
    await expect.poll(() => linesOf(at('done'))).toContain('boom 2');
  });
});

describe.runIf(onLinux)('notify-exec', () => {
  test.each([
    [[], 'echo out', 0, undefined],
    [
      [],
      'echo err >&2',
      0,
      { title: 'sh wrote to stderr', body: expect.stringMatching(/stderr: err$/) },
    ],
    [['-e'], 'echo err >&2', 0, undefined],
    [['-e'], 'exit 7', 7, { title: 'sh failed', body: expect.stringContaining('Exit status 7') }],
    [['-v'], 'echo out', 0, { title: 'sh succeeded', body: expect.not.stringContaining('stdout') }],
    [['-vd'], 'echo "<b>"', 0, { body: expect.stringContaining('stdout: &lt;b&gt;') }],
    [[], 'kill -TERM $$', 143, { title: 'sh failed' }],
  ])('%j %s', async (flags, script, status, notification) => {
    const { env, sent } = recordNotifications();
    expect(
      (await sysdeck(['notify-exec', ...flags, '--', 'sh', '-c', script], { env })).status,
    ).toBe(status);
    expect(sent()).toMatchObject(notification ? [notification] : []);
  });

  test('a command that is overdue is told of and left to end, with the icon and the time on screen', async () => {
    const { env, sent } = recordNotifications();
    const flags = ['-t', '0.1', '-i', 'backup', '--err-note-timeout', '5'];
    const { child, status } = startSysdeck(['notify-exec', ...flags, '--', 'cat'], { env });
    await expect.poll(sent).toMatchObject([{ title: 'cat is taking too long' }]);
    expect(sent()[0].args.join(' ')).toContain('-i backup -t 5000 --');
    child.stdin.end();
    expect(await status).toBe(0);
  });

  test('input and output pass through unchanged', async () => {
    const input = Buffer.alloc(300_000, 0xfe);
    const { bytes } = await sysdeck(['notify-exec', '-d', 'cat', '-u'], { input });
    expect(bytes.equals(input)).toBe(true);
  });

  test('a missing command notifies and exits 127', async () => {
    const { env, sent } = recordNotifications();
    expect((await sysdeck(['notify-exec', '--', 'no-such-program'], { env })).status).toBe(127);
    expect(sent()).toMatchObject([{ body: expect.stringContaining('command not found') }]);
  });

  test('with no way to notify, it says so on stderr and keeps the status', async () => {
    const { status, stderr } = await sysdeck(['notify-exec', '--', '/bin/sh', '-c', 'exit 5'], {
      env: { PATH: scratch().dir },
    });
    expect(status).toBe(5);
    expect(stderr).toMatch(/notify-send is not installed\n.*sh failed/);
  });
});

describe.runIf(onLinux)('alarm', () => {
  test('says how it read the time, and rings', async () => {
    const { env, sent } = recordNotifications();
    const { status, stdout } = await sysdeck(['alarm', '0.5s', 'Tea', 'time'], { env });
    expect(status).toBe(0);
    expect(stdout).toMatch(/^Alarm at \w+ \d{4}-.*\(UTC\), in 1s\nAlarm: Tea time\n$/);
    expect(sent()).toMatchObject([{ title: 'Alarm', body: 'Tea time' }]);
  });

  test('rings in the background, as it was told to look, with a command’s output', async () => {
    const { env, sent } = recordNotifications();
    const { dir: bin, at } = scratch();
    fs.writeFileSync(at('canberra-gtk-play'), `#!/bin/sh\necho "$@" > ${at('played')}`, {
      mode: 0o755,
    });
    const flags = ['-fx', '-i', 'tea', '-t', '3', '-s', 'bell', '-c', 'echo brewed; exit 3'];
    const set = await sysdeck(['alarm', ...flags, '0.2s', 'Tea'], {
      env: { PATH: `${bin}:${env.PATH}` },
    });
    expect(set.stdout).toMatch(/, as process \d+\n$/);
    await expect.poll(sent).toMatchObject([{ body: 'Tea\nbrewed\n(exit status 3)' }]);
    expect(sent()[0].args.join(' ')).toContain('Sysdeck -i tea -t 3000 --');
    await expect.poll(() => linesOf(at('played'))).toEqual(['-i bell']);
  });

  test('registered alarms are listed and cancelled; one that was killed is forgotten', async () => {
    const home = scratch().dir;
    const alarm = (...args) => sysdeck(['alarm', ...args], { home });
    const [late, soon, killed] = ['3h Late', '1h Soon', '2h Killed'].map((words) =>
      startSysdeck(['alarm', '-p', ...words.split(' ')], { home }),
    );
    for (const { stdout } of [late, soon, killed]) await expect.poll(stdout).toContain('Alarm at');
    killed.child.kill('SIGKILL');
    await killed.status;
    expect((await alarm('-l')).stdout).toMatch(
      new RegExp(`^${soon.child.pid} .* Soon\n${late.child.pid} .* Late\n$`),
    );
    expect((await alarm('-k', `${killed.child.pid}`)).stderr).toContain('no alarm waits');
    await alarm('-k', `${soon.child.pid}`);
    await soon.status;
    expect(late.child.exitCode).toBeNull();
    await alarm('-k');
    await late.status;
    expect(await alarm('-l')).toMatchObject({ status: 0, stdout: '' });
    expect((await alarm('-n', '1h')).stdout).toMatch(/in 1h\n$/);
  });

  test.each([[['1h', '20m', 'Go']], [['1h 20m', '5']], [['1h 20m', '5 minutes']]])(
    '%j is in 1h 20m',
    async (args) => {
      await expect.poll(startSysdeck(['alarm', ...args]).stdout).toContain('in 1h 20m\n');
    },
  );

  test.each([
    ['2001-01-01T00:00:00Z', 'is in the past'],
    ['whenever', 'cannot read "whenever"'],
  ])('refuses %s', async (when, message) => {
    expect(await sysdeck(['alarm', when])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});
