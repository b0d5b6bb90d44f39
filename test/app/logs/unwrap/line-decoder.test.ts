import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { LineDecoder } from '../../../../app/logs/unwrap/line-decoder';

test('bytes cut anywhere give the same lines', async () => {
  // U+0A0A and U+010A hold the byte of a line feed in UTF-16.
  const text = fc.array(
    fc.constantFrom('a', 'é', '\u0a0a', '\u010a', '\u0a00', '😀', '\n', '\r\n'),
    { maxLength: 40 },
  );
  const encoding = fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'utf-32le');
  await fc.assert(
    fc.asyncProperty(text, encoding, fc.integer({ min: 1, max: 9 }), async (parts, name, size) => {
      const bytes = iconv.encode(`${parts.join('')}end`, name);
      const decoder = await LineDecoder.for({ name, bom: 0, bareReturns: false });
      let decoded = '';
      for (let at = 0; at < bytes.length; at += size)
        decoded += decoder.push(bytes.subarray(at, at + size));
      expect(decoded + decoder.finish()).toBe(`${parts.join('').replaceAll('\r', '')}end\n`);
    }),
    { numRuns: 300 },
  );
});
