import fs from 'node:fs';
import { expect, test } from 'vitest';
import { HELLO, privateHome, snapshot } from '../app/tools/files/support';
import { launchApp } from '../support/desktop';
import { scratch } from '../support/files';
import { dropFiles, see } from '../support/page';

test('dropped files are renamed and restored, and each drop finds its tab', async () => {
  // The large files bring in the second thread, and both BLAKE2b implementations.
  const large = Buffer.alloc(20 * 2 ** 20, 1);
  const { dir, at } = scratch({ 'a.txt': 'hello\n', 'one.bin': large, 'two.bin': large });
  const { page } = await launchApp({ panel: 'Files', env: privateHome() });
  const button = (name) => page.getByRole('button', { name });

  await dropFiles(page, ['one.bin', 'two.bin', 'a.txt'].map(at));
  await page.getByRole('radio', { name: 'Hash' }).click();
  await button('Apply to 3 files').click();
  await see(page.getByText('Renamed 3 files.')).toBeVisible();
  expect(fs.readdirSync(dir)).toContain(`a.${HELLO}.txt`);
  await button('Undo').click();
  await see(button('Apply to 3 files')).toBeVisible();
  expect(Object.keys(snapshot(dir))).toEqual(['a.txt', 'one.bin', 'two.bin']);

  fs.writeFileSync(at('MD5SUMS'), 'b1946ac92492d2347c6235b4d2611184  a.txt\n');
  await dropFiles(page, [at('MD5SUMS')]);
  await see(page.getByText('1 of 1 listed file matches.')).toBeVisible();

  await page.getByRole('tab', { name: 'Duplicates' }).click();
  await dropFiles(page, [dir]);
  await see(button('Trash 1 copy')).toBeEnabled();

  fs.writeFileSync(Buffer.from(`${dir}/caf\xe9`, 'latin1'), '');
  await page.getByRole('tab', { name: 'Rename' }).click();
  await dropFiles(page, [dir]);
  await see(page.getByRole('row').filter({ hasText: 'caf\\xe9' })).toContainText('Ready');
});
