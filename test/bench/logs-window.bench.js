// The Logs panel on real Electron, with 20 million lines dropped on it. Long tasks are those that
// the page's own PerformanceObserver reports, which starts at 50 ms.
import assert from 'node:assert/strict';
import { withApp, withDisplay } from './electron.js';
import { logSet } from './logs-data.js';
import { report } from './measure.js';

const LINES = 20_000_000;
const FILTERS = ['/timeout.*retry/', 'level:>=warn', '-journal'];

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
  window.addEventListener('drop', () => (seen.dropped = performance.now()), true);
  new MutationObserver(() => {
    if (document.querySelector('[role=option]')) seen.firstRows ??= performance.now();
  }).observe(document.body, { childList: true, subtree: true });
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

async function measure(page, files) {
  const status = page.locator('footer [role=status]');
  /** Waits until the status bar matches and shows no progress. Gives the seconds that `start` took to get there. */
  async function until(start, pattern) {
    const began = performance.now();
    await start();
    await page.waitForFunction(
      (source) =>
        new RegExp(source).test(document.querySelector('footer')?.textContent) &&
        !document.querySelector('footer [role=progressbar]'),
      pattern.source,
      { timeout: 300_000, polling: 50 },
    );
    return (performance.now() - began) / 1000;
  }
  const reportLongest = async (during) => {
    const longest = await page.evaluate(() => [window.seen.longest, (window.seen.longest = 0)][0]);
    report(`longest task while ${during} (0: under 50)`, longest, 'ms', { atMost: 100 });
  };

  await page.getByText('Drop logs here').waitFor();
  // About the least time in which a person could drag files to a new window.
  await page.waitForTimeout(1500);
  await page.evaluate(watchPage);
  report('all indexed', await until(() => drop(page, files), /^20,000,000 entries/), 's');
  report(
    'first rows after the drop',
    await page.evaluate(() => window.seen.firstRows - window.seen.dropped),
    'ms',
    { atMost: 1000 },
  );
  await reportLongest('loading');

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

  for (const query of FILTERS) {
    const before = await status.textContent();
    const fill = async () => {
      await page.getByRole('textbox', { name: 'Filter' }).fill(query);
      await page.waitForFunction(
        (old) => !document.querySelector('footer').textContent.startsWith(old),
        before,
      );
    };
    report(`filter ${query}`, await until(fill, /^[1-9][\d,]* of 20,000,000/), 's');
  }
  await reportLongest('filtering');
  const [, mib] =
    /([\d.]+) MiB/.exec(await status.getAttribute('title')) ??
    assert.fail('no index size is shown');
  report('index, with a filter that most entries pass', (mib * 2 ** 20) / LINES, 'B/entry', {
    atMost: 32,
  });
}

export async function run() {
  for (const kind of ['iso', 'mixed']) {
    const files = logSet(kind, LINES);
    console.log(` ${kind}, 20 million lines`);
    await withDisplay((env) => withApp(env, ({ page }) => measure(page, files)));
  }
}
