import fs from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { INTERRUPTED, startSysdeck } from '../support/cli';
import { scratch } from '../support/files';
import { jsonLines, line } from '../support/logs';
import { messagesIn, ROTATIONS } from '../support/rotations';

function follow(...args) {
  const running = startSysdeck(['logs', '-F', ...args]);
  return {
    ...running,
    sees: (messages) => expect.poll(() => messagesIn(running.stdout())).toBe(messages),
  };
}

describe.each(['the file', 'its folder'])('following %s', (what) => {
  test.each(Object.entries(ROTATIONS))('%s', async (_name, happen) => {
    const { dir, at } = scratch({ 'app.log': line(1, 'm1') });
    const { sees, stdout, stderr, child, status } = follow(
      what === 'the file' ? at('app.log') : dir,
    );
    await sees('m1');
    await happen(at('app.log'), sees);
    // One more line shows that nothing was read twice in the meantime.
    const before = messagesIn(stdout());
    fs.appendFileSync(at('app.log'), line(9, 'm9'));
    await sees(`${before} m9`);
    child.kill('SIGINT');
    expect([await status, stderr()]).toEqual([INTERRUPTED, '']);
  });
});

test('a new file that matches a glob joins in', async () => {
  const { at } = scratch({ 'a.log': line(1, 'm1') });
  const { sees } = follow(at('*.log'));
  await sees('m1');
  fs.writeFileSync(at('b.txt'), line(2, 'm2'));
  fs.writeFileSync(at('b.log'), line(3, 'm3'));
  await sees('m1 m3');
});

test('a missing file is waited for, and its encoding and layout are found when it comes', async () => {
  const { at } = scratch();
  const { sees, stdout, stderr } = follow('--json', at('late.log'));
  await expect.poll(stderr).toContain('waiting');
  fs.writeFileSync(at('late.log'), iconv.encode(`\uFEFF${line(1, 'm1')}`, 'utf-16le'));
  await sees('m1');
  fs.appendFileSync(at('late.log'), iconv.encode(line(2, 'm2'), 'utf-16le'));
  await sees('m1 m2');
  expect(jsonLines(stdout())[1]).toMatchObject({ line: 2, time: '2024-03-05T10:00:02.000Z' });
});

test('--tail and a filter apply to what is there and to what comes', async () => {
  const { at } = scratch({ log: line(1, 'ERROR m1') + line(2, 'ERROR m2') + line(3, 'INFO m3') });
  const { sees } = follow('--tail', '1', '--level', 'error', at('log'));
  await sees('m2');
  fs.appendFileSync(at('log'), line(4, 'INFO m4') + line(5, 'ERROR m5'));
  await sees('m2 m5');
});

test.each([[['--tail', '2']], [['--tail', '2', '--json']], [['--since', '2024-03-05T10:00:02Z']]])(
  'following goes on after a seek in a large file %j',
  async (flags) => {
    const old = line(1, `m1 ${'x'.repeat(500)}`).repeat(4000);
    const { at } = scratch({
      log: old + line(2, 'm2') + line(3, 'm3') + line(4, 'm4').slice(0, -2),
    });
    const { sees } = follow(...flags, at('log'));
    await sees('m2 m3');
    fs.appendFileSync(at('log'), `4\n${line(5, 'm5')}`);
    await sees('m2 m3 m4 m5');
  },
);
