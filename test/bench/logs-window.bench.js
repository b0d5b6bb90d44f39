// The Logs panel on real Electron, with 20 million lines dropped on it: in a new home, and again after
// a restart. Times are taken in the page, from the drop or from the pasting of a filter. Long tasks
// are those that the page's own PerformanceObserver reports, which starts at 50 ms.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { withApp, withDisplay } from './electron.js';
import { LINES, logSet, ripgrep, sumOf } from './logs-data.js';
import { report, SYSDECK, timeCommand } from './measure.js';

const ENTRIES = 10 * LINES;
const counted = (count) => count.toLocaleString('en-US');
/** Each with the arguments that ask ripgrep the same. */
const FILTERS = {
  deadlock: ['deadlock', '-i'],
  '/timeout.*retry/': ['timeout.*retry'],
  '/INFO.*(block|task)/': ['INFO.*(block|task)'],
  '-journal': ['journal', '-iv'],
};

async function drop(page, files) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', { type, x: 500, y: 300, data });
  }
}

function watchPage() {
  const seen = (window.seen = { longest: 0 });
  new PerformanceObserver((tasks) => {
    for (const { duration } of tasks.getEntries()) seen.longest = Math.max(seen.longest, duration);
  }).observe({ type: 'longtask' });
  const begin = () => Object.assign(seen, { began: performance.now(), first: 0, last: 0 });
  for (const type of ['drop', 'input']) window.addEventListener(type, begin, true);
  new MutationObserver(() => {
    const footer = document.querySelector('footer');
    const text = footer?.querySelector('[role=status]')?.textContent ?? '';
    if (!seen.began || !document.querySelector('[role=option]')) return;
    const elapsed = (performance.now() - seen.began) / 1000;
    if (/^[1-9]/.test(text) && !text.startsWith(seen.before)) seen.first ||= elapsed;
    if (text.startsWith(seen.wanted) && !footer.querySelector('[role=progressbar]'))
      seen.last ||= elapsed;
  }).observe(document.body, { childList: true, subtree: true, characterData: true });
}

/** The seconds from what `start` does to the first rows, and to the status that is `wanted`. */
async function until(page, start, wanted) {
  await page.evaluate((text) => {
    const before = window.seen.wanted ?? 'none';
    Object.assign(window.seen, { before, wanted: text, began: 0, last: 0 });
  }, wanted);
  await start();
  await page.waitForFunction(() => window.seen.last > 0, null, { timeout: 120_000, polling: 200 });
  return page.evaluate(() => window.seen);
}

async function open(page, files) {
  await page.getByText('Drop logs here').waitFor();
  // About the least time in which a person could drag files to a new window.
  await page.waitForTimeout(1500);
  await page.evaluate(watchPage);
  return until(page, () => drop(page, files), `${counted(ENTRIES)} entries`);
}

/** Turns on all that makes a row cost more: a highlight, an extracted field, and two columns. */
async function decorateRows(page) {
  const button = (name) => page.getByRole('button', { name, exact: true });
  await button('Show prefixes').click();
  await page.getByRole('tab', { name: 'Marks' }).click();
  await page.getByLabel('New highlight').fill('/shard \\d+/');
  await page.keyboard.press('Enter');
  await page.getByRole('tab', { name: 'Fields' }).click();
  await button('Extract fields…').click();
  await page.getByLabel('Regex', { exact: true }).fill('depth is (?<depth>\\d+)');
  await button('Extract').click();
  await button('All fields').click();
  const names = page.getByRole('list', { name: 'Field names' }).getByRole('listitem');
  for (const name of ['depth', 'took']) {
    await names.filter({ hasText: name }).getByLabel('Pin as a column').click();
    await button(`Column ${name}`).waitFor();
  }
  await page.getByRole('tab', { name: 'Sources' }).click();
}

async function measure(page, files, { stats, searches }, target) {
  const status = page.locator('footer [role=status]');
  const reportLongest = async (during) => {
    const longest = await page.evaluate(() => [window.seen.longest, (window.seen.longest = 0)][0]);
    report(`longest task while ${during} (0: under 50)`, longest, 'ms', { atMost: 100 });
  };

  const opened = await open(page, files);
  report('first rows after the drop', opened.first, 's', { atMost: 1 });
  const label = `all indexed: ${opened.last.toFixed(2)} s, --stats ${stats.toFixed(2)} s`;
  report(label, opened.last / stats, '×', target({ atMost: 1.5 }));
  await reportLongest('loading');

  for (const [query, rg] of searches) {
    // The timeline is drawn a little after the rows.
    await page.waitForTimeout(2000);
    const fill = () => page.getByRole('textbox', { name: 'Filter' }).fill(query);
    const wanted = `${counted(sumOf(rg.stdout))} of ${counted(ENTRIES)}`;
    const { first, last } = await until(page, fill, wanted);
    const times = `${last.toFixed(2)} s, rg ${rg.seconds.toFixed(2)} s`;
    report(`filter ${query}: ${times}`, last / rg.seconds, '×', target({ atMost: 2 }));
    report('  first hits', first * 1000, 'ms', target({ atMost: 200 }));
  }
  await reportLongest('filtering');
  const [, mib] =
    /([\d.]+) MiB/.exec(await status.getAttribute('title')) ??
    assert.fail('no index size is shown');
  report('index, with a filter that most entries pass', (mib * 2 ** 20) / ENTRIES, 'B/entry', {
    atMost: 32,
  });

  await decorateRows(page);
  await reportLongest('adding marks and columns');
  const { x, y, height } = await page.getByTestId('scrollbar').boundingBox();
  await page.mouse.move(x + 6, y + height - 10);
  await page.mouse.down();
  await page.mouse.move(x + 6, y + height / 3, { steps: 60 });
  await page.mouse.up();
  await page.mouse.move(x - 300, y + 100);
  for (let turn = 0; turn < 150; turn++) await page.mouse.wheel(0, 120);
  await reportLongest('scrolling');
  return opened.last;
}

export async function run() {
  for (const kind of ['iso', 'mixed']) {
    const files = logSet(kind, ENTRIES);
    const target = (limits) => (kind === 'iso' ? limits : {});
    const searches = Object.entries(FILTERS).map(([query, [pattern, ...flags]]) => [
      query,
      timeCommand(ripgrep(pattern, files, ...flags), { runs: 3 }),
    ]);
    const stats = timeCommand([...SYSDECK, 'logs', '--stats', ...files], { runs: 3 }).seconds;
    console.log(` ${kind}, ${ENTRIES / 1e6} million lines`);
    await withDisplay(async (env) => {
      const first = await withApp(env, ({ page }) =>
        measure(page, files, { stats, searches }, target),
      );
      fs.rmSync(path.join(env.SYSDECK_HOME, 'logs.json'));
      const { last } = await withApp(env, ({ page }) => open(page, files));
      const label = `opening them again: ${last.toFixed(2)} s, against the first time`;
      report(label, last / first, '×', target({ atMost: 0.1 }));
    });
  }
}
