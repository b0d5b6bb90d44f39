import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { startSysdeck, sysdeck } from '../support/cli';
import { lacks, onPath, ROOT } from '../support/files';
import { lacksJournal, makeJournal } from '../support/log-sources';

const SAMPLE = `${ROOT}/samples/audit/audit.log`;
const LOG = fs.readFileSync(SAMPLE, 'utf8');
const RULE = `${'-'.repeat(80)}\n`;

const follow = (input, ...args) => sysdeck(['audit-follow', '-i', ...args], { input });
const record = (type, body, serial = 7) =>
  `type=${type} msg=audit(1709632801.250:${serial}): ${body}\n`;

test.skipIf(lacks('ausearch'))('groups and names as ausearch does', async () => {
  const theirs = execFileSync(onPath('ausearch'), ['-i', '-if', SAMPLE], { encoding: 'utf8' });
  const ours = (await follow(LOG, '--raw', '-p')).stdout.trim().split('\n');
  expect(ours).toHaveLength(10);
  for (const line of ours) {
    const [, serial, type, pairs] = /:(\d+)\): (type=\w+) (.*)/.exec(line);
    // ausearch also spells out modes and the arguments of calls.
    const wanted = pairs.match(/\w+=(?:"[^"]*"|\S+)/g).filter((pair) => !/^mode=/.test(pair));
    const texts = wanted.filter((pair) => type !== 'type=SYSCALL' || !/^a\d/.test(pair));
    const fits = (other) =>
      [type, `:${serial})`, ...texts].every((text) => other.includes(text.replaceAll('"', '')));
    expect(theirs.split('\n').some(fits), line).toBe(true);
  }
});

test.each([
  [
    'SYSCALL',
    'arch=c00000b7 syscall=56 exit=-2 key=(null)',
    'arch=aarch64 syscall=openat exit=ENOENT',
  ],
  [
    'SYSCALL',
    'arch=40000003 syscall=439 a0=41 key=610162',
    'arch=i386 syscall=faccessat2 a0=41 key=a,b',
  ],
  ['SYSCALL', 'uid=0 auid=54321\x1dUID="admin" AUID="unknown(54321)"', 'uid=admin auid=54321'],
  ['EXECVE', 'a0="4142" a1=1B5B316D0A a2=E9 a3=""', 'a0=4142 a1="\\u001b[1m\\n" a2=\\xe9 a3=""'],
  ['SOCKADDR', 'saddr=020001BB7F0000010000000000000000', 'saddr=127.0.0.1:443'],
  ['SOCKADDR', `saddr=0A000016${'0'.repeat(38)}0100000000`, 'saddr=[::1]:22'],
  [
    'AVC',
    'avc:  denied  { read open } for  info="two words"',
    'avc: denied { read open } for info="two words"',
  ],
  ['ANOM_ABEND', 'sig=11', 'sig=SIGSEGV'],
])('reads %s %s', async (type, body, readable) => {
  expect((await follow(record(type, body))).stdout).toBe(`${RULE}${type} ${readable}\n${RULE}`);
});

test("reads syslog's lines, with the kernel's numbers for types", async () => {
  const input = `2024-03-05T10:00:00+00:00 box cron[1]: other
2024-03-05T10:00:01+00:00 box kernel: [5.1] audit: type=1400 audit(1709632801.250:7): apparmor="DENIED"\n`;
  expect((await follow(input, '--sep', '=x3')).stdout).toBe('===\nAVC apparmor=DENIED\n===\n');
  expect(await follow('hello\n')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/not journal JSON/),
  });
  expect((await follow('hello\n', '-I', 'auditd')).stderr).toContain('no audit records');
});

test('filters whole events, and times those that are left', async () => {
  const firsts = async (...args) =>
    (await follow(LOG, '--raw', ...args)).stdout.match(/^.*type=(SYSCALL|USER_LOGIN)/gm);
  expect(await firsts('-F', 'Année', '-T')).toEqual(['[2026-03-05T10:00:01.104] type=SYSCALL']);
  expect(await firsts('--ts-until', '2026-03-05 10:00:02', '-r')).toEqual([
    '[    0.000] type=SYSCALL',
    '[    0.004] type=SYSCALL',
  ]);
  expect(await firsts('--ts-from', '2026-03-05 10:00:01.102', '-d')).toEqual([
    '[  0.000] type=SYSCALL',
    '[  2.496] type=USER_LOGIN',
  ]);
});

test('prints a complete event at once, and holds another until it is quiet', async () => {
  const patient = startSysdeck(['audit-follow', '-i', '--raw', '-t', '600']);
  patient.child.stdin.write(record('SYSCALL', 'pid=1') + record('USER_END', 'pid=2', 8));
  await expect.poll(patient.stdout).toBe('type=USER_END pid=2\n');
  patient.child.stdin.write(record('EOE', ''));
  await expect.poll(patient.stdout).toBe('type=USER_END pid=2\ntype=SYSCALL pid=1\n');
  const usual = startSysdeck(['audit-follow', '-i', '--raw']);
  usual.child.stdin.write(record('SYSCALL', 'pid=1'));
  await expect.poll(usual.stdout).toBe('type=SYSCALL pid=1\n');
});

test.skipIf(lacksJournal())('follows the journal, which may have a record twice', async () => {
  const { add, env } = makeJournal();
  const socket = { _AUDIT_ID: '7', _SOURCE_REALTIME_TIMESTAMP: '1709632801250000' };
  add(
    { second: 1, MESSAGE: 'audit: type=1307 audit(1709632801.250:7): cwd=2F6120' },
    { second: 2, ...socket, _AUDIT_TYPE: '1307', MESSAGE: 'CWD cwd=2F6120' },
    { second: 3, ...socket, _AUDIT_TYPE: '1327', MESSAGE: 'PROCTITLE proctitle="id"' },
    { second: 4, MESSAGE: 'no audit record' },
  );
  const running = startSysdeck(['audit-follow', '-t', '600', '-o', '--no-tail -q'], { env });
  await expect.poll(running.stdout).toBe(`${RULE}CWD cwd="/a "\nPROCTITLE proctitle=id\n${RULE}`);
  const missing = await sysdeck(['audit-follow'], { env: { PATH: '/nowhere' } });
  expect(missing).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/needs the program journalctl/),
  });
});

test.each([
  ['name=/lib64/ld-linux-x86-64.so.2', [2]],
  ['SYSCALL=openat syscall=257', [1]],
  ['Année', [2]],
  ['res=failed', [10]],
  ['level:warn', [1, 10]],
])('in Logs, %s finds whole events', async (query, lines) => {
  const { stdout } = await sysdeck(['logs', '--json', '--query', query, SAMPLE]);
  const entries = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(entries.map(({ line }) => line)).toEqual(lines);
  for (const { text } of entries) {
    const id = /audit\(.*?\)/.exec(text)[0];
    expect(text.split('\n')).toEqual(LOG.split('\n').filter((line) => line.includes(id)));
  }
});
