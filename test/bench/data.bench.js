// 50 MB of generated records. `sysdeck jq` is timed against the system's jq on the same file, by
// the median of three runs. The panel's calls are timed once each through a real `sysdeck serve`
// and a real browser, from the drop or the typed filter until the rows are on the page; the longest
// pause between the page's frames meanwhile tells whether it stayed responsive.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import chromiumPackage from '@sparticuz/chromium';
import { chromium } from 'playwright-core';
import { withEngine } from './engine.js';
import { dataFolder, report, SYSDECK, timeCommand } from './measure.js';

const BYTES = 50e6;

const record = (id) => ({
  id,
  host: `host-${id % 997}`,
  load: (id % 1000) / 10,
  path: `/srv/data/${id.toString(36)}/index.html`,
  note: 'the quick brown fox jumps over the lazy dog',
});

const FORMATS = {
  jsonl: { row: (fields) => `${JSON.stringify(fields)}\n` },
  json: { head: '[null', row: (fields) => `,${JSON.stringify(fields)}`, tail: ']' },
  csv: { head: 'id,host,load,path,note\n', row: (fields) => `${Object.values(fields).join()}\n` },
  yaml: {
    row: (fields) =>
      `-\n${Object.entries(fields)
        .map(([key, value]) => `  ${key}: ${value}\n`)
        .join('')}`,
  },
};

function generate(extension) {
  const file = path.join(dataFolder('data'), `records.${extension}`);
  if (fs.existsSync(file)) return file;
  const { head = '', row, tail = '' } = FORMATS[extension];
  let text = head;
  for (let id = 0; text.length < BYTES; id++) text += row(record(id));
  fs.writeFileSync(file, text + tail);
  return file;
}

function commandLine() {
  const output = path.join(dataFolder('data'), 'out');
  const time = (argv) => timeCommand(argv, { runs: 3, output });
  report('sysdeck jq -n 1', time([...SYSDECK, 'jq', '-n', '1']).seconds, 's');
  for (const [extension, filter] of [
    ['jsonl', 'select(.load > 50) | {id, host}'],
    ['json', 'map(.load) | add'],
  ]) {
    const args = ['-c', filter, generate(extension)];
    const ours = time([...SYSDECK, 'jq', ...args]);
    report(`${extension}: time`, ours.seconds, 's');
    report(
      `${extension}: against the system's jq`,
      ours.seconds / time(['jq', ...args]).seconds,
      '×',
    );
    report(`${extension}: peak memory`, ours.mb, 'MB');
  }
  for (const extension of ['csv', 'yaml']) {
    const { seconds, mb } = timeCommand([...SYSDECK, 'jq', 'length', generate(extension)], {
      runs: 1,
    });
    report(`${extension}: time`, seconds, 's');
    report(`${extension}: peak memory`, mb, 'MB');
  }
}

async function timePanel(page) {
  async function step(label, act, shown) {
    const start = performance.now();
    await act();
    await shown.first().waitFor({ timeout: 300_000 });
    report(`panel: ${label}`, (performance.now() - start) / 1000, 's');
  }
  await page.evaluate(() => {
    window.longestPause = 0;
    const frame = (before) =>
      requestAnimationFrame((now) => {
        window.longestPause = Math.max(window.longestPause, now - before);
        frame(now);
      });
    frame(performance.now());
  });
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [generate('json')], dragOperationsMask: 1 };
  async function drop() {
    for (const type of ['dragEnter', 'dragOver', 'drop']) {
      await session.send('Input.dispatchDragEvent', { type, x: 500, y: 300, data });
    }
  }
  const tree = page.getByRole('tree', { name: 'Result tree' });
  const show = (name) => () => page.getByRole('radio', { name }).last().click();
  const filter = (text) => () => page.getByRole('textbox', { name: 'Filter' }).fill(text);
  const type = filter('map(select(.load > 50))');
  await step('open', drop, tree);
  await step('filter', type, tree.getByText('"id":501,'));
  await step('a simple filter', filter('.[7].host'), tree.getByText('"host-6"', { exact: true }));
  await step('filter, again', type, tree.getByText('"id":501,'));
  await step('table', show('Table'), page.getByRole('gridcell'));
  await step('text', show('Text'), page.getByLabel('Result text'));
  await step('chart', show('Chart'), page.getByRole('img', { name: 'Series' }));
  report('panel: longest pause of the page', await page.evaluate(() => window.longestPause), 'ms');
}

async function panel() {
  const env = { ...process.env, SYSDECK_HOME: dataFolder('home') };
  const browser = await chromium.launch({ executablePath: await chromiumPackage.executablePath() });
  const server = spawn(SYSDECK[0], [SYSDECK[1], 'serve'], { env });
  try {
    const [address] = await once(server.stdout, 'data');
    const page = await browser.newPage();
    await page.goto(String(address).trim());
    await page.getByRole('navigation').getByRole('button', { name: 'Data' }).click();
    await page.getByRole('heading', { name: 'Query data with jq' }).waitFor();
    await timePanel(page);
  } finally {
    server.kill();
    await browser.close();
  }
}

/** In the engine, without the pause after typing. The first filter comes as soon as the file is open. */
async function filters() {
  for (const [extension, simple] of [
    ['json', ['length', '.[1000].host', 'map(.load) | add']],
    ['jsonl', ['select(.id == 1000)', 'select(.host == "host-7") | .id']],
  ]) {
    await withEngine('data', async (call) => {
      const { input } = await call('open', { source: { path: generate(extension) }, read: {} });
      const time = async (filter) =>
        (await call('run', { id: input.id, query: { filter, args: [], slurp: false } })).result.ms;
      const first = await time(simple[0]);
      report(`${extension}: the first filter`, first / 1000, 's');
      for (const filter of simple) {
        report(`${extension}: then ${filter}`, (await time(filter)) / first, '× the first', {
          atMost: 0.2,
        });
      }
    });
  }
}

export async function run() {
  commandLine();
  await filters();
  await panel();
}
