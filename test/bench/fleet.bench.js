// log-ship and a table's queries, on two shards of the installed ClickHouse. ENTRIES sets the size, in 800,000s.
// Shipping runs once. A query is timed as the panel asks it, in turns with the same question in SQL
// written by hand and sent over HTTP; each figure is the median of five.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startShards } from '../support/clickhouse.js';
import { withEngine } from './engine.js';
import { logSet } from './logs-data.js';
import { dataFolder, median, report, SYSDECK, timeCommand } from './measure.js';

const ENTRIES = Number(process.env.ENTRIES ?? 20_000_000);
const TABLE = 'logs.entries';
const RUNS = 5;
const PAGE = 100;

async function seconds(work) {
  const start = performance.now();
  const result = await work();
  return { result, seconds: (performance.now() - start) / 1000 };
}

/** The seconds in which clickhouse-client inserts the rows of logs.tenth, from tab-separated text. */
function timeClient(fleet) {
  const rows = path.join(dataFolder('.'), `fleet-${process.pid}.tsv`);
  const client = ['clickhouse-client', '--host=127.0.0.1', `--port=${fleet.tcpPort}`];
  timeCommand([...SYSDECK, 'log-ship', ...fleet.create, fleet.address('logs.reference')], {
    runs: 1,
  });
  timeCommand([...client, '--query=SELECT * FROM logs.tenth'], { runs: 1, output: rows });
  const insert = [
    ...client,
    '--insert_distributed_sync=1',
    '--query=INSERT INTO logs.reference FORMAT TSV',
  ];
  try {
    return timeCommand(['sh', '-c', 'exec "$@" < "$0"', rows, ...insert], { runs: 1 }).seconds;
  } finally {
    fs.rmSync(rows);
  }
}

function measureShipping(fleet) {
  const ship = (table, entries) =>
    timeCommand(
      [...SYSDECK, 'log-ship', ...fleet.create, fleet.address(table), ...logSet('iso', entries)],
      { runs: 1 },
    );
  const [small, whole] = [ship('logs.tenth', ENTRIES / 10), ship(TABLE, ENTRIES)];
  const [rate, slower] = [ENTRIES / whole.seconds, small.seconds / timeClient(fleet)];
  // Either target will do.
  report('log-ship', rate, 'entries/s', slower > 2 ? { atLeast: 100_000 } : {});
  report(
    '  a tenth of them, beside clickhouse-client',
    slower,
    '×',
    rate < 100_000 ? { atMost: 2 } : {},
  );
  report('  memory', whole.mb, 'MB');
  report('  beside that for a tenth of the entries', whole.mb / small.mb, '×', { atMost: 1.5 });
}

function measureCommand(fleet) {
  const count = (table) =>
    timeCommand([...SYSDECK, 'logs', '--count', '--query', 'timeout retry', fleet.address(table)]);
  const [small, whole] = [count('logs.tenth'), count(TABLE)];
  report('logs --count --query, the whole command', whole.seconds, 's');
  report('  memory', whole.mb, 'MB');
  report('  beside that for a tenth of the entries', whole.mb / small.mb, '×', { atMost: 1.2 });
}

async function measurePanel(fleet, call) {
  async function show(query) {
    await call('update', { query });
    // With no field in the filter, this only waits for the count.
    await call('unknownFields');
    return (await call('state')).shown;
  }
  async function compare(label, { before, own, sql, agree }) {
    const turns = [];
    for (let run = 0; run < RUNS; run++) {
      await before?.();
      const turn = [await seconds(own), await seconds(() => fleet.sql(sql))];
      agree(turn[0].result, turn[1].result.split('\n'));
      turns.push(turn);
    }
    const [mine, byHand] = [0, 1].map((at) => median(turns.map((turn) => turn[at].seconds)));
    report(label, mine, 's');
    report('  beside the SQL by hand', mine / byHand, '×', { atMost: 1.5 });
  }

  await call('open', { inputs: [{ kind: 'path', path: fleet.address(TABLE) }] });
  assert.equal(await show(''), ENTRIES);
  const has = (word) => `position(lower(text), '${word}') > 0`;
  const where = `${has('timeout')} AND ${has('retry')}`;
  await compare('count of a filter, in the panel', {
    before: () => show(''),
    own: () => show('timeout retry'),
    sql: `SELECT count() FROM ${TABLE} WHERE ${where}`,
    agree: (count, [line]) => assert.equal(count, Number(line)),
  });
  const timeline = () => call('histogram', { bars: 200, by: 'level' });
  const { step } = await timeline();
  await compare('its timeline', {
    own: timeline,
    sql: `SELECT count() FROM ${TABLE} WHERE ${where} GROUP BY intDiv(micros, ${step}), level`,
    agree: ({ series }, lines) =>
      assert.deepEqual(
        series.flatMap(({ counts }) => counts.filter(Boolean)).sort(),
        lines.map(Number).sort(),
      ),
  });
  await compare('its first page', {
    own: () =>
      call('rows', { anchor: { kind: 'row', index: 0 }, before: 0, after: PAGE, find: '' }),
    sql: `SELECT micros, level, source, line, text FROM ${TABLE} WHERE ${where} ORDER BY micros LIMIT ${PAGE}`,
    agree: ({ rows }, lines) =>
      assert.deepEqual(
        rows.map(({ time }) => time),
        lines.map((line) => parseInt(line)),
      ),
  });
}

export async function run() {
  const fleet = await startShards();
  try {
    measureShipping(fleet);
    // Merges would otherwise take a core from some of the queries.
    const merges = () =>
      Promise.all(fleet.shards.map((shard) => shard.sql('SELECT count() FROM system.merges')));
    for (const shard of fleet.shards) await shard.sql('SYSTEM STOP MERGES');
    while ((await merges()).some((count) => count !== '0')) await sleep(500);
    const sizes = await Promise.all(
      fleet.shards.map((shard) =>
        shard.sql(
          "SELECT sum(bytes_on_disk) FROM system.parts WHERE active AND table = 'entries_local'",
        ),
      ),
    );
    report(
      'on disk, for each entry',
      sizes.reduce((sum, size) => sum + Number(size), 0) / ENTRIES,
      'bytes',
    );
    measureCommand(fleet);
    await withEngine('logs', (call) => measurePanel(fleet, call));
  } finally {
    await fleet.dispose();
  }
}
