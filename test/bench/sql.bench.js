// `sysdeck sql` on a generated CSV of 1 GB, clean and as a spreadsheet saves it, each once. The
// answers must agree. Then the same file in the window's engine.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { withEngine } from './engine.js';
import { dataFolder, report, SYSDECK, timeCommand } from './measure.js';

const ROWS = 10_000_000;
const QUERY = 'SELECT host, count(*) AS n, max(load) AS load FROM t GROUP BY 1 ORDER BY 1 LIMIT 5';

const STYLES = {
  clean: { head: '', delimiter: ',', point: '.', end: '\n', encoding: 'utf8' },
  titled: { head: 'Requests\r\n\r\n', delimiter: ';', point: ',', end: '\r\n', encoding: 'utf8' },
  'code page': { head: '', delimiter: ',', point: '.', end: '\n', encoding: 'latin1' },
};

function generate(style) {
  const file = path.join(dataFolder(`sql/${style}`), 't.csv');
  if (fs.existsSync(file)) return file;
  const { head, delimiter, point, end, encoding } = STYLES[style];
  const fd = fs.openSync(`${file}.part`, 'w');
  const write = (text) => fs.writeSync(fd, text, null, encoding);
  write(head + ['id', 'time', 'host', 'load', 'path', 'note'].join(delimiter) + end);
  for (let from = 0; from < ROWS; from += 1000) {
    const time = new Date(Date.UTC(2024, 0) + from * 1000).toISOString().slice(0, 19);
    let text = '';
    for (let id = from; id < from + 1000; id++) {
      const note = id % 10 ? 'served from the cache at the café' : '"slow, and then; ""retried"""';
      const load = `${id % 97}${point}${id % 10}`;
      const cells = [id, time, `host-${id % 997}`, load, `/srv/data/${id.toString(36)}/index.html`];
      text += cells.join(delimiter) + delimiter + note + end;
    }
    write(text);
  }
  fs.closeSync(fd);
  fs.renameSync(`${file}.part`, file);
  return file;
}

export async function run() {
  report('sysdeck sql "SELECT 1"', timeCommand([...SYSDECK, 'sql', 'SELECT 1']).seconds, 's');
  const answers = Object.keys(STYLES).map((style) => {
    const { seconds, mb, stdout } = timeCommand([...SYSDECK, 'sql', QUERY, generate(style)], {
      runs: 1,
    });
    report(`1 GB of CSV, ${style}: time`, seconds, 's');
    report(`1 GB of CSV, ${style}: peak memory`, mb, 'MB');
    return stdout;
  });
  assert.equal(new Set(answers).size, 1);

  await withEngine('data', async (call) => {
    const start = performance.now();
    const { id } = await call('sqlOpen', { sources: [{ path: generate('clean') }], read: {} });
    report('the window: reading it', (performance.now() - start) / 1000, 's');
    report('the window: a query', (await call('sqlRun', { id, sql: QUERY })).result.ms, 'ms');
  });
}
