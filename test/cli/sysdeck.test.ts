import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { commandGroups } from '../../app/cli/commands';
import { SYSDECK, sysdeck } from '../support/cli';
import { scratch } from '../support/files';

const names = Object.values(commandGroups).flatMap((entries) => entries.map(({ name }) => name));

test('the overview lists every command', async () => {
  const { status, stdout } = await sysdeck(['--help']);
  expect([status, names.filter((name) => !stdout.includes(`\n  ${name}`))]).toEqual([0, []]);
});

test('help with words lists the commands that they fit, under their headings', async () => {
  const { stdout } = await sysdeck(['help', 'PORT', 'wait']);
  expect(stdout).toMatch(/^Wait.*:\n {2}tping /m);
  expect(stdout).not.toContain('hashname');
  expect((await sysdeck(['help', 'tping'])).stdout).toMatch(/^Usage: sysdeck tping/);
  expect(await sysdeck(['help', 'nope'])).toMatchObject({ status: 2, stdout: '' });
});

test.each(names)('%s has help with examples', async (name) => {
  expect(await sysdeck([name, '--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Examples:'),
  });
});

test('an unknown command is wrong usage', async () => {
  expect(await sysdeck(['nope'])).toMatchObject({
    status: 2,
    stderr: 'sysdeck: unknown command "nope"; see sysdeck --help\n',
  });
});

test.each(['notify.exec', 'fatrace-run', 'tping.cjs'])(
  'a link named %s is that command',
  (name) => {
    const link = scratch().at(name);
    fs.symlinkSync(SYSDECK, link);
    expect(execFileSync(process.execPath, [link, '--help'], { encoding: 'utf8' })).toMatch(
      /^Usage: sysdeck (notify-exec|watch|tping) /,
    );
  },
);
