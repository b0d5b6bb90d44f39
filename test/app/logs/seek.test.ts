// Seeking may leave out only what the plain reading would not have printed.
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { LogReader } from '../../../app/logs/entries/log-reader';
import { parseQuery } from '../../../app/logs/filter/parse';
import { Selector } from '../../../app/logs/filter/selector';
import { keptFolder, trimFolder } from '../../../app/logs/sink/kept/folder';
import { Cursor } from '../../../app/logs/sink/merge/cursor';
import { merge } from '../../../app/logs/sink/merge/merge';
import { seek } from '../../../app/logs/sink/seek/seek';
import { SourceSet } from '../../../app/logs/source/source-set';
import { scratch } from '../../support/files';

const ENTRIES = 3000;
const STEP = 4000;
const PADDING = 'x'.repeat(500);
const NEW_YEAR = Date.UTC(2023, 11, 31, 22);
/** In Berlin, 02:00 comes again at 01:00 UTC, which is near the end of these logs. */
const AUTUMN = Date.UTC(2023, 9, 28, 22);

const iso = (ms) => new Date(ms).toISOString();
const berlin = (ms) => iso(ms + (ms < Date.UTC(2023, 9, 29, 1) ? 2 : 1) * 3600_000).slice(0, 19);
const LAYOUTS = {
  iso: (ms, text, n) => `${iso(ms)} ${text}\n${n % 7 === 0 ? '\tat rare()\n' : ''}`,
  local: (ms, text) => `${berlin(ms)} ${text}\r\n`,
  yearless: (ms, text) =>
    `${new Date(ms).toUTCString().replace(/.*, (\d+) (\w+) \d+ (\S+).*/, '$2 $1 $3')} ${text}\n`,
  dateless: (ms, text) => `${iso(ms).slice(11, 23)} ${text}\n`,
  json: (ms, text, n) => `${JSON.stringify({ time: n % 3 === 1 ? undefined : iso(ms), text })}\n`,
};

function textOf({ layout, start, odd = [] }, from = 0, to = ENTRIES) {
  const lines = Array.from({ length: to - from }, (_, at) => {
    const n = from + at;
    const shift = odd.find(({ at, length }) => n >= at && n < at + length)?.by ?? 0;
    const text = `${n % 400 === 0 ? 'ERROR' : 'INFO'} #${n} ${PADDING}`;
    return LAYOUTS[layout](start + n * STEP + shift, text, n);
  });
  return (from === 0 && layout === 'iso' ? 'A title\n' : '') + lines.join('');
}

function logsOf(...given) {
  const { at, dir } = scratch(Object.fromEntries(given.map((log, n) => [n, textOf(log)])));
  vi.stubEnv('SYSDECK_HOME', path.join(dir, 'home'));
  const files = given.map((_, n) => at(String(n)));
  for (const file of files)
    fs.utimesSync(file, new Date(), new Date(given[0].start + 5 * 3600_000));
  return files;
}

afterEach(() => vi.unstubAllEnvs());

/** The entries that would be printed, and how many bytes were read as entries for it. */
async function printed(files, wanted, seeks, skew = 0) {
  const set = new SourceSet();
  await set.setAddresses(files.map((address) => ({ address })));
  await set.update();
  const options = { once: true, zone: 'Europe/Berlin' };
  const readers = set.all.map((source, n) => new LogReader(source, { ...options, skew: n * skew }));
  for (const reader of readers) await reader.poll(false).then(() => reader.prepare('end'));
  if (seeks) await seek(readers, wanted);
  let bytes = 0;
  const selector = new Selector(wanted, '', () => expect.unreachable());
  const counting = {
    select: (batch) => ((bytes += batch.starts[batch.count]), selector.select(batch)),
  };
  const cursors = readers.map((one) => new Cursor(one, counting, (e) => expect.unreachable(e)));
  const found = [];
  const take = (cursor) => {
    const { text, line, time } = cursor.entry;
    const place = wanted.numbered === false ? '' : `${line} ${time}`;
    found.push(`${cursors.indexOf(cursor)} ${place} ${text.replace(PADDING, '')}`);
  };
  await merge(cursors, { take, flush: async () => {} }, { until: 'end' });
  return { entries: found.slice(-(wanted.tail ?? Infinity)), bytes };
}

async function expectAgreement(files, wanted, skew = 0) {
  const sought = await printed(files, wanted, true, skew);
  expect(sought.entries).toEqual((await printed(files, wanted, false, skew)).entries);
  return sought;
}

const minuteAt = (start, n) => ({
  terms: [],
  since: (start + n * STEP) * 1000,
  until: (start + n * STEP + 60_000) * 1000,
});

const odd = fc.record({
  at: fc.nat(ENTRIES),
  length: fc.constantFrom(1, 1, 700),
  by: fc.constantFrom(-2000 * STEP, -3 * STEP, 500 * STEP, 4000 * STEP, 3e11),
});
const log = fc.record({
  layout: fc.constantFrom(...Object.keys(LAYOUTS)),
  odd: fc.array(odd, { maxLength: 2 }),
});

test('in any disorder, a span and the last entries are those of the plain reading', async () => {
  const given = fc.record({
    start: fc.constantFrom(NEW_YEAR, AUTUMN),
    logs: fc.array(log, { minLength: 1, maxLength: 2 }),
    at: fc.nat(ENTRIES),
    tail: fc.constantFrom(1, 10, 900),
    query: fc.constantFrom('', '', 'level:error', 'rare', 'absent'),
    numbered: fc.boolean(),
    skew: fc.constantFrom(0, -4e9),
  });
  await fc.assert(
    fc.asyncProperty(given, async ({ start, logs, at, tail, query, numbered, skew }) => {
      const files = logsOf(...logs.map((one) => ({ ...one, start })));
      const terms = parseQuery(query);
      const { since, until } = minuteAt(start, at);
      await expectAgreement(files, { terms, tail, numbered }, skew);
      await expectAgreement(files, { terms: [], since, until }, skew);
      await expectAgreement(files, numbered ? { terms, since } : { terms, until, tail }, skew);
    }),
    { numRuns: 25 },
  );
});

const ORDERLY = { layout: 'iso', start: NEW_YEAR };

test('a minute and the last entries read a small part of a file', async () => {
  const files = logsOf(ORDERLY);
  const minute = await expectAgreement(files, minuteAt(NEW_YEAR, 700));
  expect(minute.entries).toHaveLength(16);
  expect(minute.bytes).toBeLessThan(600_000);
  const last = await expectAgreement(files, { terms: [], tail: 3, numbered: false });
  expect(last.bytes).toBeLessThan(40_000);
});

const keptFile = () => path.join(keptFolder(), fs.readdirSync(keptFolder())[0]);

test('the map is used again, and extended when its file grows', async () => {
  const files = logsOf(ORDERLY);
  await expectAgreement(files, minuteAt(NEW_YEAR, 700));
  const first = fs.readFileSync(keptFile());
  await expectAgreement(files, minuteAt(NEW_YEAR, 1700));
  expect(fs.readFileSync(keptFile()).equals(first)).toBe(true);

  const late = [{ at: ENTRIES + 900, length: 1, by: -3200 * STEP }];
  fs.appendFileSync(files[0], textOf({ ...ORDERLY, odd: late }, ENTRIES, 2 * ENTRIES));
  expect((await expectAgreement(files, minuteAt(NEW_YEAR, 700))).entries).toHaveLength(17);
  const grown = fs.readFileSync(keptFile());
  expect(grown.length).toBeGreaterThan(first.length);
  expect(grown.subarray(256, first.length).equals(first.subarray(256))).toBe(true);
});

test.each([
  ['one stamp is changed and the file’s time set back', ENTRIES, 1],
  ['it is written anew, and longer', 2 * ENTRIES, 600],
])('the map is dropped when %s', async (_, entries, length) => {
  const [file] = logsOf(ORDERLY);
  const { mtime } = fs.statSync(file);
  await expectAgreement([file], minuteAt(NEW_YEAR, 100));
  const odd = [{ at: 2001, length, by: -1900 * STEP }];
  fs.writeFileSync(file, textOf({ ...ORDERLY, odd }, 0, entries));
  fs.utimesSync(file, mtime, mtime);
  const found = await expectAgreement([file], minuteAt(NEW_YEAR, 100));
  expect(found.entries.length).toBeGreaterThan(16);
});

test('a map that is cut or changed anywhere, or cannot be stored, does no harm', async () => {
  const files = logsOf(ORDERLY);
  const wanted = minuteAt(NEW_YEAR, 1200);
  const { entries } = await expectAgreement(files, wanted);
  const [file, sound] = [keptFile(), fs.readFileSync(keptFile())];
  await fc.assert(
    fc.asyncProperty(fc.nat(sound.length - 1), fc.nat(8), async (at, bit) => {
      const changed = sound.map((byte, place) => (place === at ? byte ^ (1 << bit) : byte));
      fs.writeFileSync(file, bit === 8 ? sound.subarray(0, at) : changed);
      expect((await printed(files, wanted, true)).entries).toEqual(entries);
      expect(fs.readFileSync(file).length).toBe(sound.length);
    }),
    { numRuns: 15 },
  );
  fs.rmSync(keptFolder(), { recursive: true });
  fs.writeFileSync(keptFolder(), '');
  expect((await expectAgreement(files, wanted)).bytes).toBeLessThan(600_000);
});

test('the indexes that were used longest ago make room', async () => {
  const { at, dir } = scratch({ 'log-index/old': 'a', 'log-index/b': 'bb', 'log-index/c': 'cc' });
  vi.stubEnv('SYSDECK_HOME', dir);
  for (const [name, hours] of Object.entries({ old: 100, b: 2, c: 1 }))
    fs.utimesSync(at(`log-index/${name}`), new Date(), new Date(Date.now() - hours * 3600_000));
  const limits = { bytes: 9, files: 9, unusedMs: 50 * 3600_000 };
  await trimFolder(limits);
  expect(fs.readdirSync(keptFolder())).toEqual(['b', 'c']);
  await trimFolder({ ...limits, bytes: 3 });
  expect(fs.readdirSync(keptFolder())).toEqual(['c']);
});
