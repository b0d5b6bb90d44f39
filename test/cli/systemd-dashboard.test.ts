import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { dumpOf } from '../app/tools/system/fixtures';
import { fakePrograms } from '../app/tools/wait/fixtures';
import { sysdeck } from '../support/cli';
import { lacks, onPath, scratch } from '../support/files';

const dashboard = (input, ...args) => sysdeck(['systemd-dashboard', '-f', '-', ...args], { input });

const KEPT = {
  'backup.timer': {},
  'boot.automount': {},
  'dev-sda2.swap': {},
  'getty@tty1.service': { TriggeredBy: 'login.path (destination-file)' },
  'mnt-my\\x20caf\\xc3\\xa9.mount': { 'Source Path': '/etc/fstab' },
  'nginx.service': { Type: 'forking' },
};
const LEFT_OUT = {
  'dev-sda.device': {},
  'user.slice': {},
  'init.scope': {},
  'run-u1.service': { Transient: 'yes' },
  'broken.service': { 'Unit Load State': 'error' },
  'removed.service': { 'Unit Load State': 'not-found' },
  'dead.service': { 'Unit Active State': 'failed' },
  'boot.mount': {},
  'run-user-0.mount': { 'Source Path': '/proc/self/mountinfo' },
  'backup.service': {},
  'cups.socket': { 'Unit Active State': 'inactive' },
  'cups.service': {},
  'echo.service': { StandardInput: 'socket' },
  'polkit.service': { Type: 'dbus' },
  'sshd@0-1.service': { TriggeredBy: 'sshd.socket (destination-implicit)' },
  'user@1000.service': {},
  'user-runtime-dir@1000.service': {},
  'dev-dm\\x2d1.swap': {},
  'dev-disk-by\\x2ddiskseq-1\\x2dpart2.swap': {},
  'dev-disk-by\\x2duuid-0a1b.swap': {},
};
const LISTED =
  'backup.timer\nboot.automount\ndev-sda2.swap\ngetty@tty1.service\nmnt-my café.mount\nnginx.service\n';
const dump = dumpOf({ ...LEFT_OUT, ...KEPT });

test.each([
  ['as it is printed', dump],
  ['with plain arrows', dumpOf({ ...KEPT, ...LEFT_OUT }, '->')],
  ['as Windows saves it', Buffer.from(`\ufeff${dump.replaceAll('\n', '\r\n')}`, 'utf16le')],
])('lists the units that should stay active, from a dump %s', async (_, input) => {
  expect(await dashboard(input)).toMatchObject({ status: 0, stdout: LISTED, stderr: '' });
});

test('-x leaves out names, and -u prints one unit', async () => {
  expect((await dashboard(dump, '-x', '^[b-g]', '-x', 'mount$')).stdout).toBe('nginx.service\n');
  expect((await dashboard(dump, '-u', 'nginx')).stdout).toMatch(
    /^Description: About nginx.service\n[^]*\nType: forking\n$/,
  );
  expect(await dashboard(dump, '-u', 'nope')).toMatchObject({ status: 1, stdout: '' });
  expect(await dashboard('hello')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('holds no units'),
  });
});

test.skipIf(lacks('systemd'))('reads what systemd itself prints', async () => {
  const service = '[Unit]\nDefaultDependencies=no\n[Service]\nExecStart=/bin/true\n';
  const { dir } = scratch({
    'all.target': '[Unit]\nWants=web.service job.timer\n',
    'web.service': service,
    'job.service': service,
    'job.timer': '[Unit]\nDefaultDependencies=no\n[Timer]\nOnCalendar=daily\n',
  });
  fs.chmodSync(dir, 0o755);
  // --test only works out what would be started, and is not for root.
  const printed = execFileSync(onPath('systemd'), ['--test', '--system', '--unit=all.target'], {
    ...(process.getuid() === 0 && { uid: 65534, gid: 65534 }),
    env: { SYSTEMD_UNIT_PATH: dir },
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 2 ** 26,
  });
  const started = printed.replaceAll('Unit Active State: inactive', 'Unit Active State: active');
  expect((await dashboard(started, '-x', '(mount|swap)$')).stdout).toBe(
    'all.target\njob.timer\nweb.service\n',
  );
  const { stdout } = await dashboard(printed, '-u', 'web');
  expect(stdout).toMatch(/^(->|→) ExecStart:\n\tCommand Line: \/bin\/true$/m);
});

test('-m adds the containers, and names one that does not answer', async () => {
  const only = (name) => `printf '%s' '${dumpOf({ [name]: {} })}'`;
  const PATH = fakePrograms({
    machinectl: `printf 'box container nspawn\\nmute container nspawn\\nwin vm qemu\\n'`,
    'systemd-analyze': `case "$2" in dump) ${only('a.service')};; --machine=box) ${only('b.service')};; *) echo denied >&2; exit 1;; esac`,
  });
  expect(await sysdeck(['systemd-dashboard', '-m'], { env: { PATH } })).toMatchObject({
    status: 1,
    stdout: '_host/a.service\nbox/b.service\n',
    stderr: 'sysdeck: mute: systemd-analyze: denied\n',
  });
  expect(await sysdeck(['systemd-dashboard'], { env: { PATH: fakePrograms({}) } })).toMatchObject({
    status: 1,
    stderr: 'sysdeck: systemd-analyze is not installed\n',
  });
});
