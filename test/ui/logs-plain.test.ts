import fs from 'node:fs';
import { expect, test } from 'vitest';
import { line } from '../support/logs';
import { axeFaults, see } from '../support/page';
import { openFiles } from './logs-support';

const sshd = (second, pid, text) => `Mar  5 10:00:0${second} lab sshd[${pid}]: ${text}\n`;
const AUTH = [
  sshd(1, 71, 'Failed password for root from 10.0.0.1 port 1022 ssh2'),
  sshd(2, 72, 'Failed password for root from 10.0.0.12 port 2022 ssh2'),
  sshd(3, 73, 'Accepted key for ann from 10.0.0.1 port 3022 ssh2'),
  sshd(4, 74, 'password has Failed, status: 404'),
].join('');

test('a token keeps its colour and has a menu, by mouse and by keyboard', async () => {
  const { page, list, rows, filter, button, clipboard } = await openFiles({ 'auth.log': AUTH });
  const choose = (name) => page.getByRole('menuitem', { name }).click();
  const address = list.getByText('10.0.0.1', { exact: true });
  const color = await address.first().evaluate((token) => getComputedStyle(token).color);
  await see(address.last()).toHaveCSS('color', color);
  await see(rows.first()).not.toContainText('lab');
  await button('Show prefixes').click();
  await see(rows.first()).toContainText('lab sshd[71]: Failed');

  await filter.fill('Accepted OR root');
  await see(rows).toHaveCount(3);
  await address.first().click({ button: 'right' });
  expect(await axeFaults(page)).toEqual([]);
  await choose('Only this');
  await see(rows).toHaveText([/1022/, /3022/]);

  for (const key of ['Home', 'ArrowRight', 'ArrowRight', 'ArrowRight', 'Shift+F10']) {
    await list.press(key);
    await see(page.getByRole('option', { selected: true })).toContainText('1022');
  }
  await choose('Copy');
  await expect.poll(clipboard).toBe('71');
  await see(list).toBeFocused();
  await list.press('Enter');
  await choose('Not this');
  await see(filter).toHaveValue(String.raw`(Accepted OR root) /\b10\.0\.0\.1\b/ -pid=71`);
  await see(rows).toHaveText([/3022/]);
});

test("a pattern's part is named, then pinned, measured, drawn and completed", async () => {
  const { page, list, rows, filter, button } = await openFiles({ 'auth.log': AUTH });
  await filter.fill('port>2000');
  await see(page.getByText('No entry has a field “port”')).toBeVisible();
  await filter.fill('');
  await page.getByRole('tab', { name: 'Patterns' }).click();
  await page
    .getByRole('button', { name: /Failed password/ })
    .getByText('*', { exact: true })
    .nth(2)
    .click();
  await page.getByRole('textbox', { name: 'Name' }).fill('port');
  await see(page.getByRole('dialog')).toContainText('port=1022');
  await page.keyboard.press('Enter');
  await see(page.getByRole('definition')).toHaveText(['1,022', '1,522', '2,022', '2,022']);
  await button('Pin as a column').click();
  await see(list.getByTitle('2022')).toBeVisible();
  await button('Draw over time').click();
  await see(page.getByRole('region', { name: 'Timeline' })).toContainText('median 1,522');

  const offers = page.getByRole('listbox', { name: 'Suggestions' }).getByRole('option');
  await filter.pressSequentially('po');
  await see(offers).toHaveText([/port/]);
  expect(await axeFaults(page)).toEqual([]);
  for (const key of ['Tab', 'ArrowDown', 'ArrowDown', 'Enter']) await filter.press(key);
  await see(filter).toHaveValue('port=2022');
  await see(rows).toHaveCount(1);
  await button('History and saved filters').click();
  await page.getByRole('menuitem', { name: 'Save this filter…' }).click();
  await page.getByLabel('Filter name').fill('Second');
  await page.keyboard.press('Enter');
  await filter.fill('root');
  await filter.press('Enter');
  await filter.fill('');
  await filter.press('ArrowUp');
  await see(offers).toHaveText(['port=2022Second', 'rootrecent']);
});

test('Find counts a phrase, and shows a match within a folded trace', async () => {
  const frames = Array.from({ length: 43 }, (_, n) => `\n\tat shop.Step${n}.run(Step.java)`);
  const { page, row } = await openFiles({
    log:
      line(1, 'pool is full') +
      line(2, 'full pool') +
      line(3, `ERROR pool is full${frames.join('')}`),
  });
  await page.keyboard.press('Control+f');
  const find = page.getByRole('textbox', { name: 'Find' });
  await find.fill('pool is');
  await see(page.getByText('1 of 2')).toBeVisible();
  await find.press('Enter');
  await see(page.getByText('2 of 2')).toBeVisible();
  await find.fill('Step30');
  await see(row('Step0').locator('mark')).toHaveText('Step30');
  await find.press('Escape');
  await see(row('Step0')).not.toContainText('Step30');
  await page.getByText('38 more lines').click();
  await see(row('Step0')).toContainText('Step42');
});

test('tabs keep investigations apart, closing can be undone, and panes keep their size', async () => {
  const { page, list, rows, filter, button } = await openFiles({ 'auth.log': AUTH });
  await filter.fill('ann');
  await see(rows).toHaveCount(1);
  await rows.click();
  await button('Bookmark the entry').click();
  await button('New tab').click();
  await button('Open sample logs').click();
  await see(filter).toHaveValue('');
  await page.getByRole('tab', { name: 'auth.log' }).click();
  await see(page.getByRole('option', { selected: true })).toContainText('Accepted key');

  await button('More').click();
  await page.getByRole('menuitem', { name: 'Close all logs' }).click();
  await button('Undo').click();
  await see(list.getByLabel('Bookmarked')).toBeVisible();

  const widthOf = async (part) => (await part.boundingBox()).width;
  const side = page.getByRole('complementary');
  const { x, y } = await page.getByRole('separator', { name: 'Side panel width' }).boundingBox();
  await page.mouse.move(x + 2, y + 200);
  await page.mouse.down();
  await page.mouse.move(x - 98, y + 200);
  await page.mouse.up();
  await button('Collapse sidebar').click();
  await page.getByRole('tab', { name: 'logs', exact: true }).click();
  await see(filter).toHaveValue('');
  await page.reload();
  expect([await widthOf(side), await widthOf(page.getByRole('navigation'))]).toEqual([360, 49]);
});

test('forty sources are named briefly, searched, grouped and shown alone', async () => {
  const name = (n) => `shop-prod-${n < 30 ? 'web' : 'db'}-${n}.log`;
  const files = Array.from({ length: 40 }, (_, n) => [name(n), line(n, `INFO from ${n}`)]);
  const { page, rows, status, button } = await openFiles(Object.fromEntries(files), {
    colorScheme: 'dark',
  });
  await see(status).toContainText('40 entries');
  await page.getByRole('radio', { name: 'Source' }).click();
  await see(page.getByText('36 others')).toBeInViewport();
  await page.getByLabel('Group sources').selectOption('By name');
  await button('Show only the group db-* 10').click();
  await see(rows).toHaveCount(10);
  await page.getByLabel('Search sources').fill('web-17');
  await button('Show only web-17').click();
  await see(rows).toHaveText([/\dweb-17info/]);
  expect(await axeFaults(page)).toEqual([]);
  await button('Show all 40 sources').click();
  await see(status).toContainText(/^40 entries/);
});

test('each tab has its own SQL', async () => {
  const { page, button } = await openFiles({ 'auth.log': AUTH });
  const editor = page.locator('.cm-content');
  await button('SQL').click();
  await editor.fill('SELECT pid FROM logs');
  await button('New tab').click();
  await button('Open sample logs').click();
  await button('SQL').click();
  await see(page.getByText('listening', { exact: true })).toBeVisible();
  await see(editor).not.toContainText('SELECT pid');
  await page.getByRole('tab', { name: 'auth.log' }).click();
  await see(editor).toHaveText('SELECT pid FROM logs');
});

test('an alert opens its own tab, and leaves the open one alone', async () => {
  const { page, rows, selected, filter, button, at } = await openFiles({ 'auth.log': AUTH });
  await filter.fill('root');
  await button('Alert on this').click();
  await button('Save').click();
  await see(page.getByText('Following 1 file')).toBeVisible();
  fs.appendFileSync(at('auth.log'), sshd(5, 75, 'Accepted key for root'));
  await page.getByRole('list', { name: 'Alerts' }).getByRole('button').click();
  await see(selected).toContainText('Accepted key for root');
  await see(page.getByRole('tab', { name: 'Alert: auth.log', selected: true })).toBeVisible();
  await page.getByRole('tab', { name: 'auth.log', exact: true }).click();
  await see(filter).toHaveValue('root');
  await see(rows).toHaveCount(3);
});
