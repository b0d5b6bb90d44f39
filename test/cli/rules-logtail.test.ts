import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import zlib from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { recordNotifications } from '../app/tools/rules/support';
import { startSysdeck, sysdeck } from '../support/cli';
import { scratch } from '../support/files';

/** A folder with a log, and `follow`, which starts logtail there with one home for every run. */
function setUp(files = { 'app.log': 'old\n' }) {
  const { dir, at } = scratch(files);
  const home = scratch().dir;
  const append = (text, name = 'app.log') => fs.appendFileSync(at(name), text);
  async function follow(...args) {
    const running = startSysdeck(['logtail', '--print', ...args], { cwd: dir, home });
    await expect.poll(running.stderr).toContain('following');
    const reports = () =>
      running
        .stdout()
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line));
    const texts = () => reports().map(({ text }) => text);
    async function stop(signal = 'SIGTERM') {
      running.child.kill(signal);
      await running.status;
      return texts();
    }
    /** All that is reported up to a last line, which shows that nothing more is on its way. */
    async function finish() {
      append('end\n');
      await expect.poll(() => running.stdout().includes('"end"')).toBe(true);
      return (await stop()).filter((text) => text !== 'end');
    }
    return { ...running, reports, texts, stop, finish };
  }
  /** As logrotate does it: every number moves up by one. */
  function rotate(nameOf = (n) => `app.log.${n}`) {
    let last = 1;
    while (fs.existsSync(at(nameOf(last)))) last++;
    for (; last > 1; last--) fs.renameSync(at(nameOf(last - 1)), at(nameOf(last)));
    fs.renameSync(at('app.log'), at(nameOf(1)));
  }
  return { at, append, follow, rotate };
}

const numbers = (from, count) => Array.from({ length: count }, (_, n) => `line ${from + n}`);
const block = (from, count, end = '\n') => numbers(from, count).join(end) + end;
/** Makes a block too large to be read in one turn. */
const WIDE = `${'.'.repeat(200)}\n`;

test('it starts at the end, waits for a line to be whole, and filters', async () => {
  const { at, append, follow } = setUp({ 'app.log': 'Error old\nError hal', 'debug.log': '' });
  const { reports } = await follow('*.log', '--exclude', 'debug', '--match', '(?i)^error');
  append('error hidden\n', 'debug.log');
  append('f\r\nfine\nerror unfinished');
  await expect.poll(reports).toEqual([{ file: at('app.log'), text: 'Error half' }]);
  append('error in a new file\n', 'new.log');
  await expect
    .poll(() => reports().slice(1))
    .toEqual([{ file: at('new.log'), text: 'error in a new file' }]);
});

test('a UTF-16 log is followed and resumed', async () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const { append, follow } = setUp({ 'app.log': utf16('\uFEFFold\r\n') });
  const first = await follow('app.log', '--keep-pos');
  append(utf16('Größe\r\n'));
  await expect.poll(first.texts).toEqual(['Größe']);
  await first.stop();
  append(utf16('später\r\n'));
  await expect.poll((await follow('app.log', '--keep-pos')).texts).toEqual(['später']);
});

test('a control character is printed as an escape', async () => {
  const { at } = scratch({ 'app.log': '' });
  const { stdout, stderr } = startSysdeck(['logtail', '--print', at('app.log')]);
  await expect.poll(stderr).toContain('following');
  fs.appendFileSync(at('app.log'), 'a\x9b2J\x7f\n');
  await expect.poll(stdout).toContain(String.raw`a\u009b2J\u007f`);
});

test('a flood is held back, and then counted', async () => {
  const { append, follow } = setUp();
  const { reports } = await follow('app.log', '-f', '1:5');
  append(block(0, 100));
  await expect
    .poll(reports)
    .toMatchObject([...numbers(0, 5).map((text) => ({ text })), { skipped: 95 }]);
});

test.runIf(process.platform === 'linux')(
  'it notifies with the file and the line as text',
  async () => {
    const { at, append } = setUp();
    const { env, sent } = recordNotifications();
    await expect
      .poll(startSysdeck(['logtail', at('app.log'), '-i', 'bell'], { env }).stderr)
      .toContain('following');
    append('<b>a & b</b>\n');
    await expect.poll(sent).toMatchObject([
      {
        title: 'log: app.log',
        body: '&lt;b&gt;a &amp; b&lt;/b&gt;',
        args: expect.arrayContaining(['-i', 'bell']),
      },
    ]);
  },
);

test.each([
  ['app.log', 0],
  ['app.log', 25],
  ['app.log*', 5],
])('100,000 lines through 50 rotations: %s, %i ms apart', async (glob, pauseMs) => {
  const { append, follow, rotate } = setUp({ 'app.log.1': 'older\n', 'app.log': 'old\n' });
  const { finish } = await follow(glob);
  for (let round = 0; round < 50; round++) {
    append(block(round * 2000, 1000));
    if (pauseMs) await sleep(pauseMs);
    append(block(round * 2000 + 1000, 1000));
    rotate();
  }
  const texts = await finish();
  expect(texts.length).toBe(100_000);
  expect(texts.findIndex((text, n) => text !== `line ${n}`)).toBe(-1);
});

test('truncation is noticed although the file has grown past its old size', async () => {
  const { at, follow } = setUp();
  const { finish } = await follow('app.log');
  fs.writeFileSync(at('app.log'), block(0, 50));
  expect(await finish()).toEqual(numbers(0, 50));
});

describe('with kept positions', () => {
  const pack = (at, name) => {
    fs.writeFileSync(at(`${name}.gz`), zlib.gzipSync(fs.readFileSync(at(name))));
    fs.rmSync(at(name));
  };
  const WHILE_OFF = {
    'appended to': ({ append }) => append('a\nb\nc\n'),
    'rotated twice': ({ append, rotate }) => [
      append('a\n'),
      rotate(),
      append('b\n'),
      rotate(),
      append('c\n'),
    ],
    'rotated with the number inside': ({ append, rotate }) => {
      for (const text of ['a\n', 'b\n']) {
        append(text);
        rotate((n) => `app.${n}.log`);
      }
      append('c\n');
    },
    'rotated and packed': ({ at, append, rotate }) => {
      append('a\nb\n');
      rotate();
      pack(at, 'app.log.1');
      append('c\n');
    },
    'copied and truncated': ({ at, append }) => {
      append('a\n');
      fs.copyFileSync(at('app.log'), at('app.log.9'));
      fs.writeFileSync(at('app.log'), 'b\nc\n');
    },
    'truncated and grown': ({ at }) =>
      fs.writeFileSync(at('app.log'), `a\n${'\n'.repeat(99)}b\nc\n`),
  };
  describe.each(['app.log', '*'])('following %s', (glob) => {
    test.each(Object.keys(WHILE_OFF))('a log that was %s while off', async (how) => {
      const folder = setUp({ 'app.1.log': 'oldest\n', 'app.log.1': 'older\n', 'app.log': 'old\n' });
      const first = await folder.follow(glob, '--keep-pos');
      expect(await first.finish()).toEqual([]);
      WHILE_OFF[how](folder);
      const second = await folder.follow(glob, '--keep-pos');
      expect((await second.finish()).sort()).toEqual(['a', 'b', 'c']);
      expect(await (await folder.follow(glob, '--keep-pos')).finish()).toEqual([]);
    });
  });

  test.each(['SIGKILL', 'SIGTERM'])('no line is lost to %s', async (signal) => {
    const { at, append, follow, rotate } = setUp();
    const args = ['app.log', '--keep-pos', '-x', at('positions')];
    const seen = [];
    for (let round = 0; round < 3; round++) {
      const running = await follow(...args);
      append(block(round * 20_000, 15_000, WIDE));
      await expect.poll(() => running.stdout().length, { interval: 5 }).toBeGreaterThan(0);
      seen.push(await running.stop(signal));
      rotate();
      append(block(round * 20_000 + 15_000, 5000, WIDE));
    }
    const texts = [...seen.flat(), ...(await (await follow(...args)).finish())];
    expect(new Set(texts).size).toBe(60_000);
    if (signal === 'SIGTERM') expect(texts.length).toBe(60_000);
  });

  test('a log that was empty, and then filled, copied and truncated', async () => {
    const { at, append, follow } = setUp({ 'app.log': '' });
    await (await follow('app.log', '--keep-pos')).stop();
    append('a\n');
    fs.copyFileSync(at('app.log'), at('app.log.1'));
    fs.writeFileSync(at('app.log'), 'b\n');
    expect((await (await follow('app.log', '--keep-pos')).finish()).sort()).toEqual(['a', 'b']);
  });

  test('they hold when the shell has found one more file', async () => {
    const { append, follow } = setUp({ 'app.log': 'old\n', 'other.log': 'old\n' });
    await (await follow('app.log', '--keep-pos')).stop();
    append('a\n');
    expect(await (await follow('app.log', 'other.log', '--keep-pos')).finish()).toEqual(['a']);
  });

  test('a damaged file of them is reported and kept', async () => {
    const { at, follow } = setUp({ 'app.log': 'old\n', positions: '{"version":1,"da' });
    const running = await follow('app.log', '--keep-pos', '-x', at('positions'));
    expect(await running.finish()).toEqual([]);
    expect(running.stderr()).toContain(`${at('positions')} is damaged`);
    const kept = fs.readdirSync(at('.')).find((name) => name.startsWith('positions.damaged'));
    expect(fs.readFileSync(at(kept), 'utf8')).toBe('{"version":1,"da');
  });

  test('without --keep-pos they are not used', async () => {
    const { at, append, follow } = setUp();
    await (await follow('app.log', '-x', at('positions'))).stop();
    append('while off\n');
    expect(await (await follow('app.log', '-x', at('positions'))).finish()).toEqual([]);
  });
});

test.each([
  [['x.log', '-f', 'fast'], 2, 'is not a rate'],
  [['x.log', '--match', '('], 2, 'bad regex'],
  [['/dev/null'], 1, 'not a regular file'],
])('refuses %j', async (args, status, message) => {
  expect(await sysdeck(['logtail', ...args])).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
});
