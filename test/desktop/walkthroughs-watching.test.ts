// A new user's first jobs in Logs, Alerts and Wait, by mouse and by keyboard alone.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { rulesText } from '../app/tools/rules/support';
import { closedPort, listen } from '../app/tools/wait/fixtures';
import { launchApp } from '../support/desktop';
import { lacks, ROOT, scratch } from '../support/files';
import { line } from '../support/logs';
import { see } from '../support/page';
import { closeWindow, run, startAgain, startDunst, startTray } from './rules-desktop';

const ONE_MATCH = '1 of the last 987 entries would have matched';
const withoutDesktop = process.platform !== 'linux' || ['dunst', 'trayer', 'xdotool'].some(lacks);

const button = (page, name) => page.getByRole('button', { name, exact: true });
const entries = (page) => page.getByRole('listbox', { name: 'Log entries' });
const selected = (page) => entries(page).getByRole('option', { selected: true });
const focused = (page) => page.locator(':focus');

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

describe.skipIf(withoutDesktop)('by mouse', () => {
  test('the cause of the incident becomes an alert, which leads back from the tray', async () => {
    const dunst = await startDunst();
    await startTray();
    const { dir, at } = scratch();
    fs.cpSync(path.join(ROOT, 'samples/logs'), dir, { recursive: true });
    const { app, page } = await launchApp({ files: [dir], env: dunst.env });
    await see(page.locator('footer')).toContainText('987 entries');
    await see(page.getByRole('region', { name: 'Timeline' })).toContainText('14:00:00 – 14:20:10');
    const chart = page.getByRole('img', { name: /click to jump/ });
    await chart.click({ position: { x: (await chart.boundingBox()).width * 0.605, y: 20 } });
    await page.getByText('statement: ALTER TABLE').click();
    await see(selected(page)).toContainText('ALTER TABLE');
    await button(page, 'Alert on this').click();
    await see(page.getByText(ONE_MATCH)).toBeVisible();
    await button(page, 'Save').click();
    await see(page.getByText('Following 5 files')).toBeVisible();

    await closeWindow(app);
    await expect.poll(dunst.printed).toContain('Sysdeck is still running');
    await dunst.control('close-all');
    const again = '2026-03-05 14:21:00.000 UTC [5000] LOG:  statement: ALTER TABLE orders\n';
    fs.appendFileSync(at('postgres.log'), again);
    await expect.poll(dunst.printed).toContain('[5000]');
    const [shown] = await Promise.all([app.waitForEvent('window'), dunst.click()]);
    await see(selected(shown)).toContainText('14:21:00.000');
    await see(selected(shown)).toBeInViewport();
  });

  test('a wait outlives the window, and its notification leads back to it', async () => {
    const dunst = await startDunst();
    await startTray();
    const port = await closedPort();
    const { app, page } = await launchApp({ panel: 'Wait', env: dunst.env });
    await page.getByLabel('Targets', { exact: true }).fill(`127.0.0.1:${port}`);
    await button(page, 'Start').click();
    await see(page.getByRole('list', { name: 'Waits' })).toContainText('connection refused');
    await closeWindow(app);
    await expect.poll(dunst.printed).toContain('Sysdeck is still running');
    await dunst.control('close-all');
    await listen({ port });
    await expect.poll(dunst.printed).toContain(`${port} is up`);
    const [shown] = await Promise.all([app.waitForEvent('window'), dunst.click()]);
    await see(shown.getByRole('list', { name: 'Waits' })).toContainText('Up · connected');
  });
});

describe('by keyboard alone', () => {
  test('the cause of the sample incident is found, and becomes an alert', async () => {
    const { page } = await launchApp();
    await see(page.getByText('Drop logs here')).toBeVisible();
    await press(page, 'Tab', 'Tab', 'Tab', 'Tab', 'Enter');
    await see(page.locator('footer')).toContainText('987 entries');
    await see(entries(page)).toBeFocused();
    await press(page, 'Home');
    await see(selected(page)).toContainText('14:00:0');
    await press(page, 'e');
    await see(selected(page)).toContainText('connection pool exhausted');

    // What was rare before the first error?
    await press(page, ']');
    await see(page.getByRole('region', { name: 'Timeline' })).toContainText(
      '2026-03-05 14:00:00 – 14:12:50',
    );
    await press(page, 'p', 'Tab', 'ArrowRight');
    await see(focused(page)).toHaveText('Rare');
    await press(page, 'Enter');
    const patterns = page.getByRole('list', { name: 'Patterns' }).getByRole('listitem');
    await see(patterns.filter({ hasText: 'ALTER TABLE' })).toHaveCount(1);
    await see(patterns.filter({ hasText: 'request completed' })).toHaveCount(0);
    const place = (await patterns.allTextContents()).findIndex((text) => text.includes('ALTER'));
    await press(page, 'Tab', ...Array(place).fill('ArrowDown'));
    await press(page, 'Enter');
    await see(entries(page).getByRole('option')).toHaveCount(1);
    await press(page, 'Escape', 'ArrowDown');
    await see(selected(page)).toContainText('ALTER TABLE');
    await press(page, 'c');
    await see(entries(page).getByText('running migration')).toBeInViewport();

    await press(page, 'a');
    await see(page.getByText(ONE_MATCH)).toBeVisible();
    await press(page, 'Enter');
    await see(page.getByText('Following 5 files')).toBeVisible();
    await see(focused(page)).toContainText('ALTER TABLE');
    await press(page, 'Control+1');
    await see(entries(page)).toBeFocused();
    await press(page, 'c');
    await see(page.locator('footer')).toContainText('1 of 987');
    await press(page, 'z');
    await see(button(page, 'Zoom out')).toBeHidden();
  });

  test.skipIf(withoutDesktop)('an alert from the tray is followed to its line', async () => {
    const dunst = await startDunst();
    await startTray();
    const rule = { name: 'Errors', when: { kind: 'log', files: ['app.log'], filter: 'ERROR' } };
    const { dir: home, at } = scratch({ 'app.log': '', 'rules.yaml': rulesText([rule]) });
    const { app, page } = await launchApp({ home, env: dunst.env });
    await press(page, 'Control+2');
    await see(focused(page)).toHaveText('Inbox');
    await press(page, 'ArrowDown', 'ArrowDown', 'Enter');
    await see(page.getByText('Following 1 file')).toBeVisible();
    // A menu's accelerator needs a real key press.
    const window = await run('xdotool', ['search', '--onlyvisible', '--name', '^Sysdeck$']);
    await run('xdotool', ['windowfocus', '--sync', window.trim(), 'key', 'ctrl+w']);
    await expect.poll(() => app.windows()).toEqual([]);

    fs.appendFileSync(at('app.log'), line(1, 'ERROR boom') + line(2, 'INFO after'));
    await expect.poll(dunst.printed).toContain('boom');
    const shown = await startAgain(app, home);
    await see(focused(shown)).toContainText('ERROR boom');
    await press(shown, 'Enter');
    await see(selected(shown)).toContainText('boom');
    await press(shown, 'ArrowDown');
    await see(selected(shown)).toContainText('after');
  });

  test('a late service is waited for', async () => {
    const port = await closedPort();
    const { page } = await launchApp();
    const field = page.getByLabel('Targets', { exact: true });
    const waits = page.getByRole('list', { name: 'Waits' });
    await press(page, 'Control+4');
    await see(field).toBeFocused();
    await page.keyboard.type(`127.0.0.1:${port}\n`);
    await see(waits).toContainText('connection refused');
    await press(page, 'Control+1');
    await listen({ port });
    await press(page, 'Control+4');
    await see(field).toBeFocused();
    await see(waits).toContainText('Up · connected');
    await press(page, ...Array(9).fill('Tab'));
    await see(page.getByRole('tooltip')).toHaveText('Remove');
    await press(page, 'Enter');
    await see(waits).toBeHidden();
    await see(field).toBeFocused();
  });
});
