import fs from 'node:fs';
import zlib from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { linesOf, writeRules } from '../app/tools/rules/support';
import { startSysdeck, sysdeck } from '../support/cli';
import { lacks, scratch } from '../support/files';
import { watching } from '../support/log-sources';
import { jsonLines, line } from '../support/logs';
import { messagesIn, ROTATIONS } from '../support/rotations';
import { startSshHost } from '../support/ssh';

const follow = (env, address) => watching(['logs', '-F', address], { env });

describe.skipIf(lacks('sshd'))('over ssh', () => {
  test('one command merges a local file, a remote file and a command', async () => {
    const { env, port } = await startSshHost();
    const name = "-it's a $(touch made) `log`; x";
    const { dir, at } = scratch({
      'a.log': line(1, 'm1') + line(4, 'm4'),
      [name]: `${line(2, 'm2')}${line(5, 'm5').trim()}`,
      c: line(3, 'm3'),
    });
    const remote = `ssh://127.0.0.1:${port}${at(name)}`;
    const { stdout, stderr, status } = await sysdeck(
      ['logs', '--json', 'a.log', remote, 'cmd:cat c'],
      { env, cwd: dir },
    );
    expect([status, stderr, messagesIn(stdout)]).toEqual([0, '', 'm1 m2 m3 m4 m5']);
    expect(jsonLines(stdout).map(({ source }) => source)).toEqual([
      'a.log',
      remote,
      'cmd:cat c',
      'a.log',
      remote,
    ]);
  });

  test('a glob or a folder names files of any compression and encoding', async () => {
    const { env } = await startSshHost();
    const { dir } = scratch({
      'my logs/a.log': line(3, 'm3'),
      'my logs/a.log.1.gz': zlib.gzipSync(line(1, 'm1')),
      'my logs/b.log': iconv.encode(`\uFEFF${line(2, 'm2 größe')}`, 'utf-16le'),
      'my logs/.hidden': line(4, 'm4'),
    });
    for (const path of ['my logs/[a-b].log*', 'my logs']) {
      const { stdout, stderr } = await sysdeck(['logs', `ssh://box${dir}/${path}`], { env });
      expect([stdout, stderr]).toEqual([line(1, 'm1') + line(2, 'm2 größe') + line(3, 'm3'), '']);
    }
  });

  test('--tail fetches only the end, with whole entries and true line numbers', async () => {
    const { env, received } = await startSshHost();
    const trace = '\tat frame\n'.repeat(3000);
    const many = Array.from({ length: 200_000 }, (_, at) => line(at, `INFO request ${at}`)).join(
      '',
    );
    const { at } = scratch({
      big: many + line(200_000, 'ERROR boom') + trace + line(200_001, 'INFO last'),
    });
    const read = async (file, ...flags) =>
      jsonLines((await sysdeck(['logs', '--json', ...flags, file], { env })).stdout).map(
        (entry) => ({ ...entry, source: '' }),
      );
    expect(await read(`ssh://box${at('big')}`, '--tail', '3')).toEqual(
      await read(at('big'), '--tail', '3'),
    );
    expect(received()).toBeLessThan(many.length / 4);
    expect(
      await read(`ssh://box${at('big')}`, '--tail', '1', '--grep', 'request 7$'),
    ).toMatchObject([{ line: 8 }]);
  });

  test('what cannot be read gets one line, and the other sources go on', async () => {
    const { env } = await startSshHost();
    const { dir, at } = scratch({ 'a.log': line(1, 'm1') });
    const problems = {
      [`ssh://stranger${at('a.log')}`]: 'Permission denied',
      [`ssh://box${at('none.log')}`]: 'no such file or directory',
      [`ssh://box${dir}/*.txt`]: 'no files match',
      'ssh://-oProxyCommand=x/a': 'cannot start with a dash',
      'ssh://$(x)/a': "is not a host's name",
      'ssh://box': 'write ssh://',
    };
    const { stdout, stderr, status } = await sysdeck(
      ['logs', ...Object.keys(problems), at('a.log')],
      { env },
    );
    expect([status, stdout]).toEqual([1, line(1, 'm1')]);
    const said = stderr.trim().split('\n');
    expect(said).toHaveLength(6);
    for (const [address, problem] of Object.entries(problems))
      expect(said.find((one) => one.startsWith(`sysdeck: ${address}: `))).toContain(problem);
  });

  test('following ends at a refused key, and a missing ssh is named', async () => {
    const { env } = await startSshHost();
    const refused = await sysdeck(['logs', '-F', 'ssh://stranger/a.log'], { env });
    expect([refused.status, refused.stderr]).toEqual([
      1,
      expect.stringMatching(/^.*Permission denied.*\n$/),
    ]);
    const missing = await sysdeck(['logs', 'ssh://box/a.log'], { env: { PATH: scratch().dir } });
    expect(missing.stderr).toBe('sysdeck: ssh://box/a.log: ssh: command not found\n');
  });

  // A file that is deleted before the next look cannot be had without a descriptor.
  const reachable = Object.entries(ROTATIONS).filter(([name]) => name !== 'delete and recreate');

  test.each(reachable)('following %s', async (_name, happen) => {
    const { env } = await startSshHost();
    const { at } = scratch({ 'app.log': line(1, 'm1') });
    const { sees, stdout, stderr, child, status } = follow(env, `ssh://box${at('app.log')}`);
    await sees('m1');
    await happen(at('app.log'), sees);
    const before = messagesIn(stdout());
    fs.appendFileSync(at('app.log'), line(9, 'm9'));
    await sees(`${before} m9`);
    child.kill('SIGINT');
    expect([await status, stderr().replace(/.*no such file yet.*\n/, '')]).toEqual([0, '']);
  });

  test('a link that drops resumes, through rotations and packing in between', async () => {
    const { env, cut, mend } = await startSshHost();
    const { dir, at } = scratch({ 'app.log': line(1, 'm1'), 'app.log.1': line(0, 'm0') });
    const { sees, stderr } = follow(env, `ssh://box${dir}/app*`);
    await sees('m0 m1');
    cut();
    await expect.poll(stderr).toContain('; reconnecting');
    fs.writeFileSync(at('app.log.3.gz'), zlib.gzipSync(line(0, 'm0')));
    fs.writeFileSync(at('app.log.2.gz'), zlib.gzipSync(line(1, 'm1') + line(2, 'm2')));
    fs.writeFileSync(at('app.log.1'), line(3, 'm3'));
    fs.writeFileSync(at('app.log'), line(4, 'm4'));
    mend();
    await sees('m0 m1 m2 m3 m4');
    fs.writeFileSync(at('app-new.log'), line(5, 'm5'));
    await sees('m0 m1 m2 m3 m4 m5');
    expect(stderr()).toContain('app.log: connected');
  });

  test('a rule alerts exactly once for each line, across a dropped link and a restart', async () => {
    const { env, cut, mend } = await startSshHost();
    const { dir: home, at } = scratch({ 'app.log': line(1, 'ERROR m1') });
    const when = { kind: 'log', files: [`ssh://box${at('app.log')}`], filter: 'level:error' };
    writeRules(home, [
      {
        name: 'Remote',
        when,
        limit: 'none',
        do: [{ kind: 'run', command: 'echo "$SYSDECK_TEXT" >> acted' }],
      },
    ]);
    const acted = (messages) =>
      expect.poll(() => messagesIn(linesOf(at('acted')).join(' '))).toBe(messages);
    const log = (n, level = 'ERROR') => fs.appendFileSync(at('app.log'), line(n, `${level} m${n}`));

    const first = startSysdeck(['rules', 'run'], { env, home });
    await expect.poll(first.stderr).toContain('Following');
    log(2);
    await acted('m2');
    cut();
    await expect.poll(first.stderr).toContain('reconnecting');
    log(3);
    log(4, 'INFO');
    mend();
    await acted('m2 m3');
    first.child.kill();
    await first.status;

    cut();
    log(5);
    fs.renameSync(at('app.log'), at('app.log.1'));
    log(6);
    const second = startSysdeck(['rules', 'run'], { env, home });
    await expect.poll(second.stderr).toContain('reconnecting');
    mend();
    await acted('m2 m3 m5 m6');
    log(7);
    await acted('m2 m3 m5 m6 m7');
  });
});
