import fs from 'node:fs';
import { expect, test } from 'vitest';
import { makeKey, reference, startSshd } from '../app/tools/toolbox/support';
import { sysdeck } from '../support/cli';
import { lacks, ROOT, scratch } from '../support/files';

test('qr reads a picture that is named, and encodes a name only when told to', async () => {
  const { dir: cwd } = scratch({ 'a.png': fs.readFileSync(`${ROOT}/samples/toolbox/wifi.png`) });
  const qr = async (...args) => (await sysdeck(['qr', ...args], { cwd })).stdout;
  await Promise.all([qr('--raw-text', 'a.png', '-o', 'b.png'), qr('--raw-line', 'old', '-o', 'c')]);
  expect(await qr('a.png', 'b.png')).toBe('WIFI:T:WPA;S:Guest;P:correct horse;;\na.png\n');
  expect(await qr('-i', 'c')).toBe('old\n');
  expect((await sysdeck(['qr', 'c'], { cwd })).stderr).toContain('c is taken as text');
});

test('passgen -e gives the strength', async () => {
  expect((await sysdeck(['passgen', '-e'])).stderr).toContain('66 bits');
});

test.skipIf(lacks('python3'))(
  "ipv6-name -b fills the host's bits with a BLAKE2s digest",
  async () => {
    const script = `import hashlib; print(hashlib.blake2s('bøx'.encode(), digest_size=8).hexdigest())`;
    const { stdout } = await sysdeck(['ip-ext', 'ipv6-name', '-b', '-e', 'bøx']);
    expect(stdout.replaceAll(':', '')).toBe(
      `fd00000000000000${reference('python3', ['-c', script])}`,
    );
  },
);

test.skipIf(lacks('ssh-keygen'))('ssh-keyparse -u --base64-alt', async () => {
  const key = makeKey('-t', 'ed25519');
  const hex = (await sysdeck(['ssh-keyparse', '--hex', key])).stdout.trim();
  expect((await sysdeck(['ssh-keyparse', '-u', '--base64-alt', key])).stdout).toBe(
    `${fs.readFileSync(`${key}.pub`, 'utf8')}${Buffer.from(hex, 'hex').toString('base64')}\n`,
  );
  expect((await sysdeck(['ssh-keyparse', '-y', key])).stderr).toContain(
    '--system: cannot go with FILE',
  );
});

test.skipIf(lacks('sshd'))(
  "ssh-fingerprint -c prints known_hosts' lines for a host's keys",
  async () => {
    const [own, other] = [makeKey('-t', 'ed25519'), makeKey('-t', 'ed25519')];
    const lineOf = (host, key) => `${host} ${fs.readFileSync(`${key}.pub`, 'utf8')}`;
    const { dir, at } = scratch({ '.ssh/known_hosts': lineOf('a', other) + lineOf('|1|x|y', own) });
    const { address } = await startSshd([own]);
    const check = () => sysdeck(['ssh-fingerprint', '-c', address], { env: { HOME: dir } });
    expect(await check()).toMatchObject({ status: 0, stdout: lineOf('|1|x|y', own) });
    fs.writeFileSync(at('.ssh/known_hosts'), lineOf('a', other));
    expect(await check()).toMatchObject({ status: 1, stdout: '' });
  },
);
