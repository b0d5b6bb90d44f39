// ClickHouse as a back end of the query tree, held to the filter that files get.
import fs from 'node:fs';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { readingOf } from '../../../app/logs/entries/inspect';
import { EntryReader } from '../../../app/logs/entries/entry-reader';
import { parseZone } from '../../../app/logs/entries/time/zones';
import { backendFor, conditionOf } from '../../../app/logs/filter/clickhouse/backend';
import { parseQuery } from '../../../app/logs/filter/parse';
import { Selector } from '../../../app/logs/filter/selector';
import { countRows, rowsOf } from '../../../app/logs/sink/table/totals';
import { parseAddress } from '../../../app/logs/source/clickhouse/address';
import { Pager } from '../../../app/logs/source/clickhouse/pager';
import { literal } from '../../../app/logs/source/clickhouse/sql';
import { exactly } from '../../../app/logs/source/clickhouse/condition';
import { Table } from '../../../app/logs/source/clickhouse/table';
import { splitLines } from '../../../app/logs/unwrap/file-sample';
import { scratch } from '../../support/files';
import { onEachServer } from '../../support/fleet';
import { line } from '../../support/logs';

const RUNS = Number(process.env.RUNS ?? 80);
/** Each run is several queries, which a busy machine makes slow. */
const LONG = { timeout: 600_000 };
const START = Date.UTC(2024, 2, 5, 10) * 1000;

// prettier-ignore
const WORDS = [
  'pool', 'Pool', 'timeout', "it's", 'a\\b', 'a\\', '100%', '100x', 'a_b', 'axb', '"q"', '`t`', '{x:y}', '--', '?', ';',
  'École', 'école', 'straße', 'ΟΔΟΣ', 'οδος', 'İz', 'ошибка', 'ОШИБКА', '日本', '😀', 'a\u00a0b', 'a\tb', 'a\rb',
  '\x1b[31mred\x1b[0mder', 'redder',
];
// prettier-ignore
const VALUES = [
  '200', '500', '503', '0500', '500.0', '5e2', '-1', '0', '0.3', '0.30000000000000004', '1.5s', '1500ms', '900µs', '1m30s',
  '2m', '2M', '1.5KiB', '1536', '50%', '12x', '+5', '.5', '-', 'ann', 'Ann', 'Émile', 'émile', '2024-01-02', '9007199254740993',
];
const NAMES = ['status', 'took', 'size_kb', 'user', 'id', 'req.id', 'pid', 'path'];
// prettier-ignore
const ATOMS = [
  'pool', 'o', 'é', 'ш', 'K', '.', '\\d', '\\w', '\\W', '\\s', '\\S', '[a-f]', '[^ ]', '[%_\\\\]', '\\b', '\\B', '^', '$', '=', "'",
  '\\.', '😀', '(?=o)', '(?<!p)', '(o|0)', '(?<n>\\d)', '(o)\\1', '\\x41', '\\n', '{',
];

const one = (values) => fc.constantFrom(...values);
const words = fc.array(one(WORDS), { minLength: 1, maxLength: 3 }).map((list) => list.join(' '));
const pairs = fc.array(fc.tuple(one(NAMES), one(VALUES)), { maxLength: 3 });
const level = one(['DEBUG', 'INFO', 'WARN', 'ERROR']);
const written = (list) => list.map(([name, value]) => ` ${name}=${value}`).join('');

const plain = fc
  .tuple(level, words, pairs, fc.option(pairs, { freq: 2 }))
  .map(
    ([severity, text, own, more]) =>
      `${severity} ${text}${written(own)}${more ? `\n  then${written(more)}` : ''}`,
  );
const json = fc.tuple(level, words, one(VALUES), one(VALUES), pairs);

function makeLogs() {
  const iso = (second) => line(second, '').trim();
  return {
    'api.log': fc
      .sample(plain, 300)
      .map((text, at) => line(at >> 1, text))
      .join(''),
    'web/db.jsonl': fc
      .sample(json, 150)
      .map(([severity, msg, a, b, own], at) => {
        const more = Object.fromEntries(own.filter(([name]) => name !== 'req.id'));
        return `${JSON.stringify({ time: iso(at), level: severity, msg, req: { id: a }, res: { id: b }, ...more })}\n`;
      })
      .join(''),
  };
}

const quote = (text) => `"${text.replace(/["\\]/g, '\\$&')}"`;
const regex = fc
  .tuple(
    fc.array(fc.tuple(one(ATOMS), one(['', '', '', '*', '+', '?', '{2}', '{1,2}?', '|'])), {
      minLength: 1,
      maxLength: 3,
    }),
    one(['', 'i', 's']),
  )
  .map(([parts, flags]) => `/${parts.flat().join('')}/${flags}`);
const leaves = (own) =>
  fc.oneof(
    one(WORDS).map(quote),
    regex,
    fc
      .tuple(one(NAMES), one(['=', '!=', '>', '>=', '<', '<=']), one(VALUES))
      .map((parts) => parts.join('')),
    one(['level:>=warn', 'level:debug,info', 'level:none', ...own]),
  );
function selections(own) {
  const term = fc.tuple(one(['', '', '-']), leaves(own)).map((parts) => parts.join(''));
  const query = fc.oneof(
    { weight: 4, arbitrary: term },
    fc.tuple(term, term).map((terms) => terms.join(' ')),
    fc
      .tuple(one(['', '-']), term, term, term)
      .map(([sign, a, b, c]) => `${sign}( ${a} OR ${b} ) ${c}`),
  );
  const time = fc.option(
    fc.integer({ min: 0, max: 150 }).map((second) => START + second * 1e6),
    { nil: undefined, freq: 2 },
  );
  return fc.record({ query: query.filter(isQuery), since: time });
}

function isQuery(query) {
  try {
    return parseQuery(query).length > 0;
  } catch {
    return false;
  }
}

function fail() {
  throw new Error('a regex ran away');
}

/** The entries of a file that pass, each as `name:line`. */
function passingIn(file, selection) {
  const bytes = fs.readFileSync(file);
  const reading = readingOf({ lines: splitLines(bytes), modified: START }, { zone: 'UTC' });
  const reader = new EntryReader(reading, parseZone('UTC'));
  const selector = new Selector(selection, file, fail);
  const passing = [];
  for (const batches of [reader.push(bytes), reader.flush()])
    for (const batch of batches)
      selector
        .select(batch)
        .forEach((flag, at) => flag && passing.push(`${file}:${batch.lines[at]}`));
  return passing;
}

async function open(address) {
  const table = await Table.open(parseAddress(address), backendFor({ terms: [] }, fail).levelSql);
  onTestFinished(() => table.close());
  return table;
}

async function recordsIn(table, condition) {
  const records = [];
  for await (const rows of rowsOf(table, condition))
    records.push(...rows.map(({ record }) => record));
  return records;
}

onEachServer((fleet) => {
  test('a shipped table gives the entries that its files give', LONG, async () => {
    const logs = makeLogs();
    const { at } = scratch(logs);
    const files = Object.keys(logs).map(at);
    const table = await open((await fleet.shipped(...files)).address);
    const own = [
      'source:api',
      'source:web',
      'source:web/,API',
      'pattern:"pool"',
      'pattern:"* status=*"',
    ];
    let [some, onServer] = [0, 0];
    await fc.assert(
      fc.asyncProperty(selections(own), async ({ query, since }) => {
        const selection = { terms: parseQuery(query), since };
        const expected = files.flatMap((file) => passingIn(file, selection)).sort();
        const condition = conditionOf(table, selection, fail);
        const records = await recordsIn(table, condition);
        expect(records.map(({ source, line }) => `${source}:${line}`).sort()).toEqual(expected);
        expect(await countRows(table, condition)).toBe(expected.length);
        some += Number(expected.length > 0 && expected.length < 450);
        onServer += Number(
          (await table.totals(['count()'], condition.sure))[0] === expected.length,
        );
      }),
      { numRuns: RUNS, endOnFailure: true },
    );
    expect(some).toBeGreaterThan(RUNS / 2);
    expect(onServer).toBeGreaterThan(RUNS / 2);
  });

  test('a table that something else filled does too', LONG, async () => {
    const texts = fc.sample(plain, 300);
    const entries = texts.map((text, at) => line(at >> 1, text));
    const file = scratch({ 'api.log': entries.join('') }).at('api.log');
    const rows = entries.map((entry, at) => {
      const severity = literal(texts[at].split(' ')[0]);
      return `(${START / 1e6 + (at >> 1)}, ${severity}, ${literal(entry.slice(0, -1))})`;
    });
    await fleet.sql(
      'CREATE TABLE default.other (at DateTime, sev String, raw String) ENGINE = MergeTree() ORDER BY at',
    );
    await fleet.sql(`INSERT INTO default.other VALUES ${rows.join()}`);
    const table = await open(fleet.address('default.other?time=at&level=sev&text=raw'));
    const lineOf = new Map();
    entries.reduce(
      (number, entry) => (
        lineOf.set(`${file}:${number}`, entry),
        number + entry.split('\n').length - 1
      ),
      1,
    );
    await fc.assert(
      fc.asyncProperty(selections([]), async ({ query, since }) => {
        const selection = { terms: parseQuery(query), since };
        const expected = passingIn(file, selection).map((place) => lineOf.get(place));
        const records = await recordsIn(table, conditionOf(table, selection, fail));
        expect(records.map(({ text }) => `${text}\n`).sort()).toEqual(expected.sort());
      }),
      { numRuns: RUNS / 2, endOnFailure: true },
    );
  });

  test('pages by key lose no row, also of many that are alike', async () => {
    const seconds = [
      5,
      ...Array(23).fill(1_700_000_000),
      1_700_000_001,
      1_700_000_001,
      1_900_000_000,
    ];
    await fleet.sql(
      'CREATE TABLE default.alike (time DateTime, message String) ENGINE = MergeTree() ORDER BY time',
    );
    await fleet.sql(
      `INSERT INTO default.alike VALUES ${seconds.map((second, at) => `(${second}, 'm${at % 2}')`).join()}`,
    );
    const table = await open(fleet.address('default.alike'));
    const extent = await table.extent('1');
    const expected = seconds.map((second, at) => `${second} m${at % 2}`).sort();
    for (const backwards of [false, true]) {
      const pager = new Pager(table, exactly('1'), extent, { backwards });
      const rows = [];
      while (!pager.done) rows.push(...(await pager.next({}, 5)));
      expect(rows.map(({ time }) => time / 1e6)).toEqual(
        backwards ? seconds.toReversed() : seconds,
      );
      expect(rows.map(({ time, record }) => `${time / 1e6} ${record.text}`).sort()).toEqual(
        expected,
      );
    }
  });
});
