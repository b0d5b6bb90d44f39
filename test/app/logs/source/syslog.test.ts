import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SyslogFraming } from '../../../../app/logs/source/syslog/framing';
import { syslogRecord } from '../../../../app/logs/source/syslog/message';

const NOW = Date.UTC(2025, 0, 1, 0, 0, 5) * 1000;
const read = (text) => syslogRecord(text, '127.0.0.1', NOW);

test('RFC 5424 gives its header and structured data as fields', () => {
  const record = read(
    '<165>1 2024-03-05T11:00:01.250+01:00 box cart 7 ID4 [a@1 n="x\\"y\\]" m="2"][b@1] \uFEFFlost',
  );
  expect(record).toMatchObject({
    text: '2024-03-05T11:00:01.250+01:00 box cart[7]: lost',
    time: Date.UTC(2024, 2, 5, 10, 0, 1, 250) * 1000,
    level: 'info',
    fields: {
      host: 'box',
      program: 'cart',
      pid: '7',
      msgid: 'ID4',
      facility: 'local4',
      'a@1.n': 'x"y]',
      'a@1.m': '2',
    },
  });
  expect(read('<11>1 - - - - - -')).toMatchObject({ time: NOW, level: 'error', message: '' });
});

test('RFC 3164 takes the nearest year, and may lack its host or all of its header', () => {
  expect(read('<28>Dec 31 23:59:58 box cart[7]: slow\n')).toMatchObject({
    time: Date.UTC(2024, 11, 31, 23, 59, 58) * 1000,
    zoneless: true,
    level: 'warn',
    message: 'cart[7]: slow',
    fields: { host: 'box', facility: 'daemon' },
  });
  expect(read('<28>Jan  1 00:00:01 cart: slow').fields).toEqual({
    program: 'cart',
    facility: 'daemon',
    sender: '127.0.0.1',
  });
  expect(read('<14>disk sda: full\0')).toMatchObject({ time: NOW, message: 'disk sda: full' });
  expect(read('<999>odd')).toMatchObject({ level: undefined, message: '<999>odd' });
});

test('any text is a message', () => {
  const piece = fc.oneof(
    fc.string(),
    fc.constantFrom(
      '<13>',
      '1 ',
      '- ',
      '[a b="',
      '"]',
      'Jan 99 ',
      '10:00:00 ',
      '2024-13-01T00:00:00Z ',
    ),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      expect(Number.isFinite(read(pieces.join('')).time)).toBe(true);
    }),
  );
});

test('messages in either framing come out whole, wherever the stream is cut', () => {
  const message = fc.record({ text: fc.string({ unit: 'grapheme' }), counted: fc.boolean() });
  fc.assert(
    fc.property(fc.array(message), fc.array(fc.nat(40), { minLength: 1 }), (messages, cuts) => {
      const texts = messages.map(
        ({ text, counted }) => `<13>${text}${counted ? '\n12 <more' : ''}`,
      );
      const stream = Buffer.from(
        texts
          .map((text, at) =>
            messages[at].counted ? `${Buffer.byteLength(text)} ${text}` : `${text}\n`,
          )
          .join(''),
      );
      const framing = new SyslogFraming();
      const got = [];
      for (let at = 0, turn = 0; at < stream.length;)
        got.push(...framing.push(stream.subarray(at, (at += cuts[turn++ % cuts.length] + 1))));
      expect([...got, ...framing.finish()].map(String)).toEqual(texts);
    }),
  );
});
