import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { isAlive, linesOf } from '../app/tools/rules/support';
import { startChild } from '../app/tools/wait/fixtures';
import { startSysdeck, SYSDECK, sysdeck } from '../support/cli';
import { lacks, scratch } from '../support/files';

/** Watches `src`. The command runs beside it. */
async function watch(...args) {
  const { dir, at } = scratch({ 'src/a': '', 'src/b': '' });
  const running = startSysdeck(['watch', 'src', ...args], { cwd: dir });
  await expect.poll(running.stderr).toContain('watching 2 files');
  return { ...running, at, change: (name) => fs.appendFileSync(at(`src/${name}`), 'x') };
}

test('without a command it prints the events of the chosen kinds', async () => {
  const { stdout, at, change } = await watch('-f', 'D<>');
  change('new');
  fs.renameSync(at('src/a'), at('src/c'));
  fs.rmSync(at('src/b'));
  await expect
    .poll(() => stdout().split('\n').sort())
    .toEqual(['', `<> ${at('src/a')} -> ${at('src/c')}`, `D ${at('src/b')}`]);
});

test('it runs on a change and not at the start, with names as data', async () => {
  const { at, change } = await watch(
    '--',
    'sh',
    '-c',
    'cat >> stdin; printf "%s|" "$SYSDECK_PATHS" >> env',
  );
  const name = '$(touch hit); `touch hit`\n"x';
  change(name);
  await expect.poll(() => linesOf(at('env')).join('\n')).toBe(`${at(`src/${name}`)}|`);
  expect(fs.readFileSync(at('stdin'), 'utf8')).toBe(`${at(`src/${name}`)}\0`);
  expect(fs.existsSync(at('hit'))).toBe(false);
});

test('-p prints the changes before the command runs', async () => {
  const { at, change, stdout } = await watch('-p', '--', 'echo', 'ran');
  change('a');
  await expect.poll(stdout).toBe(`W ${at('src/a')}\nran\n`);
});

test('restart ends the old group, and quitting kills what ignores SIGTERM', async () => {
  const script = '[ -e pids ] && trap "" TERM; sleep 600 & echo $! >> pids; wait';
  const { at, change, child, status } = await watch(
    '--on-busy',
    'restart',
    '--',
    'sh',
    '-c',
    script,
  );
  const alive = () => linesOf(at('pids')).map(isAlive);
  change('a');
  await expect.poll(alive).toEqual([true]);
  change('b');
  await expect.poll(alive).toEqual([false, true]);
  child.kill('SIGINT');
  expect(await status).toBe(0);
  await expect.poll(alive).toEqual([false, false]);
});

test('what a finished command left in the background ends on quitting', async () => {
  const { at, change, child, status, stderr } = await watch(
    '--',
    'sh',
    '-c',
    'sleep 600 & echo $! > pid; exit 4',
  );
  change('a');
  await expect.poll(stderr).toContain('sh exited with status 4');
  expect(linesOf(at('pid')).map(isAlive)).toEqual([true]);
  child.kill('SIGHUP');
  await status;
  expect(linesOf(at('pid')).map(isAlive)).toEqual([false]);
});

test('a command that sets itself off is stopped and named, and the next change runs it again', async () => {
  const { at, change, stderr } = await watch('--', 'sh', '-c', 'echo run >> src/out');
  change('a');
  await expect.poll(stderr).toContain(`Stopped a loop: every run changes ${at('src/out')}`);
  const runs = linesOf(at('src/out')).length;
  change('a');
  await expect.poll(() => linesOf(at('src/out')).length).toBeGreaterThan(runs);
});

test('a missing command is reported, and watching goes on', async () => {
  const { change, stderr } = await watch('--', 'no-such-program');
  for (const count of [1, 2]) {
    change('a');
    await expect.poll(() => stderr().match(/command not found/g)?.length).toBe(count);
  }
});

test.each([
  [['.', '-f', 'X'], 2, 'W (write)'],
  [['.', '--on-busy', 'wait'], 2, 'queue, restart, skip'],
  [['.', '--initial'], 2, 'needs a COMMAND'],
  [['--', 'make'], 2, 'name a PATH'],
  [['no-such-folder'], 1, 'no-such-folder: no such file'],
])('refuses %j', async (args, status, message) => {
  expect(await sysdeck(['watch', ...args])).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
});

test.runIf(process.platform === 'linux')(
  '--initial runs it at the start, and a name that is not UTF-8 reaches it whole',
  async () => {
    const { at } = await watch(
      '--initial',
      '--',
      'sh',
      '-c',
      'xargs -0r cat >> out; echo " $SYSDECK_COUNT" >> out',
    );
    await expect.poll(() => linesOf(at('out'))).toEqual([' 0']);
    fs.writeFileSync(Buffer.from(at('src/café'), 'latin1'), 'inside');
    await expect.poll(() => linesOf(at('out'))).toEqual([' 0', 'inside 1']);
  },
);

describe.skipIf(process.platform !== 'linux' || lacks('script'))('in a terminal', () => {
  function watchInTerminal(flags, script) {
    const { dir, at } = scratch({ 'src/a': '', run: script });
    const line = `exec '${process.execPath}' '${SYSDECK}' watch src ${flags}`;
    const env = { ...process.env, SYSDECK_HOME: at('home') };
    const terminal = startChild('script', ['-qec', line, '/dev/null'], { cwd: dir, env });
    let shown = '';
    terminal.stdout.on('data', (text) => (shown += text));
    return { at, shown: () => shown, type: (text) => terminal.stdin.write(text) };
  }

  test('the command reads the keyboard, and what it started ends on a restart and on Ctrl+C', async () => {
    const script =
      '(sleep 600 & echo $! >> pids); echo ready; read a; read b < /dev/tty; stty raw; echo "got $a$b"; sleep 600';
    const { at, shown, type } = watchInTerminal('--initial --on-busy restart -- sh run', script);
    const alive = () => linesOf(at('pids')).map(isAlive);
    await expect.poll(shown).toContain('ready');
    type('1\n2\n');
    await expect.poll(shown).toContain('got 12');
    fs.writeFileSync(at('src/a'), 'x');
    await expect.poll(alive).toEqual([false, true]);
    type('\x03');
    await expect.poll(alive).toEqual([false, false]);
  });

  test.each(['-- xargs -0 cat', '--stdin paths -- sh run'])(
    '%s still gets the paths',
    async (flags) => {
      const { at, shown } = watchInTerminal(flags, 'xargs -0 cat');
      await expect.poll(shown).toContain('watching');
      fs.writeFileSync(at('src/a'), 'inside');
      await expect.poll(shown).toContain('inside');
    },
  );
});
