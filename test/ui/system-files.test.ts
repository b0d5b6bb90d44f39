import fs from 'node:fs';
import { expect, test } from 'vitest';
import { dumpOf, fakeSystemctl } from '../app/tools/system/fixtures';
import { fakePrograms } from '../app/tools/wait/fixtures';
import { openInBrowser } from '../support/browser';
import { lacks, scratch } from '../support/files';
import { axeFaults, dropFiles, see } from '../support/page';

const showTab = (page, name) => page.getByRole('tab', { name }).click();
const rows = (page) => page.getByRole('rowgroup').getByRole('row');
const openSystem = (programs = {}) => {
  const PATH = `${fakePrograms(programs)}:${fakeSystemctl()}:${process.env.PATH}`;
  return openInBrowser({ panel: 'System', env: { PATH } });
};

test.skipIf(lacks('dpkg'))(
  'checks a package, finds unowned files, and shows a dropped program’s libraries',
  async () => {
    const { dir, at } = scratch({ 'a b/deep': '', note: '' });
    const { page } = await openSystem();
    const ask = async (label, text) => {
      await page.getByLabel(label).fill(text);
      await page.keyboard.press('Enter');
    };
    await showTab(page, 'Changed files');
    await ask('Package to check', 'no-such-package');
    await see(page.getByRole('alert')).toHaveText('No package named no-such-package is installed');
    await ask('Package to check', 'dash');
    await see(page.getByText('1 package checked')).toBeVisible();

    await showTab(page, 'Unowned files');
    await ask('Folders to look in', dir);
    await see(rows(page)).toHaveText([`${dir}/`, `${at('a b')}/`, at('note')]);
    expect(await axeFaults(page)).toEqual([]);

    const program = fs.readFileSync('/bin/ls', 'latin1').replace('libselinux.so', 'libselinuz.so');
    fs.writeFileSync(at('program'), program, 'latin1');
    await dropFiles(page, [at('program')]);
    await see(rows(page).first()).toHaveText(/^libselinuz.so.1not found/);
    await page.getByLabel('Search libraries').fill('libc.so /libc.');
    await see(rows(page).first()).toHaveText(/^libc.so.6.*libc6$/);
    expect(await axeFaults(page)).toEqual([]);
  },
);

test('tells which units have gone or are new since the list was saved', async () => {
  const { at } = scratch({ dump: dumpOf({ 'db.service': {}, 'web.service': {} }) });
  const { page } = await openSystem({ 'systemd-analyze': `cat ${at('dump')}` });
  async function showChanges() {
    await showTab(page, 'Units');
    await page.getByRole('radio', { name: 'Changes' }).click();
  }
  await showChanges();
  await page.getByRole('button', { name: 'Save this list' }).click();
  await see(page.getByText('0 gone, 0 new')).toBeVisible();
  fs.writeFileSync(at('dump'), dumpOf({ 'db.service': {}, 'ftp.service': {} }));
  await page.reload();
  await showChanges();
  await see(rows(page)).toHaveText([/^web.servicegone/, /^ftp.servicenew/, /^db.serviceAbout/]);
  await page.getByRole('button', { name: 'Save this list' }).click();
  await see(rows(page)).toHaveCount(2);
  await page.getByRole('button', { name: 'Undo' }).click();
  await see(page.getByText('1 gone, 1 new')).toBeVisible();
});
