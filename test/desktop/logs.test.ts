import fs from 'node:fs';
import zlib from 'node:zlib';
import { test } from 'vitest';
import { launchApp } from '../support/desktop';
import { scratch } from '../support/files';
import { line } from '../support/logs';
import { dropFiles, see } from '../support/page';

test('dropped files are interleaved, and followed through a rotation', async () => {
  const { at } = scratch({
    'web.log': line(1, 'one') + line(4, 'four'),
    'db.log': '{"time":"2024-03-05T10:00:02Z","msg":"two"}\n',
    'old.gz': zlib.gzipSync('Tue Mar  5 10:00:03 2024 three\n'),
  });
  const { page } = await launchApp();
  const rows = page.getByRole('option');
  await dropFiles(page, ['web.log', 'db.log', 'old.gz'].map(at));
  await see(rows).toHaveText([/web.*one/, /db.*two/, /old\.gz.*three/, /web.*four/]);

  fs.appendFileSync(at('web.log'), line(5, 'five'));
  await see(rows.last()).toContainText('five');
  fs.renameSync(at('web.log'), at('web.log.1'));
  fs.writeFileSync(at('web.log'), line(6, 'six'));
  await see(rows).toHaveText([/one/, /two/, /three/, /four/, /five/, /web.*six/]);

  await page.getByRole('textbox', { name: 'Filter' }).fill('/t(wo|hree)/');
  await see(rows).toHaveText([/two/, /three/]);
});
