import { test } from 'vitest';
import { fakeSystemctl } from '../app/tools/system/fixtures';
import { listen, startSleeper } from '../app/tools/wait/fixtures';
import { launchApp } from '../support/desktop';
import { see } from '../support/page';

test('shows the machine, its ports and its processes, and notices an end', async () => {
  const [{ name, end }, { target }] = [await startSleeper(), await listen()];
  const env = { PATH: `${fakeSystemctl()}:${process.env.PATH}` };
  const { page } = await launchApp({ panel: 'System', env });
  await see(page.getByRole('region', { name: 'CPU' }).getByRole('definition')).toHaveText(/\d%/);
  await see(page.getByRole('region', { name: 'File systems' })).toContainText('free of');

  await page.getByRole('tab', { name: 'Ports' }).click();
  await page.getByLabel('Search listening ports').fill(target);
  await see(page.getByRole('rowgroup')).toContainText(String(process.pid));

  await page.getByRole('tab', { name: 'Processes' }).click();
  await page.getByLabel('Search processes').fill(name);
  await see(page.getByRole('rowgroup').getByRole('row')).toHaveCount(1);
  await page.getByRole('button', { name: 'Tell me when this ends' }).click();
  const promise = page.getByText(`You will be told when ${name}`);
  await see(promise).toBeVisible();
  await end();
  await see(promise).toBeHidden();
});
