// Jobs that cross panels, restarts and faults.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { privateHome } from '../app/tools/files/support';
import { sysdeck } from '../support/cli';
import { launchApp } from '../support/desktop';
import { scratch } from '../support/files';
import { line } from '../support/logs';
import { dropFiles, see, showPanel } from '../support/page';

const contentsOf = (dir) =>
  fs.readdirSync(dir).map((name) => [name, fs.readFileSync(path.join(dir, name), 'utf8')]);

test('by keyboard alone, a filter becomes an alert, which then fires', async () => {
  const { at } = scratch({ 'app.log': line(1, 'INFO fine') + line(2, 'ERROR pool exhausted') });
  const { page } = await launchApp({ files: [at('app.log')] });
  await see(page.getByRole('option')).toHaveCount(2);
  await page.keyboard.press('/');
  await see(page.getByRole('textbox', { name: 'Filter' })).toBeFocused();
  await page.keyboard.type('exhausted');
  await see(page.getByRole('option')).toHaveCount(1);
  await page.keyboard.press('Enter');
  await page.keyboard.press('a');
  await see(page.getByText('1 of the last 2 entries would have matched')).toBeVisible();
  await page.keyboard.press('Enter');
  await see(page.getByText('Following 1 file')).toBeVisible();
  fs.appendFileSync(at('app.log'), line(3, 'ERROR exhausted again'));
  await see(page.getByRole('navigation')).toContainText('1');
  await see(page.getByText('exhausted again').filter({ visible: true }).first()).toBeVisible();
});

test('a thousand dropped files are renamed, and that is undone after a restart', async () => {
  const files = Object.fromEntries(
    Array.from({ length: 1000 }, (_, n) => [`photo-${n}.jpg`, `content ${n}`]),
  );
  const { dir, at } = scratch(files);
  const before = contentsOf(dir);
  const env = privateHome();
  const first = await launchApp({ panel: 'Files', env });
  await dropFiles(first.page, Object.keys(files).map(at));
  await first.page.getByRole('radio', { name: 'Hash' }).click();
  await first.page.getByRole('button', { name: 'Apply to 1,000 files' }).click();
  await see(first.page.getByText('Renamed 1,000 files.')).toBeVisible();
  expect(fs.existsSync(at('photo-0.jpg'))).toBe(false);
  await first.app.close();

  const { page } = await launchApp({ panel: 'Files', home: first.home, env });
  await page.getByRole('tab', { name: 'History' }).click();
  await page.getByRole('button', { name: /^Undo/ }).click();
  await expect.poll(() => fs.readdirSync(dir)).toEqual(before.map(([name]) => name));
  expect(contentsOf(dir)).toEqual(before);
});

test('each damaged stored file is reported and kept, and every panel still opens', async () => {
  const damaged = '{"version":1,"da';
  const byPanel = {
    Logs: ['logs.json', 'settings.json', 'window.json', 'inbox.json', 'rules-state.json'],
    Wait: ['wait-targets.json', 'waits.json'],
    Templates: ['templates.json', 'template-writes.json'],
    Data: ['data-history.json'],
  };
  const names = Object.values(byPanel).flat();
  const { dir: home } = scratch(Object.fromEntries(names.map((name) => [name, damaged])));
  const { page } = await launchApp({ home });
  for (const panel of Object.keys(byPanel)) {
    await showPanel(page, panel);
    await see(page.getByRole('heading', { level: 1 })).toHaveText(panel);
  }
  await page.getByRole('button', { name: 'Try a sample' }).dispatchEvent('click');
  for (const name of names) {
    const message = page.getByRole('region', { name: 'Messages' }).getByText(`${name} is damaged`);
    await see(message).toHaveCount(1);
    const kept = fs.readdirSync(home).find((other) => other.startsWith(`${name}.damaged`));
    expect(fs.readFileSync(path.join(home, kept), 'utf8')).toBe(damaged);
  }
});

test('a damaged rules file and a damaged journal are reported, and left as they are', async () => {
  const files = {
    'rules.yaml': 'version: 1\nrules:\n  - name: "cut sh',
    'files/history/0000000a/batch.json': '{"version":1,"da',
  };
  const { dir, at } = scratch({ 'a.txt': 'a' });
  const { dir: home, at: inHome } = scratch(files);
  await sysdeck(['hashname', at('a.txt')], { home });
  const batch = fs.readdirSync(inHome('files/history')).find((id) => id !== '0000000a');
  files[`files/history/${batch}/steps.json`] = '';
  fs.truncateSync(inHome(`files/history/${batch}/steps.json`));
  const renamed = contentsOf(dir);

  const { app, page } = await launchApp({ home, panel: 'Alerts' });
  await see(page.getByText(/line 3/i).first()).toBeVisible();
  await showPanel(page, 'Files');
  await page.getByRole('tab', { name: 'History' }).click();
  await see(page.getByText('0000000a/batch.json is damaged, and is left as it is')).toBeVisible();
  await page.getByRole('button', { name: 'Undo' }).click();
  await see(page.getByText(`${batch}/steps.json is damaged, and is left as it is`)).toBeVisible();
  await app.close();
  expect(contentsOf(dir)).toEqual(renamed);
  for (const [name, text] of Object.entries(files)) {
    expect(fs.readFileSync(inHome(name), 'utf8')).toBe(text);
  }
});
