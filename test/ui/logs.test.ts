import fs from 'node:fs';
import { expect, test } from 'vitest';
import { openInBrowser } from '../support/browser';
import { line } from '../support/logs';
import { axeFaults, see } from '../support/page';
import { openFiles, parts } from './logs-support';

async function openSample(options) {
  const { page } = await openInBrowser(options);
  await page.getByRole('button', { name: 'Open sample logs' }).click();
  await see(page.locator('footer')).toContainText('987 entries');
  return parts(page);
}

const numbered = (count) =>
  Array.from({ length: count }, (_, n) => line(n, `entry-${n}.`)).join('');

test('the sample incident is solved: zoom, new patterns, context, bookmark', async () => {
  const { page, rows, row, selected, status, button } = await openSample();
  const { x, y, width } = await page.getByRole('img', { name: /Drag to zoom/ }).boundingBox();
  await page.mouse.move(x + width * 0.58, y + 20);
  await page.mouse.down();
  await page.mouse.move(x + width * 0.66, y + 20);
  await page.mouse.up();
  await see(status).toContainText('of 987');

  await page.getByRole('tab', { name: 'Patterns' }).click();
  await page.getByRole('radio', { name: 'New in span' }).click();
  await page.getByRole('button', { name: /statement: ALTER TABLE/ }).click();
  await see(rows).toHaveText([/ALTER COLUMN total/]);
  await rows.click();
  await button('Show in context').click();
  await see(row('running migration')).toBeInViewport();
  await see(selected).toBeInViewport();
  await see(selected).toContainText('ALTER TABLE');

  await button('Bookmark the entry').click();
  await page.getByRole('tab', { name: 'Marks' }).click();
  await page.getByLabel('Note').fill('the cause');
  await button('Back to the filter').click();
  await see(rows).toHaveCount(1);
  await page.reload();
  await page.getByRole('tab', { name: 'Marks' }).click();
  await see(page.getByLabel('Note')).toHaveValue('the cause');
});

test('the filter updates as it is typed, marks matches, and points at a mistake', async () => {
  const { page, rows, filter, button, clipboard } = await openSample();
  await filter.pressSequentially('"pool exh" level:>=warn');
  await see(rows).toHaveText([/connection pool exhausted\s+inUse=20/]);
  await see(rows.locator('mark')).toHaveText('pool exh');
  await filter.pressSequentially('x');
  await see(page.getByRole('alert')).toContainText('"warnx" is not a level');
  await see(page.locator('u')).toHaveText('level:>=warnx');
  await filter.fill('nothing says this');
  await see(page.getByText('No entries match')).toBeVisible();
  await button('Copy as command').click();
  await expect.poll(clipboard).toMatch(/^sysdeck logs '--query=nothing says this' \S+auth\.log /);
  await button('Clear the filter').last().click();
  await see(filter).toHaveValue('');
});

test('a source is switched off, and a field value becomes a filter', async () => {
  const { page, status, filter } = await openSample();
  await page.getByLabel('Show orders-api.log').click();
  await see(status).toContainText('551 of 987');
  await page.getByRole('tab', { name: 'Fields' }).click();
  await page.getByRole('button', { name: 'status', exact: true }).click();
  await page.getByRole('button', { name: /^504/ }).click();
  await see(filter).toHaveValue('status=504');
});

test('find, next error, go to time and the time between entries work by keyboard', async () => {
  const { page, list, selected, row } = await openSample();
  await list.press('Home');
  await list.press('e');
  await see(selected).toContainText('connection pool exhausted');
  await list.press('m');
  await page.keyboard.press('Control+f');
  await page.getByRole('textbox', { name: 'Find' }).fill('"health check"');
  await see(selected).toContainText('14:13:10.700+29.1 s');
  await page.keyboard.press('Enter');
  await see(selected).toContainText('14:14:10.700');
  await page.getByRole('button', { name: 'Keep highlighted' }).click();
  await page.getByRole('button', { name: 'Close Find' }).click();
  await see(selected.locator('mark')).toHaveText('health check');
  await list.press('g');
  await page.getByRole('textbox', { name: 'Time' }).fill('14:12:06');
  await page.keyboard.press('Enter');
  await see(row('deploy started')).toBeInViewport();

  await page.getByRole('button', { name: 'UTC' }).click();
  await page.getByRole('combobox', { name: 'Zone' }).fill('Asia/Tokyo');
  await page.keyboard.press('Enter');
  await see(row('deploy started')).toContainText('23:12:06.100');
});

test('a source that fails is named, also with the side panel closed', async () => {
  const { page } = await openInBrowser();
  const { button } = parts(page);
  await button('Live source…').click();
  await page.getByRole('radio', { name: 'Command' }).click();
  await page.getByLabel('Command line').fill('exit 3');
  await button('Follow').click();
  await see(page.getByText('exit 3: ended with status 3')).toBeVisible();
  await button('Side panel').click();
  await button('1 source has a problem').click();
  await see(page.getByRole('alert')).toContainText('Ended with status 3');
});

test('following pauses on scrolling up, and resumes at the end', async () => {
  const { page, at, list, row, status, button } = await openFiles({ log: numbered(500) });
  await see(row('entry-499.')).toBeInViewport();
  fs.appendFileSync(at('log'), line(500, 'first new'));
  await see(row('first new')).toBeInViewport();
  await list.hover();
  await page.mouse.wheel(0, -400);
  await see(status).toContainText('Paused');
  await see(row('entry-460.')).toBeInViewport();
  fs.appendFileSync(at('log'), numbered(100) + line(600, 'second new'));
  await see(status).toContainText('602 entries');
  await see(row('entry-460.')).toBeInViewport();
  await button('Latest').click();
  await see(row('second new')).toBeInViewport();
});

test('a long list scrolls without gaps, by wheel and by its scrollbar', async () => {
  const { page, list, rows, status } = await openFiles({ log: numbered(300_000) });
  await see(status).toContainText('300,000 entries');
  const topRow = () =>
    list.evaluate((scroller) => {
      const { left, top } = scroller.getBoundingClientRect();
      const row = document.elementFromPoint(left + 50, top + 10).closest('[role=option]');
      return Number(/entry-(\d+)/.exec(row.textContent)[1]);
    });
  const { x, y, height } = await page.getByTestId('scrollbar').boundingBox();
  await page.mouse.click(x + 6, y + height / 2);
  await expect.poll(async () => Math.abs((await topRow()) - 150_000)).toBeLessThan(1000);
  await list.hover();
  let expected = await topRow();
  for (const step of [...Array(10).fill(20), ...Array(14).fill(-20)]) {
    // The next page is fetched while there is still room to scroll.
    await expect
      .poll(() =>
        list.evaluate((s) => Math.min(s.scrollTop, s.scrollHeight - s.scrollTop - s.clientHeight)),
      )
      .toBeGreaterThan(400);
    await page.mouse.wheel(0, step * 20);
    await expect.poll(topRow).toBe((expected += step));
  }
  expect(await rows.count()).toBeLessThan(200);
});

test('entries are selected and copied as they are in their files; markup stays text', async () => {
  const entries = [
    line(1, 'one <img src=x>'),
    line(2, `two\n  at frame ${'x'.repeat(400)}`),
    line(3, '\x1b[32mthree\x1b[0m'),
  ];
  const { page, list, row, clipboard } = await openFiles({ log: entries.join('') });
  await see(row('three').getByText('three')).toHaveCSS('color', 'rgb(19, 112, 60)');
  await row('<img src=x>').click();
  await see(page.getByRole('region', { name: 'Entry' })).toContainText('log, line 1');
  await list.press('Shift+ArrowDown');
  await see(page.getByText('2 selected')).toBeVisible();
  await list.press('Control+c');
  await expect.poll(clipboard).toBe(entries[0] + entries[1]);
  const overflows = () => list.evaluate((scroller) => scroller.scrollWidth > scroller.clientWidth);
  expect(await overflows()).toBe(true);
  await list.press('w');
  await expect.poll(overflows).toBe(false);
});

test("a source's settings, a live command, export and workspaces are reached from the window", async () => {
  const { page, at, rows, button } = await openFiles({ a: line(1, 'first'), b: line(2, 'second') });
  await button('Settings of b').click();
  await page.getByLabel('Clock offset').fill('soon');
  await button('Apply').click();
  await see(page.getByRole('alert')).toContainText('not a clock offset');
  await page.getByLabel('Clock offset').fill('-5s');
  await button('Apply').click();
  await see(rows).toHaveText([/second/, /first/]);

  await button('Add').click();
  await page.getByRole('menuitem', { name: /command/ }).click();
  await page.getByRole('radio', { name: 'Command' }).click();
  await page.getByLabel('Command line').fill('echo third');
  await button('Follow').click();
  await see(rows).toHaveCount(3);

  const choose = async (name) => {
    await button('More').click();
    await page.getByRole('menuitem', { name }).click();
  };
  await choose('Export as text…');
  await see(page.getByLabel('Path')).not.toHaveValue('');
  await button('Save').click();
  await see(page.getByText('Exported 3 entries')).toBeVisible();
  expect(fs.readFileSync(at('timeline.log'), 'utf8')).toBe(
    `${line(2, 'second')}${line(1, 'first')}third\n`,
  );

  await choose('Workspaces…');
  await page.getByLabel('Workspace name').fill('Mine');
  await button('Save').click();
  await button('Close').click();
  await choose('Close all logs');
  await button('Workspaces…').click();
  await button('Delete Mine').click();
  await see(button('Open Mine')).toBeHidden();
  await button('Undo').click();
  await button('Open Mine').click();
  await button('Run and open').click();
  await see(rows).toHaveCount(3);
});

test.each(['light', 'dark'])(
  'axe finds nothing serious in %s, at the smallest size',
  async (colorScheme) => {
    const { page, list, filter, status } = await openSample({
      colorScheme,
      viewport: { width: 900, height: 600 },
    });
    // axe weighs the colour of every token, so it gets the rows of the incident only.
    await filter.fill('/14:12:[014]/');
    await see(status).toContainText(' of ');
    await list.press('e');
    await list.press('Enter');
    await see(page.getByRole('list', { name: 'Fields' })).toBeVisible();
    expect(await axeFaults(page)).toEqual([]);
    await page.getByRole('tab', { name: 'Patterns' }).click();
    await see(page.getByRole('button', { name: /request completed/ })).toBeVisible();
    expect(await axeFaults(page)).toEqual([]);
  },
);
