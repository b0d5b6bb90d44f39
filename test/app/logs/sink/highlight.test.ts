import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Highlighter } from '../../../../app/logs/sink/highlight/terminal';
import { KINDS, Tokenizer } from '../../../../app/logs/sink/highlight/tokenizer';
import { stripAnsi } from '../../../../app/platform/text/ansi';

/** Each token but the plain values, as `kind text`. */
function tokens(text) {
  const [bytes, tokenizer] = [Buffer.from(`${text}\n`), new Tokenizer()];
  tokenizer.scan(bytes);
  return Array.from({ length: tokenizer.length / 3 }, (_, at) => {
    const [from, to, kind] = tokenizer.tokens.subarray(at * 3);
    return `${KINDS[kind]} ${bytes.toString('utf8', from, to)}`;
  }).filter((token) => !token.startsWith('value'));
}

const UUID = '38101a0b-2096-447d-96ea-a692162415ae';
const highlight = (text) => new Highlighter().highlight(Buffer.from(text)).toString();

test.each([
  [
    'ED25519 SHA256:ar6j2kjHOql0halZINBdcjhSbxXazOHxE03Xm9Z/R+w',
    ['id SHA256:ar6j2kjHOql0halZINBdcjhSbxXazOHxE03Xm9Z/R+w'],
  ],
  [
    'from 10.0.0.7:22, fe80::1 and ann@example.com.',
    ['address 10.0.0.7', 'address fe80::1', 'address ann@example.com'],
  ],
  [
    'src: /10.251.73.220:50010 mac 52:54:00:12:34:56',
    ['key src', 'address 10.251.73.220', 'address 52:54:00:12:34:56'],
  ],
  [
    'see https://example.com/a?b=1, (/var/log/x.log) C:\\Temp\\a',
    ['url https://example.com/a?b=1', 'path /var/log/x.log', 'path C:\\Temp\\a'],
  ],
  [
    `[req-${UUID}] 9fceb02d blk_-1608999687919862906`,
    [`id req-${UUID}`, 'id 9fceb02d', 'id blk_-1608999687919862906'],
  ],
  [
    'took=900µs, 1m30s, 12.5 ms, 4 KiB. 80% of 3 hosts',
    [
      'key took',
      'quantity 900µs',
      'quantity 1m30s',
      'quantity 12.5 ms',
      'quantity 4 KiB',
      'quantity 80%',
    ],
  ],
  [
    `"GET /v2/${UUID} HTTP/1.1" 404 153 "curl"`,
    ['method GET', `path /v2/${UUID}`, `id ${UUID}`, 'status 404', 'string "curl"'],
  ],
  ['status: 503 len: 503', ['key status', 'status 503', 'key len']],
  [
    '{"msg":"lost 10.0.0.1","userId":"123456"}',
    [
      'key msg',
      'string "lost 10.0.0.1"',
      'address 10.0.0.1',
      'key userId',
      'string "123456"',
      'id 123456',
    ],
  ],
  [
    'ERROR x\n\tat a.B.c(B.java:1)\n  File "a.py", line 2',
    ['error ERROR', 'frame at a.B.c(B.java:1)', 'frame File "a.py", line 2'],
  ],
  ['\x1b[31m10.0.0.1\x1b[0m 10.0.0.2', ['address 10.0.0.2']],
  ["2026-03-05T10:00:00.123Z it's v1.2.3.4.5 and/or std::map <b>decade</b> failed: don't", []],
])('%j', (text, expected) => {
  expect(tokens(text)).toEqual(expected);
});

test('an identifier has one colour, whatever stands around it', () => {
  const text = highlight(`id=${UUID}\n/servers/${UUID}\n"req-${UUID}"\n`);
  const colors = text.split('\n', 3).map((line) => /38;5;(\d+)m(?:req-)?38101a0b/.exec(line)[1]);
  expect(colors).toEqual([colors[0], colors[0], colors[0]]);
});

test('without its colour codes, any text is as it was', () => {
  const part = fc.constantFrom(
    ...[
      ' ',
      '\n',
      '"',
      "'",
      '=',
      ':',
      ': ',
      '/',
      '\\',
      '.',
      '\t',
      'at ',
      'a',
      'é',
      '7',
      '200',
      'ms',
    ],
    ...['10.0.0.1', 'GET ', 'http://', 'HTTP/1.1', UUID, 'status', '\x1b[31m', '\x1b[0m', '\x1b[K'],
    ...['\x1b]8;;http://a/b\x07', '\x1b(B'],
  );
  fc.assert(
    fc.property(fc.array(part, { maxLength: 40, size: 'max' }), (parts) => {
      const text = `${parts.join('')}\n`;
      expect(stripAnsi(highlight(text))).toBe(stripAnsi(text));
    }),
    { numRuns: 2000 },
  );
  const long = `${'GET /a 200 took=1ms "é"\n'.repeat(20_000)}unended 10.0.0.1`;
  expect(stripAnsi(highlight(long))).toBe(long);
});
