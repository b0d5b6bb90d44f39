import fs from 'node:fs';
import { expect, test } from 'vitest';
import { HELLO, privateHome, snapshot } from '../app/tools/files/support';
import { openInBrowser } from '../support/browser';
import { scratch } from '../support/files';
import { axeFaults, dropFiles, see, tabTo } from '../support/page';

/** The time limit of a regex grows with the file, so this leaves time to cancel it. */
const PADDING = `\n${' '.repeat(20 * 2 ** 20)}`;

/** Opens the panel on a server that was started in a scratch folder, where its picker starts too. */
async function openFiles(files, options = {}) {
  const folder = scratch(files);
  const { page } = await openInBrowser({
    panel: 'Files',
    cwd: folder.dir,
    env: privateHome(),
    ...options,
  });
  const button = (name) => page.getByRole('button', { name, exact: typeof name === 'string' });
  const showTab = (name) => page.getByRole('tab', { name, exact: true }).click();
  async function openTab(name) {
    await showTab(name === 'Hash' ? 'Rename' : name);
    if (name === 'Hash') await page.getByRole('radio', { name }).click();
    if (await button('Folder…').isVisible()) return;
    await button('Choose a folder').click();
    await see(page.getByLabel('Path', { exact: true })).toHaveValue(folder.dir);
    await button('Choose this folder').click();
  }
  const row = (text) => page.getByRole('row').filter({ hasText: text });
  return { ...folder, page, button, row, showTab, openTab };
}

test('renames with a preview, and undoes from the history', async () => {
  const files = { '<b>a.txt': 'hello\n', 'copy.txt': 'hello\n' };
  const { dir, page, button, row, openTab, showTab } = await openFiles(files);
  await openTab('Hash');
  await see(row('<b>a.txt').locator('mark')).toHaveText(`${HELLO}.`);
  await page.getByLabel('Name', { exact: true }).selectOption('template');
  await page.getByLabel('Template').fill('{size}');
  await see(page.getByRole('alert')).toContainText('{size} is not one of');
  await see(button('Apply')).toBeDisabled();
  await page.getByLabel('Name', { exact: true }).selectOption('replace');
  await see(row('copy.txt')).toContainText('Duplicate of <b>a.txt');
  await button('Copy as command').click();
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toBe(`sysdeck hashname -R -r ${dir}`);
  await button('Apply to 1 file').click();
  await see(page.getByText('Renamed 1 file.')).toBeVisible();
  expect(Object.keys(snapshot(dir))).toEqual(['copy.txt', `${HELLO}.txt`]);
  await showTab('History');
  await page.getByRole('list', { name: 'Batches' }).getByRole('button', { name: 'Undo' }).click();
  await see(page.getByText('Undone', { exact: true })).toBeVisible();
  expect(snapshot(dir)).toEqual(files);
});

test('keeps the duplicate that is ticked, and never lets the last be unticked', async () => {
  const { dir, at, page, button, openTab } = await openFiles({ a: '1', b: '1' });
  await openTab('Duplicates');
  const keep = (name) => page.getByLabel(`Keep ${at(name)}`);
  await see(keep('a')).toBeDisabled();
  await keep('b').click();
  await keep('a').click();
  await button('Trash 1 copy').click();
  await see(page.getByText('No duplicates')).toBeVisible();
  expect(snapshot(dir)).toEqual({ b: '1' });
  await button('Undo').click();
  await see(page.getByText('Restored 1 file.')).toBeVisible();
  expect(snapshot(dir)).toEqual({ a: '1', b: '1' });
});

test('a folder that cannot be read is not said to hold no duplicates', async () => {
  const { dir, page, button, openTab } = await openFiles({ a: '1' });
  await openTab('Duplicates');
  await see(page.getByText('No duplicates')).toBeVisible();
  fs.rmSync(dir, { recursive: true });
  await button('Read again').click();
  await see(page.getByRole('alert')).toContainText(`${dir}: no such file`);
  await see(page.getByText('No duplicates')).toBeHidden();
});

test('a long list is one stop for Tab, and Ctrl+Enter applies only the tab in view', async () => {
  const files = Object.fromEntries(Array.from({ length: 100 }, (_, n) => [100 + n, `old ${n}`]));
  const { dir, page, button, openTab } = await openFiles(files);
  await openTab('Hash');
  await see(button('Apply to 100 files')).toBeEnabled();
  await openTab('Replace');
  await page.getByLabel('Regex').fill('old ');
  await see(button(/^100/)).toBeVisible();
  await tabTo(page.getByRole('table'));
  for (let n = 0; n <= 40; n++) {
    await page.keyboard.press('ArrowDown');
    await see(button(new RegExp(`^${100 + n}`))).toBeFocused();
  }
  await see(page.getByRole('region', { name: 'Diff' })).toContainText('old 40');
  await page.keyboard.press('Tab');
  await see(page.getByRole('region', { name: 'Diff' })).toBeFocused();
  await page.keyboard.press('Control+Enter');
  await see(page.getByText('Changed 100 files.')).toBeVisible();
  expect(snapshot(dir)).toEqual(
    Object.fromEntries(Object.keys(files).map((name, n) => [name, `${n}`])),
  );
});

test('the list of earlier files does not stand under the next', async () => {
  const { dir } = scratch({ slow: `${'a'.repeat(60)}!${PADDING}` });
  const { dir: first, page, button, row, openTab } = await openFiles({ quick: 'aa' });
  await openTab('Replace');
  await page.getByLabel('Regex').fill('(a+)+$');
  await see(row('quick')).toBeVisible();
  await button('Folder…').click();
  const path = page.getByLabel('Path', { exact: true });
  await see(path).toHaveValue(first);
  await path.fill(dir);
  await path.press('Enter');
  await see(page.getByRole('dialog').getByText('slow')).toBeVisible();
  await button('Choose this folder').click();
  await see(page.getByText('Looking through the files')).toBeVisible();
  await button('Cancel').click();
  await see(button('Start again')).toBeVisible();
  await see(row('quick')).toBeHidden();
});

test('zooms into the map and back out', async () => {
  const { page, openTab } = await openFiles({
    'videos/raw/take.mov': Buffer.alloc(900_000),
    note: '1',
  });
  await openTab('Disk usage');
  const crumbs = page.getByRole('group', { name: 'Breadcrumbs' }).getByRole('button');
  await page.getByRole('group', { name: 'Map' }).getByRole('button', { name: /^raw/ }).click();
  await see(crumbs).toHaveText([/sysdeck-test/, 'videos', 'raw']);
  await crumbs.first().click();
  await page.getByRole('tab', { name: 'Largest' }).click();
  await see(
    page.getByRole('tabpanel', { name: 'Largest' }).getByRole('listitem').first(),
  ).toContainText('videos/raw/take.mov');
});

test('compares a dropped file with a pasted digest, and writes a list', async () => {
  const { at, page, button, row, openTab } = await openFiles({ 'a.iso': 'hello\n' });
  await openTab('Checksums');
  await button('Save a list').click();
  await page.getByRole('menuitem', { name: /GNU/ }).click();
  await see(page.getByLabel('Path', { exact: true })).not.toHaveValue('');
  await button('Save').click();
  await see(page.getByText('Wrote 1 file.')).toBeVisible();
  expect(fs.readFileSync(at('SHA256SUMS'), 'utf8')).toMatch(/^5891b5b5\w+ {2}a\.iso\n$/);
  await dropFiles(page, [at('a.iso')]);
  await see(page.getByText('A browser hands over copies')).toBeVisible();
  await page.getByLabel('Expected digest').fill('b1946ac92492d2347c6235b4d2611184');
  await see(row('a.iso')).toContainText('MatchesMD5');
});

test('converts text, but not where a character would be lost', async () => {
  const { dir, page, button, openTab } = await openFiles({ 'a.txt': 'да\u200B\r\n' });
  await openTab('Text');
  await see(page.getByRole('region', { name: 'Content' })).toContainText('даU+200BCRLF');
  await page.getByLabel('Write as').selectOption('windows-1252');
  await see(page.getByText('which windows-1252 cannot hold')).toBeVisible();
  await see(button('Convert')).toBeDisabled();
  await page.getByLabel('Write as').selectOption('');
  await page.getByLabel('Line ends').selectOption('lf');
  await button('Convert 1 file').click();
  await expect.poll(() => fs.readFileSync(`${dir}/a.txt`, 'utf8')).toBe('да\u200B\n');
});

test('replaces after a diff, and an endless regex can be cancelled', async () => {
  const { dir, page, button, openTab } = await openFiles({
    a: `${'a'.repeat(60)} old\n${PADDING}`,
  });
  await openTab('Replace');
  await page.getByLabel('Regex').fill('(a+)+$');
  await see(page.getByText('Reading a').or(page.getByText(/^Listing/))).toBeVisible();
  await button('Cancel').click();
  await see(button('Start again')).toBeVisible();
  fs.writeFileSync(`${dir}/a`, 'the old way\n');
  await page.getByLabel('Replacement').fill('new');
  await page.getByLabel('Regex').fill('old');
  const diff = page.getByRole('region', { name: 'Diff' });
  await see(diff).toContainText('+the new way');
  await see(diff.locator('mark')).toHaveText(['old', 'new']);
  await button('Replace in 1 file').click();
  await expect.poll(() => snapshot(dir).a).toBe('the new way\n');
});

test.each(['light', 'dark'])('every tab passes axe in %s', async (colorScheme) => {
  const files = { 'sub/a.txt': 'old\u00A0\n', 'sub/deep/b.txt': 'old\u00A0\n' };
  const { page, button, openTab, showTab } = await openFiles(files, { colorScheme });
  const faults = await axeFaults(page);
  async function inspect(...signs) {
    for (const sign of signs) await see(sign).toBeVisible();
    faults.push(...(await axeFaults(page)));
  }
  await openTab('Hash');
  await inspect(button('Apply to 2 files'), page.locator('mark').first());
  await openTab('Duplicates');
  await inspect(button('Trash 1 copy'), page.getByLabel(/^Keep .*a\.txt/));
  await openTab('Disk usage');
  await inspect(page.getByRole('group', { name: 'Map' }).getByText('b.txt'));
  await openTab('Checksums');
  await inspect(button(/^[0-9a-f]{64}$/).first());
  await openTab('Text');
  await inspect(page.getByText('U+00A0'));
  await openTab('Replace');
  await page.getByLabel('Regex').fill('old');
  await inspect(page.getByRole('region', { name: 'Diff' }));
  await button('Replace in 2 files').click();
  await inspect(page.getByText('Nothing to replace'));
  await showTab('History');
  await inspect(page.getByText('Applied'));
  expect(faults).toEqual([]);
});

test('renames by a pattern, without the unticked row, and follows the undo', async () => {
  const files = { 'a 1.txt': '1', 'a 2.txt': '2', 'a 3.txt': '3', 'x.txt': '4' };
  const { dir, page, button, row, openTab, showTab } = await openFiles(files);
  await openTab('Rename');
  await page.getByLabel('Find', { exact: true }).fill('a .');
  await page.getByLabel('Replace with').fill('x');
  await button('Conflict: 3').click();
  await see(row('a 3.txt')).toContainText('Taken by x.txt');
  await button('Insert a field').click();
  await page.getByRole('menuitem', { name: /counter/ }).click();
  await page.getByLabel('Include a 2.txt').click();
  await see(row('a 3.txt')).toContainText('x002.txt');
  await button(/^Options/).click();
  await see(page.getByLabel('Leave out')).toBeVisible();
  expect(await axeFaults(page)).toEqual([]);
  await page.keyboard.press('Escape');
  await button('Apply to 2 files').click();
  await see(page.getByText('Renamed 2 files.')).toBeVisible();
  expect(Object.keys(snapshot(dir))).toEqual(['a 2.txt', 'x.txt', 'x001.txt', 'x002.txt']);
  await showTab('Kinds');
  await button(/^txt/).click();
  await see(row('x001.txt')).toBeVisible();
  expect(await axeFaults(page)).toEqual([]);
  await showTab('Rename');
  await button('Undo').click();
  await see(button('Apply to 2 files')).toBeEnabled();
  expect(snapshot(dir)).toEqual(files);
});

test('Replace spares an unticked file, and its report goes with the next regex', async () => {
  const { dir, page, button, openTab } = await openFiles({ a: 'old', b: 'old' });
  await openTab('Replace');
  await page.getByLabel('Regex').fill('old');
  await button(/^b/).click();
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.press('Space');
  await see(page.getByLabel('Include b')).not.toBeChecked();
  await button('Replace in 1 file').click();
  await see(page.getByText('Changed 1 file.')).toBeVisible();
  expect(snapshot(dir)).toEqual({ a: '', b: 'old' });
  await see(page.getByLabel('Include a', { exact: true })).toBeHidden();
  await see(page.getByLabel('Include b')).not.toBeChecked();
  await page.getByLabel('Regex').fill('ol');
  await see(page.getByText('Changed 1 file.')).toBeHidden();
});

test.skipIf(process.platform !== 'linux')(
  'Disk usage reveals a file, and trashes a folder with undo',
  async () => {
    const bin = scratch({ 'dbus-send': '#!/bin/sh\necho "$@" > "$0.called"\n' });
    fs.chmodSync(bin.at('dbus-send'), 0o755);
    const env = { ...privateHome(), PATH: `${bin.dir}:${process.env.PATH}` };
    const files = { 'top/a, b': '1', 'top/big/c': '2' };
    const { dir, page, button, openTab } = await openFiles(files, { env });
    await openTab('Disk usage');
    await page
      .getByRole('group', { name: 'Map' })
      .getByRole('button', { name: /^top/ })
      .press('Enter');
    await button('Reveal a, b in the file manager').click();
    await expect
      .poll(() => snapshot(bin.dir)['dbus-send.called'])
      .toContain(`file://${dir}/top/a%2c%20b`);
    await button('Move big to the trash').click();
    await see(button('Move big to the trash')).toBeHidden();
    await see(button('Move a, b to the trash')).toBeEnabled();
    expect(fs.readdirSync(`${dir}/top`)).toEqual(['a, b']);
    await button('Undo').click();
    await see(button('Move big to the trash')).toBeVisible();
    expect(snapshot(dir)).toEqual(files);
  },
);

test('Tracks fills a folder with the ticked tracks', async () => {
  const stick = scratch({ old: '' });
  const { dir, page, button, openTab } = await openFiles({ 'x/a.mp3': '1', 'b.ogg': '2' });
  await openTab('Tracks');
  await button('Fill…').click();
  const path = page.getByLabel('Path', { exact: true });
  await see(path).toHaveValue(dir);
  await path.fill(stick.dir);
  await path.press('Enter');
  await see(page.getByRole('dialog').getByText('old', { exact: true })).toBeVisible();
  await button('Choose this folder').click();
  await page.getByLabel('Include b.ogg').click();
  await see(button('Copy 1 track')).toBeEnabled();
  expect(await axeFaults(page)).toEqual([]);
  await button('Copy 1 track').click();
  await see(page.getByText('Copied 1 file.')).toBeVisible();
  expect(snapshot(stick.dir)).toEqual({ 'a.mp3': '1', old: '' });
});

test('Encrypt spares an unticked file, and Download takes the shared folder', async () => {
  const { dir, page, button, openTab, showTab } = await openFiles({ a: '1', b: '2' });
  await openTab('Encrypt');
  await page.getByLabel('Include b').click();
  for (const label of ['Passphrase', 'Again'])
    await page.getByLabel(label, { exact: true }).fill('x');
  await button('Encrypt 1 file').click();
  await see(page.getByText('Encrypted 1 file.')).toBeVisible();
  expect(fs.readdirSync(dir)).toEqual(['a', 'a.crypt', 'b']);
  await showTab('Download');
  await see(page.getByLabel('Into the folder')).toHaveValue(dir);
});

test('rows follow the settings for density, zone and clock', async () => {
  const data = { density: 'compact', zone: 'Asia/Tokyo', clock: '12h' };
  const home = scratch({ 'settings.json': JSON.stringify({ version: 1, data }) }).dir;
  const { at, row, openTab } = await openFiles({ 'a.py': '', 'b.py': '' }, { home, env: {} });
  fs.utimesSync(at('a.py'), 0, new Date('2026-03-05T14:00:00Z'));
  await openTab('Kinds');
  await see(row('a.py')).toContainText('5 Mar 2026, 11:00 PM');
  await see(row('a.py')).toHaveCSS('top', '24px');
  await see(row('a.py')).toHaveCSS('height', '24px');
});
