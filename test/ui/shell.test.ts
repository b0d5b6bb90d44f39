import { expect, test } from 'vitest';
import { openInBrowser } from '../support/browser';
import { scratch } from '../support/files';
import { line } from '../support/logs';
import { axeFaults, dropFiles, see } from '../support/page';

test('the palette runs an action by keyboard, and the theme is remembered', async () => {
  const { page } = await openInBrowser();
  await page.keyboard.press('Control+k');
  await see(page.getByRole('dialog')).toBeVisible();
  expect(await axeFaults(page)).toEqual([]);
  await page.keyboard.type('dark theme');
  await page.keyboard.press('Enter');
  await see(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await page.reload();
  await see(page.locator('html')).toHaveAttribute('data-theme', 'dark');
});

test('the focus returns from a dialog, from a picker over it, and from another panel', async () => {
  const { dir, at } = scratch({ 'var/a.log': '' });
  const { page } = await openInBrowser({ panel: 'Alerts', cwd: dir });
  const button = (name) => page.getByRole('button', { name, exact: true });
  await button('Alert on a log').press('Enter');
  await button('Browse').press('Enter');
  for (const name of ['var', 'a.log 0 B']) {
    await button(name).waitFor();
    await page.keyboard.press('ArrowDown');
    await see(button(name)).toBeFocused();
    await page.keyboard.press('Enter');
  }
  await button('Open').press('Enter');
  await see(button('Browse')).toBeFocused();
  await page.mouse.click(5, 5);
  await see(page.getByLabel('Files or globs')).toHaveValue(at('var/a.log'));
  await button('Save').click();
  await see(page.getByLabel('Name')).toBeFocused();
  await page.keyboard.press('Escape');
  await button('Discard').press('Enter');
  await see(button('Alert on a log')).toBeFocused();
  await page.keyboard.press('Control+3');
  await see(page.getByRole('heading', { name: 'Watchers' })).toBeFocused();
  await page.keyboard.press('Control+2');
  await see(button('Alert on a log')).toBeFocused();
});

test('the theme follows the system until one is chosen', async () => {
  const { page } = await openInBrowser({ colorScheme: 'dark' });
  await see(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await page.emulateMedia({ colorScheme: 'light' });
  await see(page.locator('html')).toHaveAttribute('data-theme', 'light');
});

test("the picker browses the engine's machine, and a browser's drop is copied there", async () => {
  const { dir, at } = scratch({ 'var/a.log': line(1, 'picked'), 'b.log': line(2, 'dropped') });
  const { page } = await openInBrowser({ cwd: dir });
  await page.getByRole('button', { name: 'Open logs…' }).click();
  await page.getByRole('button', { name: 'var' }).click();
  await page.getByRole('button', { name: 'a.log' }).click();
  expect(await axeFaults(page)).toEqual([]);
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await see(page.getByRole('option')).toHaveText([/picked/]);
  await dropFiles(page, [at('b.log')]);
  await see(page.getByRole('option')).toHaveText([/picked/, /dropped/]);
});

test('a folder that could not be listed does not stand for the one before it', async () => {
  const { dir, at } = scratch();
  const { page } = await openInBrowser({ cwd: dir });
  await page.keyboard.press('Control+Shift+o');
  await see(page.getByLabel('Path')).toHaveValue(dir);
  await page.getByLabel('Path').fill(at('typo'));
  await page.keyboard.press('Enter');
  await see(page.getByRole('alert')).toContainText('no such file or directory');
  await see(page.getByRole('button', { name: 'Choose this folder' })).toBeDisabled();
});

test('a damaged settings file is reported, and a stopped server is noticed', async () => {
  const { page, server } = await openInBrowser({ home: scratch({ 'settings.json': '{' }).dir });
  await see(page.getByText('settings.json is damaged')).toBeVisible();
  server.child.kill();
  await see(page.getByRole('alert')).toContainText('Not connected');
});

test('a problem stays below the panel, covering none of it, until it is dismissed', async () => {
  const { page } = await openInBrowser({ home: scratch({ 'settings.json': '{' }).dir });
  const messages = page.getByRole('region', { name: 'Messages' });
  await see(messages).toContainText('settings.json is damaged');
  const panel = await page.locator('[data-focus-scope]:visible').boundingBox();
  const message = await messages.getByText('is damaged').boundingBox();
  expect(message.y).toBeGreaterThanOrEqual(panel.y + panel.height);
  expect(await axeFaults(page)).toEqual([]);
  await messages.getByRole('button', { name: 'Dismiss' }).click();
  await see(messages).toHaveText('');
});
