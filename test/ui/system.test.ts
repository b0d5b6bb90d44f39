import fs from 'node:fs';
import os from 'node:os';
import { expect, test } from 'vitest';
import { fakePackageManagers, fakeSystemctl, startServer } from '../app/tools/system/fixtures';
import { fakePrograms, listen, startSleeper } from '../app/tools/wait/fixtures';
import { openInBrowser } from '../support/browser';
import { scratch } from '../support/files';
import { axeFaults, see, showPanel } from '../support/page';

const showTab = (page, name) => page.getByRole('tab', { name }).click();
const rows = (page) => page.getByRole('rowgroup').getByRole('row');
const withPackages = (overrides) => ({
  PATH: `${fakePackageManagers(overrides)}:${fakeSystemctl()}:${process.env.PATH}`,
});
const openSystem = (options) => openInBrowser({ panel: 'System', env: withPackages(), ...options });
const button = (scope, name) => scope.getByRole('button', { name, exact: true });

test('draws the charts, and lists file systems and interfaces', async () => {
  const { page } = await openSystem();
  await see(page.getByRole('region', { name: 'CPU' }).getByRole('definition')).toHaveText(/\d%/);
  const line = page.getByRole('img', { name: 'Memory over the last' }).locator('[stroke]').first();
  await see(line).toHaveAttribute('d', /^M\d+,\d+(L\d+,\d+)*L1000,\d+$/);
  await see(page.getByRole('region', { name: 'File systems' })).toContainText('free of');
  await see(page.getByRole('region', { name: 'Interfaces' })).toContainText('127.0.0.1/8');
  const cores = page.getByRole('list', { name: 'Cores' }).getByRole('listitem');
  await see(cores).toHaveText(os.cpus().map(() => /\d%/));
  const largest = page.getByRole('region', { name: 'Largest processes' });
  await see(largest.getByRole('listitem').first()).toContainText(/[MG]iB/);
});

test('asks for nothing while another panel is shown or the window is hidden', async () => {
  const { page } = await openSystem();
  await page.clock.install();
  await page.evaluate(() => {
    const { send } = WebSocket.prototype;
    window.asked = 0;
    WebSocket.prototype.send = function (message) {
      if (JSON.parse(message).tool === 'system') window.asked++;
      send.call(this, message);
    };
  });
  async function askedInAMinute() {
    await page.evaluate(() => (window.asked = 0));
    await page.clock.runFor(60_000);
    return page.evaluate(() => window.asked);
  }
  await showTab(page, 'Processes');
  await expect.poll(askedInAMinute).toBeGreaterThan(0);
  await showPanel(page, 'Wait');
  await see(page.getByText('Be told when it is up')).toBeVisible();
  expect(await askedInAMinute()).toBe(0);
  await showPanel(page, 'System');
  await expect.poll(askedInAMinute).toBeGreaterThan(0);
  await page.evaluate(() => {
    Object.defineProperty(document, 'hidden', { value: true });
    document.dispatchEvent(new Event('visibilitychange'));
  });
  expect(await askedInAMinute()).toBe(0);
});

test('finds a process and tells when it ends', async () => {
  const { name, end } = await startSleeper();
  const { page } = await openSystem();
  await showTab(page, 'Processes');
  await page.getByLabel('Search processes').fill(`600 ${name}`);
  await see(rows(page)).toHaveCount(1);
  await page.getByRole('button', { name: 'Tell me when this ends' }).click();
  await see(page.getByText(`You will be told when ${name}`)).toBeVisible();
  await end();
  await see(page.getByText(`${name} has ended`)).toBeVisible();
  await see(page.getByText('No processes match')).toBeVisible();
});

test('the overview finds a process by its port, shows it, and opens its log', async () => {
  const { pid, port, dir } = await startServer();
  const { page } = await openSystem();
  await page.getByLabel('Find a process').fill(`:${port} server.cjs`);
  await see(rows(page)).toHaveText([new RegExp(`${pid}.*port ${port}`)]);
  await rows(page).getByRole('cell').nth(1).click();
  const details = page.getByRole('complementary');
  await see(details).toContainText(`server.cjs 'two words' '' '<b>'`);
  await see(details).toContainText(`Working folder${dir}`);
  await see(details.getByRole('region', { name: 'Ports' })).toContainText(`127.0.0.1:${port}`);
  await see(details.getByRole('img')).toHaveCount(3);
  expect(await details.textContent()).not.toContain('TOKEN');
  await button(details, 'Show environment').click();
  await see(details).toContainText('TOKEN=a=b c');
  expect(await axeFaults(page)).toEqual([]);
  await button(details, 'cat').click();
  await see(details.getByRole('heading').first()).toContainText('cat');
  await button(details, 'node').click();
  await button(details, 'Open in Logs').click();
  await see(page.getByRole('option')).toHaveText([/serving orders/]);
});

test('the tree is walked, folded and opened by keyboard', async () => {
  const { name } = await startSleeper();
  const { page } = await openSystem();
  await see(page.getByLabel('Find a process')).toBeVisible();
  await page.keyboard.press('/');
  await page.keyboard.type(name);
  await see(rows(page)).toHaveCount(1);
  await button(page, 'Tree').click();
  await see(rows(page).nth(-2)).toContainText(String(process.pid));
  await page.getByLabel('Find a process').press('ArrowDown');
  await page.keyboard.press('ArrowLeft');
  await see(rows(page)).toHaveCount(1);
  await page.keyboard.press('ArrowRight');
  await button(page, name).press('Enter');
  await see(page.getByRole('heading', { name })).toBeFocused();
  await page.keyboard.press('Escape');
  await see(page.getByRole('complementary')).toBeHidden();
  await see(button(page, name)).toBeFocused();
});

test('a port leads to its process, which is stopped only after a question that names it', async () => {
  const { pid, port, server } = await startServer();
  const { page } = await openSystem();
  await showTab(page, 'Ports');
  await page.getByLabel('Search listening ports').fill(`127.0.0.1:${port} ${pid}`);
  await see(rows(page)).toHaveCount(1);
  await button(rows(page), 'node').click();
  const details = page.getByRole('complementary', { name: `Process ${pid}` });
  await button(details, 'Kill').click();
  await button(page.getByRole('dialog', { name: `Kill node (${pid})?` }), 'Cancel').click();
  await button(details, 'Stop').click();
  await button(page.getByRole('dialog', { name: `Stop node (${pid})?` }), 'Stop').click();
  await see(page.getByText('This process has ended.')).toBeVisible();
  await expect.poll(() => server.signalCode).toBe('SIGTERM');
});

test('a failed unit is named on the overview, listed first, and leads to its journal', async () => {
  const journalctl = fakePrograms({ journalctl: 'exit 0' });
  const { page } = await openSystem({ env: { PATH: `${journalctl}:${withPackages().PATH}` } });
  await see(page.getByText('1 unit has failed: nginx.service')).toBeVisible();
  await button(page, 'Show units').click();
  await see(rows(page).first()).toContainText('nginx.servicefailed');
  await page.evaluate(() => {
    const { send } = WebSocket.prototype;
    window.sent = '';
    WebSocket.prototype.send = function (message) {
      window.sent += message;
      send.call(this, message);
    };
  });
  await button(page, 'Journal of nginx.service').click();
  await see(page.getByRole('heading', { level: 1 })).toHaveText('Logs');
  await expect.poll(() => page.evaluate(() => window.sent)).toContain('"journal:nginx.service"');
});

test('shows who listens on a port, and hands it to the Wait panel', async () => {
  const { target } = await listen();
  const { page } = await openSystem();
  await showTab(page, 'Ports');
  await page.getByLabel('Search listening ports').fill(`tcp ${target}`);
  await see(rows(page)).toHaveCount(1);
  await see(rows(page)).toContainText(String(process.pid));
  await page.getByRole('button', { name: 'Wait for this port to close' }).click();
  await see(page.getByLabel('Targets', { exact: true })).toHaveValue(target);
  await see(page.getByRole('radio', { name: 'Until down' })).toBeChecked();
});

test('searches packages from the palette, sorts them, and keeps the search', async () => {
  const { page } = await openInBrowser({ env: withPackages() });
  await page.keyboard.press('Control+k');
  await page.getByRole('option', { name: 'Find an installed package' }).click();
  await see(page.getByLabel('Search packages')).toBeFocused();
  await page.keyboard.type('dev ssl');
  await see(rows(page)).toHaveText([/^libssl-dev/, /^openssl-devel/, /^curl/]);
  await page.getByRole('button', { name: 'Size' }).click();
  await showTab(page, 'Overview');
  await showTab(page, 'Packages');
  await see(rows(page)).toHaveText([/^curl/, /^libssl-dev/, /^openssl-devel/]);
  await page.getByRole('button', { name: 'Copy as command' }).click();
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toBe('sysdeck qi dev ssl');
});

test('says what it is reading, and which package manager failed', async () => {
  const gate = scratch().at('gate');
  const held = `until [ -e ${gate} ]; do sleep 0.1; done; echo locked >&2; exit 2`;
  const env = withPackages({ 'dpkg-query': held });
  const { page } = await openSystem({ env });
  await showTab(page, 'Packages');
  const hidden = await page
    .getByText('Reading packages')
    .evaluate((label) => label.scrollWidth - label.clientWidth);
  fs.writeFileSync(gate, '');
  expect(hidden).toBe(0);
  await see(page.getByText('dpkg-query: locked')).toBeVisible();
  await see(page.locator('footer:visible')).toHaveText('3 packages');
});

test.each(['light', 'dark'])('is accessible in %s', async (colorScheme) => {
  await listen();
  const { page } = await openSystem({ colorScheme });
  await see(page.getByRole('region', { name: 'Machine' })).toBeVisible();
  expect(await axeFaults(page)).toEqual([]);
  for (const tab of ['Processes', 'Ports', 'Units', 'Packages']) {
    await showTab(page, tab);
    await see(rows(page).first()).toBeVisible();
    expect(await axeFaults(page)).toEqual([]);
  }
});
