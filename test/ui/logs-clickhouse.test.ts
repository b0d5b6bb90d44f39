import path from 'node:path';
import { expect, test } from 'vitest';
import { openInBrowser } from '../support/browser';
import { ROOT } from '../support/files';
import { onShards } from '../support/fleet';
import { axeFaults, see } from '../support/page';
import { parts } from './logs-support';

onShards((fleet) => {
  test('a table is added, filtered and queried, and a shard that is down is named', async () => {
    const { name } = await fleet.shipped(path.join(ROOT, 'samples/logs'));
    const { page } = await openInBrowser({ panel: 'Logs' });
    const { rows, filter, status, button } = parts(page);
    await page.getByRole('button', { name: /live source/i }).click();
    await page.getByRole('radio', { name: 'ClickHouse' }).click();
    await page.getByLabel('Server and HTTP port').fill(fleet.node);
    await page.getByLabel('Table', { exact: true }).fill(name);
    await button('Follow').click();
    await see(status).toContainText(/\d{3} entries/);
    await see(rows.filter({ hasText: 'gateway.log' }).first()).toBeVisible();

    await filter.fill('status>=500');
    await see(status).toContainText(/\d+ of \d+ entries/);
    await see(rows.first()).toContainText(/50[34]/);
    await rows.first().click();
    await see(page.getByText(/\.log, line \d+/)).toBeVisible();
    expect(await axeFaults(page)).toEqual([]);

    await button('SQL').click();
    await button('Queries').click();
    await page.getByRole('menuitem', { name: 'Top values' }).click();
    await see(page.getByRole('gridcell')).toHaveText(['503', /^\d+$/, '504', /^\d+$/]);
    await button('SQL').click();

    await fleet.shards[1].stop();
    await see(page.getByRole('alert').first()).toContainText(`${fleet.shards[1].tcpPort} is down`);
  });
});
