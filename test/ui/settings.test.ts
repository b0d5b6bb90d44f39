import fs from 'node:fs';
import { expect, test } from 'vitest';
import { rulesText } from '../app/tools/rules/support';
import { openInBrowser } from '../support/browser';
import { scratch } from '../support/files';
import { axeFaults, see, showPanel } from '../support/page';

const choose = (page, name) => page.getByRole('radio', { name, exact: true }).click();

async function openSettings(page) {
  await page.keyboard.press('Control+,');
  await see(page.getByRole('heading', { level: 1, name: 'Settings' })).toBeVisible();
}

test('theme, text size and density take effect, and are remembered', async () => {
  const { page } = await openInBrowser();
  await openSettings(page);
  await see(page.getByRole('region', { name: 'Stored data' })).toContainText(/\d.*B in all/);
  expect(await axeFaults(page)).toEqual([]);
  for (const name of ['Dark', 'Large', 'Compact']) await choose(page, name);
  expect(await axeFaults(page)).toEqual([]);
  await page.reload();
  await see(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await see(page.locator('body')).toHaveCSS('font-size', '15px');
  await see(page.getByRole('button', { name: 'Open logs…' })).toHaveCSS('height', '24px');
});

test('logs that are open follow the display zone, and a wrong zone is refused', async () => {
  const { at } = scratch({ 'a.log': '2026-03-05T14:00:00Z INFO started\n' });
  const { page } = await openInBrowser({ files: [at('a.log')] });
  await see(page.getByRole('option')).toContainText('14:00:00.000');
  await openSettings(page);
  const zone = page.getByLabel('Display zone');
  await zone.fill('Nowhere');
  await zone.press('Enter');
  await see(page.getByRole('alert')).toContainText('"Nowhere" is not a zone');
  await zone.fill('tokyo');
  await zone.press('Enter');
  await see(zone).toHaveValue('Asia/Tokyo');
  await showPanel(page, 'Logs');
  await see(page.getByRole('option')).toContainText('23:00:00.000');
  await see(page.locator('footer:visible')).toContainText('Asia/Tokyo');
});

test('in quiet hours an alert reaches the inbox, on the chosen clock, and notifies later', async () => {
  const rule = { name: 'Lines', when: { kind: 'log', files: ['app.log'] }, limit: 'none' };
  const { dir: home, at } = scratch({ 'app.log': '', 'rules.yaml': rulesText([rule]) });
  const { page } = await openInBrowser({ home });
  await openSettings(page);
  await choose(page, '12-hour');
  await page.getByRole('checkbox', { name: 'Quiet hours' }).check();
  await page.getByLabel('Quiet until').selectOption('10:00 PM');
  await expect.poll(() => fs.readFileSync(at('settings.json'), 'utf8')).toContain('"to":"22:00"');
  await showPanel(page, 'Alerts');
  const times = page.locator('time');
  const alerted = () => (fs.appendFileSync(at('app.log'), 'at night\n'), times.count());
  await expect.poll(alerted, { interval: 500 }).toBeGreaterThan(0);
  await see(times.first()).toHaveText(/\d [AP]M$/);
  const messages = page.getByRole('region', { name: 'Messages' });
  expect(await messages.textContent()).toBe('');
  await openSettings(page);
  await page.getByRole('checkbox', { name: 'Quiet hours' }).uncheck();
  await see(messages).toContainText('Lines');
});

test('? lists the keys of the palette’s commands, but is text in a field', async () => {
  const { page } = await openInBrowser();
  await page.keyboard.press('Control+k');
  await see(page.getByRole('option').first()).toBeVisible();
  const keys = await page.getByRole('option').locator('kbd').allTextContents();
  await page.keyboard.type('?');
  await see(page.getByRole('combobox')).toHaveValue('?');
  await page.keyboard.press('Escape');
  await page.keyboard.press('?');
  const dialog = page.getByRole('dialog', { name: 'Keyboard shortcuts' });
  await see(dialog.getByRole('region', { name: 'In Logs' })).toContainText('Next errorE');
  await see(dialog.getByRole('region', { name: 'In Files' })).toContainText('Ctrl+Enter');
  expect(await dialog.locator('kbd').allTextContents()).toEqual(
    expect.arrayContaining([...keys, 'Ctrl+K']),
  );
  expect(await axeFaults(page)).toEqual([]);
});

test('a passing message covers neither the panel nor a dialog', async () => {
  const { page } = await openInBrowser({ viewport: { width: 900, height: 600 } });
  await openSettings(page);
  await page.clock.install();
  await page.getByRole('button', { name: 'Copy the path' }).click();
  await see(page.getByText('Copied')).toBeVisible();
  const { y } = await page.getByRole('region', { name: 'Messages' }).boundingBox();
  const bottomOf = (locator) => locator.evaluate((one) => one.getBoundingClientRect().bottom);
  expect(await bottomOf(page.locator('[data-focus-scope]:visible'))).toBeLessThanOrEqual(y);
  await page.keyboard.press('?');
  expect(await bottomOf(page.getByRole('dialog'))).toBeLessThanOrEqual(y);
});
