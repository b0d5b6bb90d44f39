import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fieldReader } from '../../../app/logs/sink/sql/field-reader';

const STARTS = [
  '10.0.0.1 - - [05/Mar/2024:10:00:00 +0000] "GET /a?ms=1 HTTP/1.1" 200 12',
  'web:80 ::1 - ann [05/Mar/2024:10:00:00 +0000] "-" 400 - "-" "curl \\"8\\""',
  '10.0.0.2 - - [05/Mar/2024:10:00:00 +0000] "PUT /b HTTP/2" 503 0 "https://example.org" "x"',
  'Mar  5 10:00:00 node1 sshd[12]: session',
  '2024-03-05T10:00:00Z INFO',
  '',
];
const PARTS = [
  'ms=12',
  'MS=3',
  'status=ok',
  'status: 404,',
  'ip="a b"',
  'line=7',
  'a.ms=4',
  'm\x1b[1ms=5',
  '\n  ms : 9',
  '{"response":{"status":201},"\\u006ds":2}',
  '{"ip" : "::2"}',
  'user=bob',
  'status',
  '0.004',
];
const KEYS = [
  'ip',
  'status',
  'user',
  'bytes',
  'agent',
  'extra',
  'host',
  'pid',
  'ms',
  'a.ms',
  'response.status',
  'field_line',
  'n',
];

function read(keys, text) {
  const fields = {};
  fieldReader(keys, [])({ text }, (key, _, value) => (fields[key] = value));
  return fields;
}

test('reading a few fields gives what reading them all does', () => {
  const property = fc.property(
    fc.constantFrom(...STARTS),
    fc.array(fc.constantFrom(...PARTS), { maxLength: 2 }),
    fc.uniqueArray(fc.constantFrom(...KEYS), { minLength: 1, maxLength: 2 }),
    (start, parts, keys) => {
      const text = [start, ...parts].join(' ').trim();
      const all = Object.entries(read(undefined, text));
      expect(read(keys, text)).toEqual(
        Object.fromEntries(all.filter(([key]) => keys.includes(key))),
      );
    },
  );
  fc.assert(property, { numRuns: 3000 });
});
