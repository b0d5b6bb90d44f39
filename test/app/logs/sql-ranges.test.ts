import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EntryReader } from '../../../app/logs/entries/entry-reader';
import { writeRange } from '../../../app/logs/sink/sql/range-rows';
import { writeRowFile } from '../../../app/logs/sink/sql/row-writer';
import { scratch } from '../../support/files';

const LAYOUT = {
  stamps: [
    {
      format: '%d/%b/%Y:%H:%M:%S %z',
      place: { kind: 'column', lead: '[', fields: [3, 4], maxColumn: 40, indented: false },
    },
  ],
  level: { kind: 'status' },
  structure: 'access',
  rivals: [],
};

/** The first is the usual one, so that the kernel gets runs of lines. */
const mostly = (usual, ...odd) =>
  fc.oneof({ arbitrary: fc.constant(usual), weight: 9 }, fc.constantFrom(...odd));

const line = fc
  .tuple(
    mostly(
      '10.0.0.1 - - ',
      '::1 - ann ',
      'w:80 ::1 - - ',
      '1.5s2.5s3.5s - - ',
      '7 - - ',
      'é - - ',
      `${'1.'.repeat(17)}1 - - `,
      `${'1.'.repeat(16)}12 - - `,
      ' ',
    ),
    mostly(
      '[05/Mar/2024:10:07:09 +0000] ',
      '[05/Mar/2024:10:59:59 +0000] ',
      '[05/Mar/2024:10:60:00 +0000] ',
      '[05/Mar/2024:11:00:00 -0500] ',
      '[05/Xyz/2024:10:00:00 +0000] ',
      '',
    ),
    mostly(
      '"GET /a?ip=1 HTTP/1.1" ',
      '"TRUE / HTTP/2" ',
      '"-" ',
      '"PUT /é H" ',
      '"GET /a\\"b HTTP/1.1" ',
      '"GET /a b HTTP/1.1" ',
      `"GET /${'x'.repeat(40)} HTTP/1.0" `,
    ),
    mostly(
      '200 12',
      '304 -',
      '099 0',
      '200 007',
      '2000 1',
      `200 ${'9'.repeat(19)}`,
      '200 ',
      '200 0',
    ),
    mostly(
      '\n',
      ' "-" "curl"\n',
      '\r\n',
      ' {"ip":"x","status":1}\n',
      ' {"ip":2}\x1b[0m\n',
      ' bytes=3\n',
      '\n  status=5\n',
      '\n\n',
    ),
  )
  .map((parts) => parts.join(''));

const columns = fc.uniqueArray(
  fc.constantFrom('ip', 'method', 'path', 'protocol', 'status', 'bytes'),
  { minLength: 1, maxLength: 3 },
);

test('ranges of an access log give the rows and the kinds that its entries do', () => {
  const { at } = scratch();
  const read = (name) =>
    fs
      .readFileSync(at(name), 'utf8')
      .split('\n')
      .slice(0, -1)
      .map((row) => JSON.parse(row));
  const kindsIn = (parts) => {
    const kinds = {};
    for (const [key, { survey }] of parts.flatMap(({ fields }) => [...fields])) {
      for (const [kind, count] of Object.entries(survey.kinds))
        kinds[`${key} ${kind}`] = (kinds[`${key} ${kind}`] ?? 0) + count;
    }
    return kinds;
  };
  const lines = fc.array(line, { minLength: 20, maxLength: 40 });
  const property = fc.property(
    lines,
    columns,
    fc.nat(),
    fc.boolean(),
    (lines, columns, cut, ends) => {
      const bytes = Buffer.from(lines.join('').slice(0, ends ? undefined : -1));
      const settings = { layout: LAYOUT, source: 0, columns, extract: [] };
      const reader = new EntryReader({ layout: LAYOUT, origin: 0 }, () => 0);
      const plain = writeRowFile({ ...settings, file: at('plain') }, (writer) => {
        for (const batches of [reader.push(bytes), reader.flush()])
          for (const batch of batches) writer.add({ ...batch, isWanted: () => true });
      });

      fs.writeFileSync(at('log'), bytes);
      const file = {
        fd: fs.openSync(at('log')),
        start: 0,
        size: bytes.length,
        path: 'log',
        terms: [],
      };
      const bounds = [0, cut % bytes.length, bytes.length];
      const parts = [0, 1].map((n) =>
        writeRange({
          ...settings,
          ...file,
          file: at(`range${n}`),
          from: bounds[n],
          to: bounds[n + 1],
        }),
      );
      fs.closeSync(file.fd);
      expect([...read('range0'), ...read('range1')]).toEqual(read('plain'));
      expect(kindsIn(parts)).toEqual(kindsIn([plain]));
    },
  );
  fc.assert(property, { numRuns: 300 });
});
