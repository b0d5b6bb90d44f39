import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EntryReader } from '../../../../app/logs/entries/entry-reader';
import { readingOf } from '../../../../app/logs/entries/inspect';
import { splitLines } from '../../../../app/logs/unwrap/file-sample';
import { parseQuery, QueryError, regexCondition } from '../../../../app/logs/filter/parse';
import { Selector } from '../../../../app/logs/filter/selector';
import { withExtracts } from '../../../../app/logs/filter/terms';
import { line } from '../../../support/logs';

/** The numbers of the messages that pass. */
function select(messages, terms, onSkip = undefined) {
  const bytes = Buffer.from(messages.map((message, at) => line(at, message)).join(''));
  const reading = readingOf({ lines: splitLines(bytes), modified: 0 }, {});
  const [reader, selector] = [
    new EntryReader(reading, () => 0),
    new Selector({ terms }, '/logs/api.log', onSkip),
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
  ['opened OR lost', [0, 2]],
  ['opened or lost', []],
  ['connection slow OR lost', [1, 2]],
  ['(opened OR slow) -ann', [1]],
  ['-(opened OR slow)', [2, 3, 4]],
  ['-(connection slow) (took=950ms OR took=12ms)', [0]],
  ['(/took=\\d{3}ms/ OR user="zoë b")', [1, 3]],
  ['level:error OR status>=500', [2, 3]],
  ['-(level:info OR level:warn)', [2, 4]],
  ['source:web OR lost', [2]],
  ['(source:api OR lost) slow', [1]],
  ['-source:api OR red', [4]],
  ['(pool.js:7)', [2]],
  ['(opened)', []],
  ['"(pool.js:7)" OR ((opened))', [0, 2]],
  ['"opened OR lost"', []],
  ['opened AND ann', []],
  ['NOT lost', []],
  ['OR', [2]],
])('%s', (query, expected) => {
  expect(select(MESSAGES, parseQuery(query))).toEqual(expected);
});

test.each([
  ['ok "open', 'quote is not closed', '"open'],
  ['ok /a(/ more', 'unterminated group', '/a(/'],
  ['/a(b', 'no closing /', '/a(b'],
  ['-level:loud', '"loud" is not a level', 'level:loud'],
  ['a OR', 'a term must follow OR', 'OR'],
  ['(OR a)', 'a term must come before OR', 'OR'],
  ['x (a OR b', 'is not closed', '('],
  ['a OR b)', 'closes nothing', ')'],
  ['(a OR level:loud)', 'is not a level', 'level:loud'],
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
    .array(fc.constantFrom(...'"/\\-:=<>! a([)'.split(''), ' OR ', 'level', 'source'))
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

test('OR, groups and exclusions mean what they do in logic', () => {
  const words = ['ant', 'bee', 'cow'];
  const messages = Array.from({ length: 16 }, (_, bits) =>
    [bits & 8 ? 'ERROR' : 'INFO', ...words.filter((_, at) => bits & (1 << at))].join(' '),
  );
  const leaf = fc.constantFrom(
    ...words.map((word) => ({ text: word, holds: (one) => one.includes(word) })),
    { text: '/b.e/', holds: (one) => one.includes('bee') },
    { text: 'level:error', holds: (one) => one.startsWith('ERROR') },
    { text: 'source:api', holds: () => true },
    { text: 'source:web', holds: () => false },
  );
  const signed = (terms) =>
    fc.tuple(terms, fc.boolean()).map(([term, minus]) => {
      return minus ? { text: `-${term.text}`, holds: (one) => !term.holds(one) } : term;
    });
  const either = (terms) =>
    fc
      .array(fc.array(signed(terms), { minLength: 1, maxLength: 2 }), {
        minLength: 2,
        maxLength: 3,
      })
      .map((groups) => ({
        text: `(${groups.map((group) => group.map(({ text }) => text).join(' ')).join(' OR ')})`,
        holds: (one) => groups.some((group) => group.every(({ holds }) => holds(one))),
      }));
  fc.assert(
    fc.property(signed(either(fc.oneof(leaf, either(leaf)))), ({ text, holds }) => {
      expect(select(messages, parseQuery(text))).toEqual(
        messages.flatMap((one, at) => (holds(one) ? [at] : [])),
      );
    }),
    { numRuns: 200 },
  );
});

test.each([
  ['took>500ms', ['took=900us', 'took=900µs', 'took=2s', 'took=750ms', 'took=1m30s'], [2, 3, 4]],
  ['took>500', ['took=900us', 'took=2s'], [0]],
  ['took>=1.1s', ['took=1100ms', 'took=1099ms', 'took=2GB', 'took=soon'], [0]],
  ['took<1m30s', ['took=89s', 'took=2min'], [0]],
  ['took>100ms', ['took=250', 'took=50'], [0]],
  ['tookMs>2s', ['tookMs=2040', 'tookMs=40'], [0]],
  ['duration>1s', ['duration: 1000.045 ms  statement: select', 'duration: 12.5 ms'], [0]],
  ['size>1MB', ['size=900kB', 'size=1MiB', 'size=2G', 'size=1000001', 'size=512m'], [1, 2, 3, 4]],
  ['size<=1KiB', ['size=1024B', 'size=1025', 'size=3s'], [0]],
  ['cpu>50%', ['cpu=75%', 'cpu=5%'], [0]],
  ['n>5', ['a=1', 'a=2\n  cls=Cart n=7'], [1]],
  ['name=b', ['x\n name=a\n name=b', 'name=c'], [0]],
  ['name!=b', ['x\n name=a\n name=b', 'name=c'], [1]],
  ['status=404', ['status: 404 len: 7', 'status: 4040'], [0]],
])('%s', (query, messages, expected) => {
  expect(select(messages, parseQuery(query))).toEqual(expected);
});

test('the groups of a regex are fields, also within an OR', () => {
  const terms = withExtracts(parseQuery('port>1024 OR who=ann'), [
    'port (?<port>\\d+)',
    'for (?P<who>\\w+)',
  ]);
  expect(select(['port 22', 'port 5432', 'for ann', 'for anna'], terms)).toEqual([1, 2]);
  expect(() => withExtracts([], ['port (\\d+)'])).toThrow('names no field');
});

test('only the entries on which a regex runs away are skipped, and each is told', () => {
  const slow = `${'a'.repeat(60)}!`;
  const lines = [];
  const onSkip = ({ line }) => lines.push(line);
  const terms = parseQuery('/(a+)+$|FATAL/');
  expect(select(['FATAL', slow, 'ok', slow, 'FATAL'], terms, onSkip)).toEqual([0, 4]);
  expect(lines).toEqual([2, 4]);
});
