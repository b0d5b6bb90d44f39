import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LEVELS } from '../../../../app/contract/levels';
import { readingOf } from '../../../../app/logs/entries/inspect';
import { splitLines } from '../../../../app/logs/unwrap/file-sample';
import { Scanner } from '../../../../app/logs/entries/scanner';

const UTC = () => 0;
/** Before most of these, a stamp is not in its column, or not plainly. */
const ODD_CLIENTS = [
  ' a - -',
  'a  -  -',
  'a\t- -',
  'é - -',
  '[a] - -',
  'a',
  'a b c d e f g h',
  'a\nb - -',
  '\x1b[1ma - -',
];
const clientOf = (n) =>
  ODD_CLIENTS[(n % 700) / 20 - 15] ?? `10.0.${n % 999}.${n % 77} - ${n % 5 ? '-' : 'ann'}`;
const STAMPS = [
  (iso) => iso,
  (iso) => `[${iso.slice(0, 10)} ${iso.slice(11, 19)},${iso.slice(20, 23)}]`,
  (iso) => `${iso.slice(0, -1)}123456+05:30`,
  (iso) => `Apr  ${iso[9]} ${iso.slice(11, 19)} host app[1]:`,
  (iso) =>
    `${iso.slice(0, 10)} ${Number(iso.slice(11, 13))}:${Number(iso.slice(14, 16))}:${iso.slice(17, 19)}`,
  (iso) => `${iso.slice(0, 23)} CET`,
  (iso) => iso.replace(/[-:]/g, ''),
  // This zone leaves summer time at a quarter to four on 7 April 2024.
  (iso) => `${iso.slice(0, 10)} ${iso.slice(11, 19)} Pacific/Chatham`,
  (iso) => `{"time":"${iso}", "level":"warn"}`,
  (iso, n) =>
    `${clientOf(n)} [07/Apr/2024:${iso.slice(11, 19)} +0200] "GET /" ${200 + (n % 4) * 100} 7`,
  (iso, n) => `${clientOf(n)} [${iso}]`,
];
const entry = fc.record({
  step: fc.oneof(fc.integer({ min: -2000, max: 9000 }), fc.constant(0)),
  text: fc.constantFrom(
    ...[' INFO a', ' INFO', ' WARN  b', ' ERROR_CODE', ' [warn] c', ' note d INFO'],
    ...['', '9', ' x\n  at y', '\tWARN\t', ' z\r'],
  ),
  width: fc.oneof(fc.constant(0), fc.nat(70)),
});

function entriesOf({ count, starts, lines, times, levels, zones }, line = 0, offset = 0) {
  return Array.from({ length: count }, (_, i) => [
    offset + starts[i],
    line + lines[i],
    times[i],
    levels[i],
    zones.findLast(({ from }) => from <= i).offset,
  ]);
}

test('lines taken by a model read as they do one at a time', () => {
  const logs = fc.tuple(fc.constantFrom(...STAMPS), fc.array(entry, { minLength: 30 }));
  fc.assert(
    fc.property(logs, fc.constantFrom(1, 12), ([stamp, entries], slowness) => {
      let time = Date.UTC(2024, 3, 7, 3, 20);
      const text = Array.from({ length: 2500 }, (_, n) => {
        const { step, text, width } = entries[n % entries.length];
        time += step / slowness;
        return `${stamp(new Date(time).toISOString(), n)}${text}${' x'.repeat(width)}\n`;
      });
      const bytes = Buffer.from(text.join(''));
      const lines = splitLines(bytes);
      const { layout } = readingOf({ lines, modified: time * 1000 }, {});
      const scanner = new Scanner(layout, UTC);
      const together = entriesOf(scanner.scan(bytes));
      const alone = lines.flatMap((one, line) =>
        entriesOf(scanner.scan(one), line, one.byteOffset - bytes.byteOffset),
      );
      expect(together.length).toBeGreaterThan(text.length / 4);
      expect(together.join('\n') === alone.join('\n')).toBe(true);
    }),
    { numRuns: 50 },
  );
});

test('a run longer than the kernel holds is taken whole', () => {
  const start = Date.UTC(2024, 0, 1);
  const times = Array.from({ length: 7000 }, (_, n) => start + n * 500);
  const bytes = Buffer.from(times.map((ms) => `${new Date(ms).toISOString()} WARN a\n`).join(''));
  const { layout } = readingOf({ lines: splitLines(bytes), modified: start * 1000 }, {});
  expect(entriesOf(new Scanner(layout, UTC).scan(bytes))).toEqual(
    times.map((ms, n) => [n * 32, n, ms * 1000, LEVELS.indexOf('warn'), 0]),
  );
});
