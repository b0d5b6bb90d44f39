import fs from 'node:fs';
import { expect, test } from 'vitest';
import { openInBrowser } from '../support/browser';
import { ROOT, scratch } from '../support/files';
import { axeFaults, dropFiles, see } from '../support/page';

const PICTURE = `${ROOT}/samples/toolbox/wifi.png`;

async function openStart() {
  const { page } = await openInBrowser({ panel: 'Toolbox', viewport: { width: 900, height: 600 } });
  const region = (name) => page.getByRole('region', { name });
  return {
    page,
    region,
    box: page.getByRole('textbox', { name: 'Paste or drop anything' }),
    best: region('Tools that fit').getByRole('button').first(),
    toStart: () => page.getByRole('tab', { name: 'Start' }).click(),
  };
}

test('a paste is answered at once, Enter opens its tool, and that is then first among the recent', async () => {
  const { page, region, box, best, toStart } = await openStart();
  await see(box).toBeFocused();
  await page.keyboard.insertText('aGVsbG8gd29ybGQh');
  await see(best).toHaveText('Decode base64hello world!');
  expect(await axeFaults(page)).toEqual([]);
  await box.fill('30 2 * * sun');
  await page.keyboard.press('Enter');
  await see(region('Result')).toContainText('At 02:30, only on Sunday');
  await toStart();
  await page.keyboard.press('Escape');
  await see(region('Recent').getByRole('button')).toHaveText([/^Cron lines/]);
  expect(await axeFaults(page)).toEqual([]);
});

test('a search finds a tool by what it is for, from the keyboard', async () => {
  const { page, region } = await openStart();
  await page.keyboard.press('Control+f');
  await page.keyboard.type('cidr');
  await see(region('Matches').getByRole('button')).toHaveText([/^Subnet calculator/]);
  await page.keyboard.press('Enter');
  await page.keyboard.type('10.0.0.9/29');
  await see(region('Result')).toContainText('10.0.0.8/29');
  await page.getByRole('button', { name: 'Show an example' }).click();
  await see(region('Result')).toContainText('192.168.10.64/26');
  await page.getByRole('button', { name: 'Undo' }).click();
  await see(region('Result')).toContainText('10.0.0.8/29');
});

test('a QR code is read from a dropped picture and from a pasted one', async () => {
  const { page, region, box, best, toStart } = await openStart();
  await dropFiles(page, [PICTURE]);
  await see(best).toContainText('S:Guest');
  await page.keyboard.press('Enter');
  await see(region('Result').getByRole('row', { name: /Password/ })).toContainText('correct horse');
  await toStart();
  await page.keyboard.press('Escape');
  await see(box).toBeFocused();
  await page.evaluate(
    async (bytes) => {
      const blob = new Blob([new Uint8Array(bytes)], { type: 'image/png' });
      await navigator.clipboard.write([new ClipboardItem({ [blob.type]: blob })]);
    },
    [...fs.readFileSync(PICTURE)],
  );
  await page.keyboard.press('Control+v');
  await see(best).toContainText('S:Guest');
  await page.keyboard.press('Enter');
  await see(region('Result')).toContainText('A WiFi network');
});

test('two drops fill the two sides of a diff', async () => {
  const { page, region } = await openStart();
  const { at } = scratch({ old: 'port 80\n', new: 'port 81\n' });
  await page.getByRole('tab', { name: 'Text diff' }).click();
  await dropFiles(page, [at('old')]);
  await see(page.getByLabel('Before')).toHaveValue(/old$/);
  await dropFiles(page, [at('new')]);
  await see(region('Result').locator('mark')).toHaveText(['80', '81']);
});
