import fs from 'node:fs';
import { expect, test } from 'vitest';
import { writeRules } from '../app/tools/rules/support';
import { startSysdeck, sysdeck } from '../support/cli';
import { lacks, scratch } from '../support/files';
import { lacksJournal, makeJournal } from '../support/log-sources';
import { jsonLines, line } from '../support/logs';
import { startSshHost } from '../support/ssh';

test.skipIf(lacks('sshd'))(
  'a remote log is previewed, and learned from once its host answers',
  async () => {
    const { env, cut, mend } = await startSshHost();
    const { dir: home, at } = scratch({ 'app.log': line(1, 'INFO up') + line(2, 'ERROR down') });
    const address = `ssh://box${at('app.log')}`;
    writeRules(home, [{ name: 'New', when: { kind: 'new-pattern', files: [address] }, do: [] }]);
    const { stdout } = await sysdeck(['rules', 'preview', 'New'], { env, home });
    expect(stdout).toMatch(
      /^Would have fired once .*\n2 of the last 2 .*\n {2}ssh:.* ERROR down\n$/,
    );

    cut();
    const running = startSysdeck(['rules', 'run', '--json'], { env, home });
    await expect.poll(running.stderr).toContain('reconnecting');
    mend();
    await expect.poll(running.stderr).toContain('Following');
    fs.appendFileSync(at('app.log'), line(3, 'ERROR down') + line(4, 'WARN sideways'));
    await expect.poll(running.stdout).toContain('sideways');
    expect(jsonLines(running.stdout())).toMatchObject([{ source: address }]);
  },
);

test.skipIf(lacksJournal())('a rule on the journal is previewed while it is off', async () => {
  const { add, env } = makeJournal();
  add(
    ...[3, 6, 3].map((priority, n) => ({
      second: 60 * n + 1,
      PRIORITY: String(priority),
      MESSAGE: `m${n}`,
    })),
  );
  const { dir: home } = scratch();
  const when = { kind: 'log', files: ['journal:'], filter: 'level:error' };
  writeRules(home, [{ name: 'Errors', enabled: false, when }]);
  const { stdout } = await sysdeck(['rules', 'preview', '--json', 'Errors'], { env, home });
  expect(JSON.parse(stdout)).toMatchObject({
    verdict: 'Would have fired 2 times in 2m',
    notes: [],
  });
});

test.skipIf(lacks('sshd'))(
  'a busy remote log gives each stack trace whole and once, across a restart',
  async () => {
    const { env } = await startSshHost();
    const { dir: home, at } = scratch({ 'app.log': line(0, 'INFO up') });
    const when = { kind: 'log', files: [`ssh://box${at('app.log')}`] };
    writeRules(home, [{ name: 'Traces', when, limit: 'none', do: [] }]);
    const frames = '\tat com.example.Thing.run(Thing.java:12)\n'.repeat(20);
    const traces = Array.from(
      { length: 4000 },
      (_, n) => `${line(n + 1, `ERROR boom ${n + 1}`)}${frames}`,
    );
    const runs = [];
    const texts = () => runs.flatMap(({ stdout }) => jsonLines(stdout())).map(({ text }) => text);
    const start = () =>
      runs[runs.push(startSysdeck(['rules', 'run', '--json'], { env, home })) - 1];
    const first = start();
    await expect.poll(first.stderr).toContain('Following');
    fs.appendFileSync(at('app.log'), traces.join(''));
    await expect.poll(first.stdout, { interval: 5 }).toContain('boom');
    first.child.kill();
    await first.status;
    start();
    await expect.poll(() => runs.some(({ stdout }) => stdout().includes('boom 4000'))).toBe(true);
    expect(texts()).toEqual(traces.map((trace) => trace.trimEnd()));
  },
);
