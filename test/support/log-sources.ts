import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { startSysdeck } from './cli';
import { onPath, scratch } from './files';
import { messagesIn } from './rotations';

const JOURNAL_REMOTE = '/lib/systemd/systemd-journal-remote';
export const lacksJournal = () =>
  !process.env.SYSDECK_TEST_ALL && !(onPath('journalctl') && fs.existsSync(JOURNAL_REMOTE));

/** Starts a command that prints lines, with a way to wait for the messages `m1`, `m2`… in them. */
export function watching(args, options = {}) {
  const running = startSysdeck(args, options);
  return {
    ...running,
    sees: (messages) => expect.poll(() => messagesIn(running.stdout())).toBe(messages),
  };
}

/** An environment whose PATH has these scripts and nothing else. */
export function onlyPrograms(scripts) {
  const { dir, at } = scratch();
  for (const [name, script] of Object.entries(scripts))
    fs.writeFileSync(at(name), script, { mode: 0o755 });
  return { PATH: dir };
}

export async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Entries in the journal's export format. `second` counts from 10:00:00 UTC on 5 March 2024. */
export function journalExport(entries) {
  const field = (name, value) => {
    const bytes = Buffer.from(value);
    if (!/[^ -~]/.test(bytes.toString('latin1'))) return Buffer.from(`${name}=${value}\n`);
    const length = Buffer.alloc(8);
    length.writeUInt32LE(bytes.length);
    return Buffer.concat([Buffer.from(`${name}\n`), length, bytes, Buffer.from('\n')]);
  };
  const written = entries.flatMap(({ second, ...fields }) => {
    const stated = {
      __CURSOR: `s=1;i=${second}`,
      __REALTIME_TIMESTAMP: String((1_709_632_800 + second) * 1e6),
      __MONOTONIC_TIMESTAMP: String(second * 1e6),
      _BOOT_ID: 'ab'.repeat(16),
      ...fields,
    };
    return [
      ...Object.entries(stated).map(([name, value]) => field(name, value)),
      Buffer.from('\n'),
    ];
  });
  return Buffer.concat(written);
}

/** A journal file of the test's own, and an environment whose real journalctl reads only that. */
export function makeJournal() {
  const { dir, at } = scratch();
  const pids = scratch().at('pids');
  const add = (...entries) =>
    execFileSync(JOURNAL_REMOTE, ['--split-mode=none', '-o', at('test.journal'), '-'], {
      input: journalExport(entries),
      stdio: 'pipe',
    });
  const env = onlyPrograms({
    journalctl: `#!/bin/sh\ncase "$*" in *--follow*) echo $$ >${pids};; esac\nexec ${onPath('journalctl')} --directory=${dir} "$@"\n`,
  });
  /** Ends the journalctl that follows, once there is one. */
  async function drop() {
    await expect.poll(() => fs.existsSync(pids) && fs.readFileSync(pids, 'utf8')).toMatch(/\n/);
    const pid = Number(fs.readFileSync(pids, 'utf8'));
    fs.rmSync(pids);
    process.kill(pid);
  }
  return { add, env, drop, file: at('test.journal') };
}

/** Real podman with storage of the test's own. It is undefined where no container can run. */
export function startPodman() {
  if (!onPath('podman') || !onPath('busybox')) return undefined;
  const { dir, at } = scratch({
    'root/bin/sh': fs.readFileSync(onPath('busybox')),
    'root/in/.keep': '',
  });
  fs.chmodSync(at('root/bin/sh'), 0o755);
  fs.writeFileSync(
    at('storage.conf'),
    `[storage]\ndriver="vfs"\ngraphroot="${dir}/graph"\nrunroot="${dir}/run"\n`,
  );
  fs.writeFileSync(
    at('containers.conf'),
    `[containers]\nlog_driver="k8s-file"\ndefault_ulimits=[]\n[engine]\nruntime="runc"\ncgroup_manager="cgroupfs"\n` +
      `events_logger="file"\nlock_type="file"\ntmp_dir="${dir}/tmp"\n`,
  );
  const settings = `PATH=/usr/sbin:/usr/bin CONTAINERS_CONF=${at('containers.conf')} CONTAINERS_STORAGE_CONF=${at('storage.conf')}`;
  const env = onlyPrograms({ podman: `#!/bin/sh\n${settings} exec ${onPath('podman')} "$@"\n` });
  const podman = (...args) => spawnSync(`${env.PATH}/podman`, args, { stdio: 'ignore' }).status;
  onTestFinished(() => void podman('rm', '--all', '--force', '--time=0'));
  const run = (name, script, ...flags) =>
    podman(
      'run',
      `--name=${name}`,
      '--network=none',
      ...flags,
      '--rootfs',
      at('root'),
      '/bin/sh',
      '-c',
      script,
    );
  return run('probe', 'true', '--rm') === 0
    ? { env, podman, run, shared: (name) => at(`root/in/${name}`) }
    : undefined;
}
