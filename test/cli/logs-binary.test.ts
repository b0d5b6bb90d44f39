import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseQuery } from '../../app/logs/filter/parse';
import { LogSet } from '../../app/logs/sink/follow/log-set';
import { eventsIn } from '../../app/logs/source/binary/evtx';
import { sysdeck } from '../support/cli';
import { evtxOf } from '../support/evtx';
import { hasShared, lacks, scratch, SHARED } from '../support/files';
import { entryOf } from '../support/log-kinds';
import { lacksJournal, makeJournal, onlyPrograms, watching } from '../support/log-sources';
import { jsonLines, openLogs } from '../support/logs';
import { messagesIn } from '../support/rotations';

const events = (count) =>
  Array.from({ length: count }, (_, n) => ({
    ...entryOf(n, n % 2 ? 'error' : 'info', ''),
    message: `m${n}`,
  }));
const entriesOf = async (...args) => jsonLines((await sysdeck(['logs', '--json', ...args])).stdout);

/** Runs a rule from its kept position until it has alerted so often. */
async function alertsOf(file, kept, count, meanwhile = () => {}) {
  const rule = new LogSet({
    patterns: [file],
    terms: parseQuery('level:error'),
    positions: kept.positions,
  });
  const texts = [];
  for (let turn = await rule.start(), first = true; ; turn = await rule.next(), first = false) {
    texts.push(...turn.matches.map(({ text }) => `${text}\n`));
    kept.positions = turn.positions ?? kept.positions;
    if (first) meanwhile();
    if (texts.length >= count) break;
  }
  await rule.close();
  return messagesIn(texts.join(''));
}

describe('evtx', () => {
  test.skipIf(!hasShared || lacks('evtxexport'))(
    'a real file has the events and values that evtxexport finds',
    async () => {
      const packed = path.join(SHARED, 'logs/binary/kernel-pnp.evtx.xz');
      const { at } = scratch({ evtx: execFileSync('xz', ['-dc', packed], { maxBuffer: 2 ** 24 }) });
      fs.writeFileSync(at('xml'), execFileSync('evtxexport', ['-f', 'xml', at('evtx')]));
      // evtxexport pads hexadecimal numbers.
      const essence = (entries) =>
        entries.map(({ time, level, fields }) => [
          time,
          level,
          JSON.stringify(fields).replace(/0x0+(?=[\da-f])/g, '0x'),
        ]);
      const own = await entriesOf(at('evtx'));
      expect(essence(own)).toEqual(essence(await entriesOf(at('xml'))));
      expect(essence(await entriesOf(packed))).toEqual(essence(own));
      expect(
        ['error', 'warn', 'info'].map((name) => own.filter(({ level }) => level === name).length),
      ).toEqual([1, 2, 224]);
      expect(
        await entriesOf('--query', 'EventID=403 provider=Microsoft-Windows-Kernel-PnP', at('evtx')),
      ).toEqual(own.filter(({ text }) => text.includes('[403]')));
    },
  );

  test.skipIf(lacks('evtxexport'))("the tests' own files are read by evtxexport", () => {
    const file = scratch({ log: evtxOf(events(5), { perChunk: 2 }) }).at('log');
    expect(messagesIn(execFileSync('evtxexport', ['-f', 'xml', file], { encoding: 'utf8' }))).toBe(
      'm0 m1 m2 m3 m4',
    );
  });

  test('a log that has wrapped round is read in order: as a file, packed, piped and in the window', async () => {
    const bytes = evtxOf(events(5), { perChunk: 2, wrapped: true });
    const { at } = scratch({ log: bytes, packed: zlib.gzipSync(bytes) });
    for (const [args, input] of [[[at('log')]], [[at('packed')]], [[], bytes]])
      expect(messagesIn((await sysdeck(['logs', ...args], { input })).stdout)).toBe(
        'm0 m1 m2 m3 m4',
      );
    expect(
      (await entriesOf('--query', 'status>=500', at('log'))).map(({ level, line }) => [
        level,
        line,
      ]),
    ).toEqual([
      ['error', 2],
      ['error', 4],
    ]);
    expect((await (await openLogs([at('log'), at('packed')])).messages()).at(-1)).toBe(
      'Shop[7]: status=200 m4',
    );
  });

  test('it is followed as it is changed in place and cleared', async () => {
    const file = scratch({ log: evtxOf(events(2)) }).at('log');
    const following = watching(['logs', '-F', file]);
    await following.sees('m0 m1');
    fs.writeFileSync(file, evtxOf(events(4)), { flag: 'r+' });
    await following.sees('m0 m1 m2 m3');
    fs.writeFileSync(file, evtxOf(events(1)), { flag: 'r+' });
    await following.sees('m0 m1 m2 m3 m0');
  });

  test('a rule alerts on new events only, also on those written while it did not run', async () => {
    const [file, kept] = [scratch({ log: evtxOf(events(2)) }).at('log'), {}];
    const grow = (count) =>
      fs.writeFileSync(file, evtxOf(events(count), { perChunk: 3 }), { flag: 'r+' });
    expect(await alertsOf(file, kept, 1, () => grow(4))).toBe('m3');
    grow(8);
    expect(await alertsOf(file, kept, 2)).toBe('m5 m7');
  });

  test('one that is cut short gives its whole events, and is named', async () => {
    const bytes = evtxOf(events(4), { perChunk: 2 });
    const { dir } = scratch({ log: bytes.subarray(0, 4096 + 65_536 + 600) });
    const { status, stdout, stderr } = await sysdeck(['logs', 'log'], { cwd: dir });
    expect([status, messagesIn(stdout), stderr]).toEqual([
      1,
      'm0 m1',
      'sysdeck: log: it is cut short or damaged; the events that are whole were read\n',
    ]);
  });

  test('with any bytes of its events changed, each is read or the damage is told', () => {
    const whole = evtxOf(events(6)).subarray(4096);
    const changes = fc.array(
      fc.tuple(fc.integer({ min: 512, max: whole.readUInt32LE(48) - 1 }), fc.nat(255)),
      { maxLength: 8 },
    );
    fc.assert(
      fc.property(changes, (changed) => {
        const chunk = Buffer.from(whole);
        for (const [at, byte] of changed) chunk[at] = byte;
        const { records, damaged } = eventsIn(chunk, -1);
        expect(records.length === 6 || damaged).toBe(true);
      }),
      { numRuns: 2000 },
    );
  });
});

describe.skipIf(lacksJournal())('a journal file', () => {
  const entry = (second, priority) => ({
    second,
    PRIORITY: String(priority),
    MESSAGE: `m${second}`,
    _SYSTEMD_UNIT: 'cart.service',
  });

  test('has priorities and fields, also when packed or named like a glob', async () => {
    const journal = makeJournal();
    journal.add(entry(1, 6), entry(2, 3));
    const bytes = fs.readFileSync(journal.file);
    const { at } = scratch({ 'a[1]*.journal': bytes, packed: zlib.gzipSync(bytes) });
    for (const name of ['a[1]*.journal', 'packed'])
      expect((await entriesOf(at(name))).map(({ level, fields }) => [level, fields.unit])).toEqual([
        ['info', 'cart.service'],
        ['error', 'cart.service'],
      ]);
  });

  test('is followed, and a rule goes on in it after a restart', async () => {
    const [journal, kept] = [makeJournal(), {}];
    journal.add(entry(1, 3));
    const following = watching(['logs', '-F', journal.file]);
    await following.sees('m1');
    expect(await alertsOf(journal.file, kept, 1, () => journal.add(entry(2, 3)))).toBe('m2');
    journal.add(entry(3, 6), entry(4, 3));
    expect(await alertsOf(journal.file, kept, 1)).toBe('m4');
    await following.sees('m1 m2 m3 m4');
  });

  test('says what is wrong where journalctl is missing or the file is cut', async () => {
    const journal = makeJournal();
    journal.add(entry(1, 6));
    const missing = await sysdeck(['logs', journal.file], { env: onlyPrograms({}) });
    expect(missing).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('journalctl, which is not installed'),
    });
    fs.truncateSync(journal.file, 3000);
    expect(await sysdeck(['logs', journal.file])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('journalctl cannot read it'),
    });
  });
});

test('any other binary file is refused by name', async () => {
  const random = Buffer.from(
    fc.sample(fc.uint8Array({ minLength: 4000, maxLength: 4000 }), {
      numRuns: 1,
      unbiased: true,
    })[0],
  );
  const files = {
    pdf: '%PDF-1.7\n1 0 obj\n<< /Type /Catalog >>\nendobj\n',
    sqlite: `SQLite format 3\0${'CREATE TABLE logs (a, b)\n'.repeat(40)}`,
    random,
    marked: Buffer.concat([Buffer.of(0xff, 0xfe), random]),
    // Small numbers leave NULs as UTF-16 does.
    numbers: Buffer.from(Uint32Array.from({ length: 2000 }, (_, n) => 40 + (n % 80)).buffer),
    packed: zlib.gzipSync(random),
  };
  const { status, stdout, stderr } = await sysdeck(['logs', ...Object.keys(files)], {
    cwd: scratch(files).dir,
  });
  expect([status, stdout, stderr]).toEqual([
    1,
    '',
    Object.keys(files)
      .map((name) => `sysdeck: ${name}: not a text file\n`)
      .join(''),
  ]);
});
