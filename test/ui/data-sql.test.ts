import { expect, test } from 'vitest';
import { openInBrowser } from '../support/browser';
import { sysdeck } from '../support/cli';
import { scratch } from '../support/files';
import { axeFaults, dropFiles, see } from '../support/page';

const LONG = 'eu-west-1a.internal.example.org';
const FILES = {
  'hosts.csv': `host;zone name;load\nweb;${LONG};0,4\ndb;${LONG};10\nci;us;2,5\n`,
  'events.jsonl': '{"host":"db","n":3}\n',
};

async function openPanel(options = {}) {
  const { page, server } = await openInBrowser({ panel: 'Data', ...options });
  const editor = page.getByRole('textbox', { name: 'SQL query' });
  return {
    page,
    server,
    editor,
    cells: page.getByRole('gridcell'),
    press: (name) => page.getByRole('button', { name, exact: true }).click(),
    async drop(...names) {
      await see(page.getByText('Query data with jq')).toBeVisible();
      await dropFiles(page, names.map(scratch(FILES).at));
    },
    async run(sql) {
      await see(page.getByRole('button', { name: 'Run', exact: true })).toBeEnabled();
      await editor.fill(sql);
      await editor.press('ControlOrMeta+Enter');
    },
  };
}

test.each(['light', 'dark'])(
  'dropped files are tables, counted and charted in %s',
  async (colorScheme) => {
    const { page, drop, press, cells } = await openPanel({ colorScheme });
    await drop('hosts.csv', 'events.jsonl');
    await see(cells).toHaveCount(9);
    await press('Count by this: zone name');
    await see(cells).toHaveText([LONG, '2', 'us', '1']);
    await see(page.getByRole('img', { name: 'Series of n' })).toHaveText(`${LONG}2us1`);
    expect(await axeFaults(page)).toEqual([]);
  },
);

test('a query is completed, corrected, cancelled, saved and copied as a command', async () => {
  const { page, drop, press, run, editor, cells } = await openPanel();
  await drop('hosts.csv', 'events.jsonl');
  await see(cells).toHaveCount(9);
  await editor.pressSequentially('SELECT zon');
  await page.getByRole('option', { name: 'zone name' }).click();
  await see(editor).toHaveText('SELECT "zone name"');

  await run('SELECT lod FROM hosts');
  await see(page.getByRole('alert')).toContainText('Line 1, column 8');
  await run('SELECT sum(range) FROM range(1000000000000000)');
  await press('Cancel');
  await see(page.getByText('The query was cancelled')).toBeVisible();

  await run('SELECT load * n AS x FROM hosts JOIN events USING (host)');
  await see(cells).toHaveText(['30.0']);
  const choose = (name) =>
    press('Queries').then(() => page.getByRole('menuitem', { name }).click());
  await choose('Save this query');
  await page.getByLabel('Name', { exact: true }).fill('Weighted');
  await page.keyboard.press('Enter');
  await choose('Percentiles');
  await see(cells).toHaveText(['2.5', '10.0', '10.0']);
  await choose('Weighted');
  await see(cells).toHaveText(['30.0']);

  await press('Copy as command');
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await expect.poll(clipboard).toMatch(/^sysdeck sql/);
  const words = (await clipboard()).match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", ''));
  expect((await sysdeck(words.slice(1))).stdout).toBe('   x\n----\n30.0\n');
});

test.each([
  ['jq', 'Table', ['"web"', '"ci"', '"db"']],
  ['SQL', undefined, ['web', 'ci', 'db']],
])('columns of %s sort and resize, by pointer and by key', async (language, view, ascending) => {
  const { page, drop } = await openPanel();
  await drop('hosts.csv');
  for (const name of [language, view ?? language])
    await page.getByRole('radio', { name, exact: true }).click();
  const [grid, load] = [page.getByRole('grid'), page.getByRole('columnheader', { name: 'load' })];
  const hosts = grid.locator('[role=rowheader] + [role=gridcell]');
  await load.click();
  await see(hosts).toHaveText(ascending);
  await grid.press('Enter');
  await see(hosts).toHaveText(ascending.toReversed());
  await see(load).toHaveAttribute('aria-sort', 'descending');

  const width = async () => Math.round((await load.boundingBox()).width);
  const { x, y, width: before } = await load.boundingBox();
  await page.mouse.move(x + before - 4, y + 8);
  await page.mouse.down();
  await page.mouse.move(x + 150, y + 8);
  await page.mouse.up();
  await expect.poll(width).toBe(150);
  await grid.press('Shift+ArrowLeft');
  await expect.poll(width).toBe(126);
  await see(load).toHaveAttribute('aria-sort', 'descending');
});

test('the file, the filter and the query come back after a restart', async () => {
  const { dir: home, at } = scratch(FILES);
  const first = await openPanel({ home });
  await first.press('Open a file');
  await first.page.getByLabel('Path', { exact: true }).fill(at('hosts.csv'));
  await first.page.keyboard.press('Enter');
  await first.page.getByRole('textbox', { name: 'Filter' }).fill('.[1].load ');
  await first.page.getByRole('radio', { name: 'SQL' }).click();
  await first.run('SELECT max(load) FROM hosts');
  await see(first.cells).toHaveText(['10.0']);
  first.server.child.kill();
  await first.server.status;

  const { page, cells } = await openPanel({ home });
  await see(cells).toHaveText(['10.0']);
  await page.getByRole('radio', { name: 'jq' }).click();
  await see(page.getByRole('tree', { name: 'Result tree' })).toHaveText('10');
});
