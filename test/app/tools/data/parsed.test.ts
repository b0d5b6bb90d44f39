import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Stopped } from '../../../../app/tools/data/jq/capture';
import { parseInput, runParsed, runQuery } from '../../../../app/tools/data/query';
import { hasShared, SHARED } from '../../../support/files';

const quiet = () => {};
const readable = ({ ran, problem }) =>
  problem ?? { ...ran, values: Buffer.from(ran.values.json).toString() };

const FILTERS = [
  '.',
  '.[]',
  '.a',
  'length',
  '. + 1',
  '.[0] = 1',
  '.a += 1',
  'del(.[0])',
  'map(.)',
  'sort',
  '. + [1]',
  '(.. | strings) += "x"',
  '(.. | numbers) |= . + 1',
  'tojson',
  'error',
  '1, error(null), 2',
  'debug',
  'first(.[])',
  'label $out | 1, break $out',
  'def f: [.]; f # note',
  '$x, .',
  '-length',
  '1 2',
  '.)|(.',
  'to_entries',
  'try error catch .',
  '. as [$a] ?// $a | $a',
  'getpath(["a", 0])?',
  '$ENV | type',
];

test('any run of filters on a kept input gives what jq gives on a fresh one', () => {
  const query = fc.record({
    filter: fc.constantFrom(...FILTERS),
    slurp: fc.boolean(),
    args: fc.constant([{ name: 'x', value: '[1]', json: true }]),
  });
  const property = fc.property(
    fc.array(fc.jsonValue({ maxDepth: 3 }), { maxLength: 3 }),
    fc.array(query, { minLength: 6, maxLength: 6 }),
    (values, queries) => {
      const input = Buffer.from(values.map((value) => `${JSON.stringify(value)}\n`).join(''));
      const kept = parseInput(input, quiet);
      for (const each of [...queries, { filter: '.', slurp: false, args: [] }]) {
        expect(readable(runParsed(kept, each))).toEqual(readable(runQuery(input, each, quiet)));
      }
    },
  );
  fc.assert(property, { numRuns: 20 });
});

test('a filter that is stopped in the middle of a line leaves no trace', () => {
  const kept = parseInput(Buffer.from('{"n":12345678901234567890123}\n'), quiet);
  const query = (filter) => ({ filter, slurp: false, args: [] });
  const stop = () => {
    throw new Stopped();
  };
  expect(runParsed(kept, query('.n = [range(9999)]'), stop).ran.cut).toBe(true);
  expect(readable(runParsed(kept, query('.'))).values).toBe('{"n":12345678901234567890123}\n');
});

test.skipIf(!hasShared)('the reference filters give the same on a kept input', () => {
  const cases = JSON.parse(fs.readFileSync(`${SHARED}/cases/jq.json`, 'utf8'));
  const plain = cases.filter(
    ({ args, expected_exit }) => expected_exit === 0 && args.join() === '-c',
  );
  const compared = plain.filter(({ filter, input }) => {
    const [bytes, query] = [Buffer.from(input), { filter, slurp: false, args: [] }];
    const answer = runParsed(parseInput(bytes, quiet), query);
    if (answer) expect(readable(answer), filter).toEqual(readable(runQuery(bytes, query, quiet)));
    return answer;
  });
  expect(compared.length).toBeGreaterThan(plain.length / 2);
});
