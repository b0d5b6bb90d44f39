import fs from 'node:fs';
import { expect, test } from 'vitest';
import {
  makeCertificate,
  makeKey,
  reference,
  run,
  startSshd,
  startTlsServer,
} from '../app/tools/toolbox/support';
import { sysdeck } from '../support/cli';
import { launchApp } from '../support/desktop';
import { lacks, ROOT, scratch } from '../support/files';
import { dropFiles, see } from '../support/page';

async function openToolbox() {
  const { app, page } = await launchApp({ panel: 'Toolbox' });
  return {
    app,
    page,
    result: page.getByRole('region', { name: 'Result' }),
    choose: (name) => page.getByRole('tab', { name }).click(),
    field: (label) => page.getByRole('form').getByLabel(label, { exact: true }),
  };
}

// Electron has another TLS library than Node, with fewer digests and ciphers.
test.skipIf(['openssl', 'ssh-keygen', 'sshd'].some(lacks))(
  'hashes, keys and certificates work on Electron',
  async () => {
    const { page, result, choose, field } = await openToolbox();
    await choose('Hash as words');
    await field('Texts').fill('abc');
    await see(result).toContainText((await run('hhash', { texts: ['abc'] })).text.trim());

    const key = makeKey('-t', 'ed25519', '-a', '2', '-N', 'open sesame');
    await choose('SSH key seed');
    await dropFiles(page, [key]);
    await see(field('Passphrase')).toHaveAccessibleDescription(/encrypted/);
    await field('Passphrase').fill('open sesame');
    await see(result).toContainText(fs.readFileSync(`${key}.pub`, 'utf8').split(' ')[1]);

    const hostKey = makeKey('-t', 'ed25519');
    await choose('SSH fingerprints');
    await page.getByRole('radio', { name: 'Host' }).click();
    await field('Keys').fill((await startSshd([hostKey])).address);
    await page.keyboard.press('Enter');
    await see(result).toContainText(
      reference('ssh-keygen', ['-l', '-E', 'md5', '-f', hostKey]).split(' ')[1],
    );

    const pair = makeCertificate();
    await choose('TLS certificate');
    await field('Certificate').fill((await startTlsServer(pair)).address);
    await page.keyboard.press('Enter');
    await see(result).toContainText(
      reference('openssl', ['x509', '-noout', '-fingerprint', '-in', pair.cert])
        .split('=')[1]
        .trim(),
    );
  },
);

test.skipIf(lacks('zbarimg'))(
  'a QR code is copied as an image, and saved through the dialog',
  async () => {
    const { app, page, result, choose, field } = await openToolbox();
    const { at } = scratch();
    const scan = (name) => reference('zbarimg', ['-q', '--nodbus', '--raw', at(name)]);
    await choose('QR code');
    await field('Text').fill('hello');
    await page.keyboard.press('Control+Enter');
    await see(page.getByText('Copied the image')).toBeVisible();
    const png = await app.evaluate(async ({ clipboard }) =>
      (await clipboard.readImage()).toPNG().toString('base64'),
    );
    fs.writeFileSync(at('copied.png'), png, 'base64');
    expect(scan('copied.png')).toBe('hello\n');

    await app.evaluate(({ dialog }, filePath) => {
      dialog.showSaveDialog = async () => ({ canceled: false, filePath });
    }, at('saved.png'));
    await result.getByRole('button', { name: 'Save…' }).click();
    await see(page.getByText(`Saved ${at('saved.png')}`)).toBeVisible();
    expect(scan('saved.png')).toBe('hello\n');
  },
);

// Only on Linux do these tests have a display, and so a clipboard, of their own.
test.skipIf(process.platform !== 'linux' || lacks('xclip'))(
  'exclip cleans the real clipboard, and prints nothing',
  async () => {
    const { app } = await openToolbox();
    await app.evaluate(({ clipboard }) => clipboard.writeText(' https://example.com/é\nb\t\n'));
    expect(await sysdeck(['exclip', '-c'], { env: { WAYLAND_DISPLAY: '' } })).toMatchObject({
      status: 0,
      stdout: '',
      stderr: '',
    });
    await expect
      .poll(() => app.evaluate(({ clipboard }) => clipboard.readText()))
      .toBe('https://example.com/éb');
  },
);

test('the libraries of the converters work on Electron', async () => {
  const { page, result, choose } = await openToolbox();
  await dropFiles(page, [`${ROOT}/samples/toolbox/wifi.png`]);
  await see(page.getByRole('region', { name: 'Tools that fit' })).toContainText('S:Guest');
  const answers = {
    JWT: /Signature\s*valid/,
    'Epoch and time zones': 'Thu 2026-03-05 23:12:00 +09:00',
    'Cron lines': 'Next runs in UTC',
    'Regex tester': '2 matches',
    'Subnet calculator': '192.168.10.64/26',
    UUID: '2ed6657d-e927-568b-95e1-2665a8aea6a2',
  };
  for (const [tool, answer] of Object.entries(answers)) {
    await choose(tool);
    await page.getByRole('button', { name: 'Show an example' }).click();
    await see(result).toContainText(answer);
  }
});
