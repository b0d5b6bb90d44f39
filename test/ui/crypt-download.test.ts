import fs from 'node:fs';
import { expect, test } from 'vitest';
import { openInBrowser } from '../support/browser';
import { BODY, NO_PROXY, serveDownloads, sumOf } from '../support/download-server';
import { lacks } from '../support/files';
import { axeFaults, see } from '../support/page';
import { workplace } from '../support/workplace';

async function openTab(name, place, options = {}) {
  const { page } = await openInBrowser({ panel: 'Files', cwd: place.dir, ...options });
  await page.getByRole('tab', { name, exact: true }).click();
  const button = (label) => page.getByRole('button', { name: label, exact: true });
  return { page, button };
}

test('encrypts a folder for the command to read, and decrypts only with the passphrase', async () => {
  const place = workplace({ 'notes.txt': 'secret' });
  const { page, button } = await openTab('Encrypt', place);
  const [passphrase, again] = ['Passphrase', 'Again'].map((label) =>
    page.getByLabel(label, { exact: true }),
  );
  await button('Choose a folder').click();
  await see(page.getByLabel('Path', { exact: true })).toHaveValue(place.dir);
  await button('Choose this folder').click();
  await see(page.getByRole('row').last()).toContainText('notes.txt.crypt');
  await passphrase.fill('sésame');
  await again.fill('sesame');
  await see(page.getByText('The passphrases differ.')).toBeVisible();
  await see(button('Encrypt 1 file')).toBeDisabled();
  expect(await axeFaults(page)).toEqual([]);
  await again.fill('sésame');
  await again.press('Enter');
  await see(page.getByText('Encrypted 1 file.')).toBeVisible();
  await see(passphrase).toHaveValue('');
  expect((await place.run(['crypt', '-dk', 'sésame', 'notes.txt.crypt'])).stdout).toBe('secret');

  fs.rmSync(place.at('notes.txt'));
  await page.getByRole('radio', { name: 'Decrypt' }).click();
  await passphrase.fill('wrong');
  await button('Decrypt 1 file').click();
  await see(page.getByRole('alert')).toContainText('wrong passphrase');
  expect(place.names()).toEqual(['notes.txt.crypt']);
  await passphrase.fill('sésame');
  await button('Decrypt 1 file').click();
  await see(page.getByText('Decrypted 1 file.')).toBeVisible();
  expect(fs.readFileSync(place.at('notes.txt'), 'utf8')).toBe('secret');
  await button('Undo').click();
  await expect.poll(place.names).toEqual(['notes.txt.crypt']);
});

test.skipIf(lacks('wget'))('downloads with progress, and keeps only what is right', async () => {
  const place = workplace();
  const server = await serveDownloads();
  const { page, button } = await openTab('Download', place, { env: NO_PROXY, colorScheme: 'dark' });
  const checksum = page.getByRole('textbox', { name: 'Checksum', exact: true });
  await page.getByLabel('Into the folder').fill(place.dir);
  await page.getByLabel('URL', { exact: true }).fill(`${server.url}/tool.iso`);
  await checksum.fill('abc');
  await see(page.getByRole('alert')).toContainText('has 3 digits');
  await checksum.fill('0'.repeat(40));
  await see(page.getByText('if its SHA-1 is right')).toBeVisible();
  await checksum.press('Enter');
  await see(page.getByRole('alert')).toContainText(`but got ${sumOf('sha1')}`);
  expect(await axeFaults(page)).toEqual([]);

  server.stall = true;
  await checksum.fill(sumOf());
  await button('Download').click();
  await see(page.getByRole('progressbar')).toHaveAttribute('aria-valuenow', '50');
  await button('Cancel').click();
  await expect.poll(place.names).toEqual([]);
  server.stall = false;
  await button('Download').click();
  await see(page.getByText('Downloaded and checked 1 file.')).toBeVisible();
  expect(fs.readFileSync(place.at('tool.iso')).equals(BODY)).toBe(true);
  await button('Download').click();
  await see(page.getByText('The file was there already')).toBeVisible();
});
