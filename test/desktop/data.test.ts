import { test } from 'vitest';
import { packMozLz4 } from '../../app/tools/data/formats/mozlz4';
import { launchApp } from '../support/desktop';
import { scratch } from '../support/files';
import { dropFiles, see } from '../support/page';

test('queries dropped files of every format in the desktop app', async () => {
  const files = {
    'a.yaml': '- id: 12345678901234567891',
    'b.csv': 'id;x\n12345678901234567892;y',
    'c.toml': '[t]\nid = 1234567890123456783',
    'd.jsonlz4': packMozLz4(Buffer.from('[{"id":12345678901234567894}]')),
  };
  const { at } = scratch(files);
  const { page } = await launchApp({ panel: 'Data' });
  for (const [index, name] of Object.keys(files).entries()) {
    await dropFiles(page, [at(name)]);
    await page.getByRole('textbox', { name: 'Filter' }).fill('.[].id ');
    await see(page.getByRole('tree', { name: 'Result tree' })).toHaveText(
      new RegExp(`^1234567890123456789?${index + 1}$`),
    );
  }
  await page.getByRole('radio', { name: 'Chart' }).click();
  await see(page.getByRole('img', { name: 'Series of value' })).toBeVisible();
});

test('DuckDB loads in the engine of the desktop app', async () => {
  const { at } = scratch({ 'a.csv': 'id;x\n1;1,5', 'b.jsonl': '{"id":1}' });
  const { page } = await launchApp({ panel: 'Data' });
  await see(page.getByText('Query data with jq')).toBeVisible();
  await dropFiles(page, [at('a.csv'), at('b.jsonl')]);
  await see(page.getByRole('gridcell')).toHaveText(['1', '1.5']);
});
