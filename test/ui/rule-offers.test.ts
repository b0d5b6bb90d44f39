import fs from 'node:fs';
import { expect, test } from 'vitest';
import { HELLO } from '../app/tools/files/support';
import { linesOf } from '../app/tools/rules/support';
import { listen } from '../app/tools/wait/fixtures';
import { openInBrowser } from '../support/browser';
import { scratch } from '../support/files';
import { axeFaults, see } from '../support/page';

const click = (scope, name) => scope.getByRole('button', { name, exact: true }).first().click();
const save = (page) => click(page.getByRole('dialog'), 'Save');

test('Keep monitoring makes an up/down rule', async () => {
  const { target } = await listen();
  const { page } = await openInBrowser({ panel: 'Wait' });
  await page.getByLabel('Targets', { exact: true }).fill(target);
  await page.keyboard.press('Enter');
  await click(page, 'Keep monitoring');
  await save(page);
  await see(page.getByText(`${target} is up (connected)`).first()).toBeVisible();
});

test('Files makes a rule that renames what arrives', async () => {
  const { dir, at } = scratch();
  const { page } = await openInBrowser({ panel: 'Files', cwd: dir });
  await click(page, 'Choose a folder');
  await see(page.getByLabel('Path', { exact: true })).toHaveValue(dir);
  await click(page, 'Choose this folder');
  await page.getByRole('radio', { name: 'Hash' }).click();
  await click(page, 'Rename what arrives in a folder');
  await see(page.getByLabel('Path', { exact: true })).toHaveValue(dir);
  await click(page, 'Choose this folder');
  await save(page);
  await see(page.getByText('Watching 0 files').first()).toBeVisible();
  fs.writeFileSync(at('a.txt'), 'hello\n');
  await expect.poll(() => linesOf(at(`a.${HELLO}.txt`))).toEqual(['hello']);
});

test('Templates makes a rule that also follows includes', async () => {
  const { dir, at } = scratch({ 'a.j2': '{% include "part" %}', part: 'one' });
  const { page } = await openInBrowser({ panel: 'Templates', cwd: dir });
  await page.getByRole('button', { name: /^Open/ }).first().click();
  await page.getByRole('dialog').getByText('a.j2').click();
  await click(page.getByRole('dialog'), 'Open');
  await page.getByLabel('Target file', { exact: true }).fill(at('a.conf'));
  await click(page, 'Render on every change');
  await see(page.getByLabel('Output file')).toHaveValue(at('a.conf'));
  await expect.poll(() => axeFaults(page)).toEqual([]);
  await save(page);
  await see(page.getByText(/^Watching \d files/).first()).toBeVisible();
  fs.writeFileSync(at('part'), 'two');
  await expect.poll(() => linesOf(at('a.conf'))).toEqual(['two']);
});
