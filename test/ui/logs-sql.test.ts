import fs from 'node:fs';
import { expect, test } from 'vitest';
import { openInBrowser } from '../support/browser';
import { scratch } from '../support/files';
import { axeFaults, see } from '../support/page';

const entry = (clock, level, text) => `2024-03-05T10:${clock}Z ${level} ${text}\n`;
const LOG =
  entry('00:01', 'INFO', 'served user=ann ms=5') +
  entry('00:02', 'ERROR', 'refused user=bob ms=70') +
  entry('01:03', 'ERROR', 'refused user=ann ms=9');

async function openLog() {
  const file = scratch({ 'app.log': LOG }).at('app.log');
  const { page } = await openInBrowser({ panel: 'Logs', files: [file] });
  await see(page.getByRole('option')).toHaveCount(3);
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  return { page, file, press, cells: page.getByRole('gridcell') };
}

test('a ready query leads from a row to its entries, and on to one of them', async () => {
  const { page, press, cells } = await openLog();
  // As under the C locale.
  await page.evaluate(() =>
    Object.defineProperty(navigator, 'language', { value: 'en-US@posix', configurable: true }),
  );
  await press('SQL');
  await see(cells).toHaveCount(15);
  await press('Queries');
  await page.getByRole('menuitem', { name: 'Errors by minute' }).click();
  await see(cells).toHaveText([/10:00:00/, '1', /10:01:00/, '1']);
  await see(page.getByRole('img', { name: 'Series of errors' })).toBeVisible();
  expect(await axeFaults(page)).toEqual([]);

  await cells.first().click();
  await see(cells).toHaveText([/10:00:02/, 'error', 'refused user=bob ms=70', /app\.log/, '2']);
  await cells.first().click();
  await see(page.getByRole('option', { selected: true })).toContainText('user=bob');
});

test('"Count by this" writes the query, which follows the filter and the file', async () => {
  const { page, file, press, cells } = await openLog();
  await page.getByRole('tab', { name: 'Fields' }).click();
  await page
    .getByRole('list', { name: 'Field names' })
    .getByRole('button', { name: /^user/ })
    .first()
    .click();
  await press('Count by this');
  await see(cells).toHaveText(['ann', '2', 'bob', '1']);
  await page.getByRole('textbox', { name: 'Filter' }).fill('ms>6');
  await see(cells).toHaveText(['ann', '1', 'bob', '1']);

  fs.appendFileSync(file, entry('02:00', 'INFO', 'served user=bob ms=8'));
  await see(page.getByText('the logs now have 3')).toBeVisible();
  await page.getByRole('button', { name: 'Read again' }).first().click();
  await see(cells).toHaveText(['bob', '2', 'ann', '1']);

  await page.reload();
  await press('SQL');
  await see(cells).toHaveText(['bob', '2', 'ann', '1']);
});
