import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EntryReader } from '../../../../app/logs/entries/entry-reader';
import { readingOf, splitLines } from '../../../../app/logs/entries/inspect';
import { parseQuery, QueryError, regexCondition } from '../../../../app/logs/filter/parse';
import { Selector } from '../../../../app/logs/filter/selector';
import { line } from '../../../support/logs';

/** The numbers of the messages that pass. */
function select(messages, terms) {
  const bytes = Buffer.from(messages.map((message, at) => line(at, message)).join(''));
  const reading = readingOf({ lines: splitLines(bytes), modified: 0 }, {});
  const [reader, selector] = [
    new EntryReader(reading, () => 0),
    new Selector({ terms }, '/logs/api.log'),
  ];
  const flags = [];
  for (const batch of reader.push(bytes)) flags.push(...selector.select(batch));
  for (const batch of reader.flush()) flags.push(...selector.select(batch));
  return flags.flatMap((flag, at) => (flag ? [at] : []));
}

const MESSAGES = [
  'INFO Connection opened user=ann status=200 took=12ms',
  'WARN slow connection to http://db/health took=950ms',
  'ERROR lost\n  at Pool.connect (pool.js:7)',
  'INFO {"response":{"status":503},"user":"Zoë B","id":12345678901234567891}',
  'say "hi" \x1b[31mre\x1b[0md -> done',
];

test.each([
  ['connection', [0, 1]],
  ['connection slow', [1]],
  ['"connection opened"', [0]],
  ['"say \\"hi\\""', [4]],
  ['pool.js', [2]],
  ['-connect', [3, 4]],
  ['/took=\\d{3}ms/', [1]],
  ['/^\\s+at /', [2]],
  ['/connection/', [1]],
  ['/connection/i', [0, 1]],
  ['/(?i)(?P<x>LOST)/', [2]],
  ['-/opened|slow/', [2, 3, 4]],
  ['level:>=warn', [1, 2]],
  ['level:<warn', [0, 3]],
  ['level:info,error', [0, 2, 3]],
  ['-level:info', [1, 2, 4]],
  ['level=warning', [1]],
  ['source:api lost', [2]],
  ['source:logs', []],
  ['source:logs/ lost', [2]],
  ['-source:web,db lost', [2]],
  ['status>=500', [3]],
  ['response.status=503', [3]],
  ['status!=200', [3]],
  ['took>100', [1]],
  ['user="zoë b"', [3]],
  ['user:ann', [0]],
  ['id=12345678901234567891', [3]],
  ['id=12345678901234567892', []],
  ['ZOË', [3]],
  ['http://db', [1]],
  ['/health', [1]],
  ['pool.js:7', [2]],
  ['red ->', [4]],
  ['pattern:"lost"', [2]],
  ['', [0, 1, 2, 3, 4]],
])('%s', (query, expected) => {
  expect(select(MESSAGES, parseQuery(query))).toEqual(expected);
});

test.each([
  ['ok "open', 'quote is not closed', '"open'],
  ['ok /a(/ more', 'unterminated group', '/a(/'],
  ['/a(b', 'no closing /', '/a(b'],
  ['-level:loud', '"loud" is not a level', 'level:loud'],
  ['status>=', 'a value must follow', 'status>='],
])('the mistake in %s is pointed at', (query, reason, part) => {
  expect(() => parseQuery(query)).toThrow(
    expect.objectContaining({
      reason: expect.stringContaining(reason),
      start: query.indexOf(part),
      end: query.indexOf(part) + part.length,
    }),
  );
});

test('any text parses or fails with a range inside it', () => {
  const text = fc
    .array(fc.constantFrom(...'"/\\-:=<>! a(['.split(''), 'level', 'source'))
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(text, (query) => {
      try {
        expect(parseQuery(query)).toBeInstanceOf(Array);
      } catch (error) {
        expect(error).toBeInstanceOf(QueryError);
        expect(query.slice(error.start, error.end)).not.toBe('');
      }
    }),
    { numRuns: 1000 },
  );
});

test('the literal prefilter never changes what a regex matches', () => {
  const atoms = [
    'ab',
    'ba',
    'a',
    'B',
    '.',
    '\\.',
    '\\d',
    '[ab]',
    '(ab|c)',
    '(?!ab)',
    '*',
    '+',
    '?',
    '{2}',
    '{0,1}',
    '|',
    '$',
    '\\x61',
    'é',
  ];
  const source = fc
    .array(fc.constantFrom(...atoms), { minLength: 1, maxLength: 6 })
    .map((parts) => parts.join(''));
  const message = fc
    .array(fc.constantFrom('a', 'b', 'ab', 'B', 'c', '.', 'é', ' '.repeat(13)), { maxLength: 8 })
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(
      source,
      fc.constantFrom('', 'i'),
      fc.array(message, { minLength: 1, maxLength: 12 }),
      (pattern, flags, messages) => {
        fc.pre(!/^[*+?{]|[*+?}|$][*+{]|[|$]\?|[*+?}]\?\?/.test(pattern));
        const regex = new RegExp(pattern, flags);
        const expected = messages.flatMap((one, at) =>
          regex.test(line(at, one).slice(0, -1)) ? [at] : [],
        );
        expect(select(messages, [{ ...regexCondition(pattern, flags), negated: false }])).toEqual(
          expected,
        );
      },
    ),
    { numRuns: 600 },
  );
});
