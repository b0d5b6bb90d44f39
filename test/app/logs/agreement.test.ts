// The merge, the count, the window's index and a rule each have shortcuts of their own.
import fs from 'node:fs';
import zlib from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { LogReader } from '../../../app/logs/entries/log-reader';
import { MessageReader } from '../../../app/logs/entries/message';
import { patternOf } from '../../../app/logs/entries/pattern';
import { PatternReader } from '../../../app/logs/entries/pattern-reader';
import { readEntry } from '../../../app/logs/entries/record-text';
import { parseQuery } from '../../../app/logs/filter/parse';
import { Selector } from '../../../app/logs/filter/selector';
import { countEntries } from '../../../app/logs/sink/count/count';
import { LogSet } from '../../../app/logs/sink/follow/log-set';
import { locate } from '../../../app/logs/sink/index/locate';
import { Session } from '../../../app/logs/sink/index/session';
import { Cursor } from '../../../app/logs/sink/merge/cursor';
import { canInterleave, interleave } from '../../../app/logs/sink/merge/interleave';
import { merge } from '../../../app/logs/sink/merge/merge';
import { SourceSet } from '../../../app/logs/source/source-set';
import { scratch } from '../../support/files';

const WORDS = [
  'timeout',
  'TimeOut',
  'retry',
  'größe',
  'status=503',
  'status=200',
  '\x1b[31mtime\x1b[0mout',
  '<cart>',
  'a"b',
];
const iso = (n) => new Date(Date.UTC(2024, 2, 5, 10) + n * 37).toISOString();

/** Each gives an entry as its file has it. */
const LAYOUTS = {
  text: (n, level, said, trace) =>
    `${iso(n)} ${level} #${n} ${said}\n${trace ? `\tat ${said}\n` : ''}`,
  json: (n, level, said) =>
    `${JSON.stringify({ time: iso(n), level, msg: `#${n} ${said}`, status: n % 600 })}\n`,
  unstamped: (n, level, said) => `${level} #${n} ${said}\n`,
  docker: (n, level, said, trace) =>
    [`${level} #${n} ${said}\n`, ...(trace ? [`\tat ${said}\n`] : [])]
      .map((log) => `${JSON.stringify({ log, stream: 'stdout', time: iso(n) })}\n`)
      .join(''),
};
const WRAPPINGS = {
  plain: (text) => Buffer.from(text),
  crlf: (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
  utf16: (text) => iconv.encode(`\uFEFF${text}`, 'utf-16le'),
};
const TERMS = [
  'timeout',
  '-retry',
  '"timeout retry"',
  'GRÖSSE',
  'größe',
  '/time.*retry$/',
  '/^\\tat/',
  '-/out\\b/i',
  'level:>=warn',
  '-level:info',
  'status>=500',
  'status=503',
  '<cart>',
  'stdout',
  '#7',
  '/retry\\s+at/',
  '/\\s(cart|größe)\\b/',
  '/(?<=time)out/',
  '/\\d+=\\d|t r/',
  'idle',
  '(retry OR level:error)',
];

const entry = fc.record({
  level: fc.constantFrom('INFO', 'WARN', 'ERROR'),
  words: fc.array(fc.constantFrom(...WORDS), { maxLength: 3 }),
  trace: fc.boolean(),
});
const input = fc.record({
  layout: fc.constantFrom(...Object.keys(LAYOUTS)),
  wrapping: fc.constantFrom('plain', ...Object.keys(WRAPPINGS)),
  entries: fc.array(entry, { minLength: 3, maxLength: 30 }),
  // Past a MiB the count takes its shortcut, and every reader goes from one chunk to the next.
  large: fc.boolean(),
  query: fc
    .array(fc.constantFrom(...TERMS), { minLength: 1, maxLength: 2 })
    .map((terms) => terms.join(' ')),
});

function textOf({ layout, entries, large }) {
  const count = large ? 9000 : entries.length;
  const written = Array.from({ length: count }, (_, n) => {
    const { level, words, trace } = entries[n % entries.length];
    const rare = large && n % 50 >= 10;
    return LAYOUTS[layout](n, level, rare ? 'idle '.repeat(24) : words.join(' '), trace);
  });
  return written.join('');
}

const numberOf = (text) => Number(/#(\d+)/.exec(text)?.[1]);

async function withCursors(files, terms, options, use) {
  const set = new SourceSet();
  await set.setAddresses([files].flat().map((address) => ({ address })));
  await set.update();
  const readers = set.all.map((source) => new LogReader(source, options));
  for (const reader of readers) await reader.poll(false).then(() => reader.prepare('end'));
  const fail = (error) => expect.unreachable(String(error));
  const cursors = readers.map((one) => new Cursor(one, new Selector({ terms }, 'log', fail), fail));
  return use(cursors).finally(() => Promise.all(readers.map((reader) => reader.close())));
}

async function merged(file, terms, options = {}) {
  const found = [];
  const sink = { take: ({ entry }) => void found.push(entry), flush: async () => {} };
  await withCursors(file, terms, options, (cursors) => merge(cursors, sink, { until: 'end' }));
  return found;
}

async function indexed(file, terms) {
  const plan = {
    inputs: [{ kind: 'path', path: file }],
    closed: [],
    settingsOf: () => ({ skew: 0 }),
    sorted: false,
  };
  const onFailure = (error) => expect.unreachable(String(error));
  const session = new Session(
    { ...plan, criteria: { terms, span: null, hidden: [] } },
    { follow: false, alone: true, onFailure },
  );
  await session.settled();
  const { view, timeline } = session;
  const lines = Array.from(
    { length: view.length },
    (_, row) => locate(timeline, view.idAt(row)).line,
  );
  await session.close();
  return lines;
}

async function alerted(file, bytes, terms) {
  const logs = new LogSet({ patterns: [file], terms });
  await logs.start();
  fs.writeFileSync(file, bytes);
  const texts = [];
  for (let turn; !turn?.positions || turn.behind;)
    texts.push(...(turn = await logs.next()).matches.map(({ text }) => text));
  await logs.close();
  return texts;
}

test('for any input and query, the merge, the count, the index and a rule agree', async () => {
  await fc.assert(
    fc.asyncProperty(input, async (given) => {
      const bytes = WRAPPINGS[given.wrapping](textOf(given));
      const { at } = scratch({ log: bytes, packed: zlib.gzipSync(bytes, { level: 1 }) });
      const terms = parseQuery(given.query);
      const printed = await merged(at('log'), terms);
      const numbers = printed.map(({ text }) => numberOf(text));
      expect(new Set(numbers).size).toBe(numbers.length);
      expect(await merged(at('packed'), terms)).toEqual(printed);
      expect(await merged(at('log'), terms, { once: true, chunkBytes: 4099 })).toEqual(printed);
      expect(
        await withCursors(at('log'), terms, {}, (cursors) => countEntries(cursors, { terms })),
      ).toBe(printed.length);
      expect(await indexed(at('log'), terms)).toEqual(printed.map(({ line }) => line));
      expect(await alerted(at('followed'), bytes, terms)).toEqual(printed.map(({ text }) => text));
    }),
    { numRuns: 30 },
  );
});

test('entries that are copied as bytes come in the order of the plain merge', async () => {
  // Many entries tie, some are late, and one may be longer than the kernel holds.
  const run = fc.record({
    step: fc.constantFrom(0, 1, 1, 3, -40),
    length: fc.constantFrom(0, 1, 90, 300),
    times: fc.constantFrom(1, 2, 2500),
  });
  const long = fc.constant({ step: 1, length: 300_000, times: 1 });
  const log = fc.array(fc.oneof({ weight: 6, arbitrary: run }, long), {
    minLength: 1,
    maxLength: 4,
  });
  const query = fc.constantFrom('', '', '/[27] /', 'absent');
  await fc.assert(
    fc.asyncProperty(fc.array(log, { minLength: 1, maxLength: 5 }), query, async (logs, typed) => {
      const texts = logs.map((runs, file) => {
        const entries = runs.flatMap((one) => Array(one.times).fill(one));
        let at = 0;
        const lineOf = ({ step, length }, n) =>
          `${iso((at += Math.max(step, -(n % 2))))} ${file}#${n} ${'x'.repeat(length)}\n`;
        return (file % 2 ? 'A title\n' : '') + entries.map(lineOf).join('');
      });
      const { at } = scratch({ ...texts });
      const [files, terms] = [texts.map((_, file) => at(String(file))), parseQuery(typed)];
      const options = { once: true, format: '%Y-%m-%dT%H:%M:%S.%f%z', readAs: 'text' };
      let copied = '';
      await withCursors(files, terms, options, (cursors) => {
        expect(canInterleave(cursors)).toBe(true);
        return interleave(cursors, async (bytes) => void (copied += bytes.toString()));
      });
      const plain = (await merged(files, terms, options)).map(({ text }) => `${text}\n`);
      expect(copied === plain.join('')).toBe(true);
    }),
    { numRuns: 30 },
  );
});

test('a line that is known by its masked bytes has the pattern that taking it apart gives', () => {
  const format = '%Y-%m-%dT%H:%M:%S.%f%z';
  const place = { kind: 'column', lead: '', fields: [0, 2], maxColumn: 60, indented: true };
  const layout = { stamps: [{ format, place }], level: { kind: 'words' }, structure: 'text' };
  // Each slot is filled in several ways, which often mask alike.
  const slots = [
    ['7', 'a1', '-5', '1-', '*', '3.INFO', 'x'.repeat(280) + 1],
    ['INFO', 'INFO1', 'info:', '[WARN]', 'W', 'W1'],
    ['\x1b[31mred', '\x1b[31mblue', '\0', '\r', '\n', 'é1', 'é2'],
    ...[' ', ' ', ':', '-', '[', ']', 'word', '=', '/', '_%+.', 'a longer word '].map((text) => [
      text,
    ]),
  ];
  const [reader, messages] = [new PatternReader(layout), new MessageReader(layout)];
  const part = fc.array(fc.constantFrom(...slots), { maxLength: 7 });
  fc.assert(
    fc.property(part, part, fc.infiniteStream(fc.nat()), (before, after, choices) => {
      const fill = (some) => some.map((ways) => ways[choices.next().value % ways.length]).join('');
      for (let n = 0; n < 12; n++) {
        const bytes = Buffer.from(`${fill(before)}${n % 6 ? iso(n) : ''}${fill(after)}\n`);
        const plain = patternOf(messages.read(readEntry(bytes, 0, bytes.length, layout)));
        reader.load(bytes);
        expect(reader.read(0, bytes.length)).toBe(plain);
      }
    }),
    { numRuns: 1000 },
  );
});
