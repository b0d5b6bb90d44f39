// Distinct addresses in a million lines of an access log, from a cold start, beside lnav.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { withEngine } from './engine.js';
import { dataFolder, report, SYSDECK, timeInTurns } from './measure.js';

const LINES = 1_000_000;
const DISTINCT = 'SELECT count(DISTINCT ip) AS n FROM logs';
const AGENTS = [
  'Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0',
  'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0 Safari/537.36',
  'curl/8.5.0',
];

function generate() {
  const file = path.join(dataFolder('logs-sql'), 'access.log');
  if (fs.existsSync(file)) return file;
  let state = 1;
  const n = (bound) => (state = (state * 48271) % 2147483647) % bound;
  const lines = Array.from({ length: LINES }, (_, index) => {
    const clock = new Date(index * 80).toISOString().slice(11, 19);
    const target = [`/api/orders/${n(99999)}`, `/search?q=w${n(999)}&page=${n(9)}`, '/'][n(3)];
    const request = `"${n(9) ? 'GET' : 'POST'} ${target} HTTP/1.1" ${n(20) ? 200 : [404, 503][n(2)]} ${n(50000)}`;
    const referer = n(2) ? '-' : `https://example.org/page/${n(999)}`;
    return `10.${n(4)}.${n(200)}.${n(250)} - - [05/Mar/2024:${clock} +0000] ${request} "${referer}" "${AGENTS[n(3)]}"\n`;
  });
  fs.writeFileSync(file, lines.join(''));
  return file;
}

export async function run() {
  const file = generate();
  const [ours, lnav] = timeInTurns(
    [
      [...SYSDECK, 'logs', '--sql', DISTINCT, file],
      ['lnav', '-n', '-c', ';SELECT count(DISTINCT c_ip) AS n FROM access_log', file],
    ],
    { runs: 3, env: { HOME: dataFolder('home') } },
  );
  const answer = ({ stdout }) => /\d+/.exec(stdout)[0];
  assert.equal(answer(ours), answer(lnav));
  report('distinct addresses: time', ours.seconds, 's');
  report('distinct addresses: peak memory', ours.mb, 'MB');
  report('distinct addresses: faster than lnav', lnav.seconds / ours.seconds, '×', { atLeast: 8 });

  await withEngine('logs', async (call) => {
    const start = performance.now();
    await call('open', { inputs: [{ kind: 'path', path: file }] });
    const { id } = await call('sqlOpen', { zone: 'UTC' });
    report('the window: the table, with every column', (performance.now() - start) / 1000, 's');
    report('the window: a query', (await call('sqlRun', { id, sql: DISTINCT })).result.ms, 'ms');
  });
}
