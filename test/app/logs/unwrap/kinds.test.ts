// What holds for every kind of log that is not plain lines.
import fs from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { parseQuery } from '../../../../app/logs/filter/parse';
import { LogSet } from '../../../../app/logs/sink/follow/log-set';
import { detectTextFormat } from '../../../../app/logs/unwrap/line-decoder';
import { Unwrapper, wrappingOf } from '../../../../app/logs/unwrap/unwrapper';
import { Failure } from '../../../../app/platform/errors';
import { scratch } from '../../../support/files';
import { entryOf, KINDS, written } from '../../../support/log-kinds';
import { readText } from '../../../support/log-reading';

const WORDS = ['cart', 'größe', '"a,b"', '{x}', '[1]', '<b>&', 'C:\\new\\', ';', '日本'];
const SAVED = {
  clean: (text) => Buffer.from(text),
  crlf: (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
  utf16: (text) => iconv.encode(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf-16le'),
};

const entries = fc
  .array(
    fc.tuple(
      fc.constantFrom('info', 'warn', 'error'),
      fc.array(fc.constantFrom(...WORDS), { maxLength: 3 }),
    ),
    { minLength: 6, maxLength: 14 },
  )
  .map((all) => all.map(([level, words], n) => entryOf(n, level, words.join(' '))));
const saved = fc.constantFrom(...Object.values(SAVED));
const numberOf = (text) => Number(/#(\d+)/.exec(text)?.[1]);

/** The records of some bytes that come in pieces, and the name of their format. */
async function unwrapped(bytes, cuts = []) {
  const text = await detectTextFormat(bytes);
  const content = bytes.subarray(text.bom);
  const unwrapper = await Unwrapper.for(await wrappingOf(text, content), { resumed: false });
  const ends = [
    0,
    ...cuts.map((cut) => cut % content.length).sort((a, b) => a - b),
    content.length,
  ];
  const records = ends
    .slice(1)
    .flatMap((end, at) => unwrapper.push(content.subarray(ends[at], end)));
  return { format: unwrapper.format, records: [...records, ...unwrapper.flush(true)] };
}

describe.each(Object.entries(KINDS))('%s', (id, kind) => {
  test('each record is an entry with its time, level and fields, however it was saved or ordered', async () => {
    await fc.assert(
      fc.asyncProperty(entries, saved, fc.boolean(), async (given, save, newestFirst) => {
        const read = await readText(
          save(written(kind, newestFirst ? [...given].reverse() : given)),
        );
        expect(read.notices).toEqual([]);
        const statusIn = (fields) =>
          Number(
            fields.status ??
              fields.STATUS ??
              fields.Status ??
              fields['http.status'] ??
              fields['httpRequest.status'],
          );
        expect(
          read.entries.map(({ time, level, text, fields }) => [
            time,
            level,
            numberOf(text),
            statusIn(fields),
          ]),
        ).toEqual(
          given.map(({ time, level, status }, n) => [
            time,
            kind.levels === false ? 'none' : level,
            n,
            status,
          ]),
        );
      }),
      { numRuns: 8 },
    );
  });

  test('where its bytes are cut into chunks changes nothing', async () => {
    await fc.assert(
      fc.asyncProperty(
        entries,
        saved,
        fc.array(fc.nat(), { minLength: 20, maxLength: 60 }),
        async (given, save, cuts) => {
          const bytes = save(written(kind, given));
          const whole = await unwrapped(bytes);
          expect(whole.format).toBe(kind.name);
          expect(await unwrapped(bytes, cuts)).toEqual(whole);
        },
      ),
      { numRuns: 15 },
    );
  });

  test('cut short, or with bytes changed, it ends with entries or a clear error', async () => {
    const changes = fc.array(
      fc.tuple(fc.nat(), fc.constantFrom(...Buffer.from('\0\n"\\,{}[]<>=#9\xff', 'latin1'))),
      { maxLength: 6 },
    );
    await fc.assert(
      fc.asyncProperty(
        entries,
        changes,
        fc.double({ min: 0.05, max: 1, noNaN: true }),
        async (given, changed, kept) => {
          const bytes = Buffer.from(written(kind, given));
          for (const [at, byte] of changed) bytes[at % bytes.length] = byte;
          const length = changed.length > 2 ? bytes.length : Math.ceil(bytes.length * kept);
          const read = await readText(bytes.subarray(0, length)).catch((error) => error);
          if (read instanceof Error) {
            expect(read).toBeInstanceOf(Failure);
            return;
          }
          // A changed byte may cost the number of its own record. Any other loss must be told.
          const said = read.entries.map(({ text }) => text).join();
          const missing = given.filter(({ message }) => !said.includes(message.split(' ')[0]));
          const beyondCut = given.filter(
            ({ message }) => bytes.indexOf(message.split(' ')[0]) + 200 > length,
          );
          const excused =
            read.notices.length > 0 ? given.length : changed.length + beyondCut.length;
          expect(missing.length).toBeLessThanOrEqual(excused);
        },
      ),
      { numRuns: 25 },
    );
  });

  test('a rule that is restarted while the log is written alerts once on each match', async () => {
    const given = Array.from({ length: 40 }, (_, n) =>
      entryOf(n, n % 3 ? 'info' : 'error', 'größe'),
    );
    const save = id === 'journalExport' ? SAVED.clean : SAVED.utf16;
    const bytes = save(written(kind, given));
    const upTo = (count) => save(written({ ...kind, bottom: '' }, given.slice(0, count))).length;
    const file = scratch().at('log');
    const alerts = [];
    let positions;
    for (const end of [upTo(20), upTo(30) + 12, bytes.length]) {
      const logs = new LogSet({ patterns: [file], terms: parseQuery('status>=500'), positions });
      let turn = await logs.start();
      for (let grown = false; ; turn = await logs.next()) {
        alerts.push(...turn.matches.map(({ text }) => numberOf(text)));
        positions = turn.positions ?? positions;
        if (grown && turn.positions) break;
        if (!grown)
          fs.appendFileSync(
            file,
            bytes.subarray(fs.existsSync(file) ? fs.statSync(file).size : 0, end),
          );
        grown = true;
      }
      await logs.close();
    }
    expect(alerts).toEqual([...given.keys()].filter((n) => n % 3 === 0));
  });
});
