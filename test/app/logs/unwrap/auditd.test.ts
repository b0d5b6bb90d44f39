import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { auditd } from '../../../../app/logs/unwrap/formats/auditd';
import { ROOT } from '../../../support/files';

async function read(lines, size) {
  const parser = await auditd.parser({ head: '', resumed: false, firstLine: 1 });
  const entries = [];
  for (let at = 0; at < lines.length; at += size)
    entries.push(...parser.push(`${lines.slice(at, at + size).join('\n')}\n`));
  return [...entries, ...parser.flush(true)];
}

test('events that interleave are whole, however the lines come', async () => {
  const shifts = fc.array(fc.nat(20), { maxLength: 1500, size: 'max' });
  await fc.assert(
    fc.asyncProperty(shifts, fc.integer({ min: 1, max: 900 }), async (offsets, size) => {
      const serials = offsets.map((offset, at) => (at >> 2) + offset);
      const lines = serials.map((serial, at) => `type=PATH msg=audit(1.000:${serial}): item=${at}`);
      const expected = [...new Set(serials)].map((serial) =>
        lines.filter((_, at) => serials[at] === serial).join('\n'),
      );
      expect((await read(lines, size)).map(({ text }) => text)).toEqual(expected);
    }),
    { numRuns: 20 },
  );
});

test('a log that is cut or changed anywhere loses no line', async () => {
  const log = fs.readFileSync(`${ROOT}/samples/audit/audit.log`, 'utf8');
  const place = fc.nat(log.length);
  const edits = fc.array(fc.tuple(place, fc.constantFrom(...`"'={ 0F\n\x1d`)));
  await fc.assert(
    fc.asyncProperty(edits, place, async (changes, end) => {
      const chars = [...log];
      for (const [at, char] of changes) chars[at] = char;
      const lines = chars.slice(0, end).join('').split('\n');
      const given = (await read(lines, 3)).flatMap(({ text }) => text.split('\n'));
      expect(given.sort()).toEqual(lines.filter((line) => line.trim()).sort());
    }),
  );
});
