import fc from 'fast-check';
import { expect, test } from 'vitest';
import { entryFields, valuesOfField } from '../../../../app/logs/entries/fields';

const fields = (text) => Object.fromEntries(entryFields({ text }));

test.each([
  [
    'Dec 10 06:55:46 lab sshd[24200]: Invalid user web',
    { host: 'lab', program: 'sshd', pid: '24200' },
  ],
  ['Mar  5 06:55:46 lab kernel: eth0 is up', { host: 'lab', program: 'kernel' }],
  [
    '2026-03-05T10:00:00.123456+01:00 db-1 postfix/smtpd[7]: x',
    { host: 'db-1', program: 'postfix/smtpd', pid: '7' },
  ],
  ['<34>1 2026-03-05T10:00:00Z web su - ID47 - failed', { host: 'web', program: 'su' }],
  [
    '2015-10-18 18:01:47,978 INFO [IPC handler 3] org.apache.ipc.Server: up',
    { thread: 'IPC handler 3', logger: 'org.apache.ipc.Server' },
  ],
  ['2026-03-05 10:00:00.1 [main] WARN  c.s.Cart - empty', { thread: 'main', logger: 'c.s.Cart' }],
  [
    '2026-03-05T10:00:00.100Z  INFO 41 --- [  exec-1] c.s.App   : up',
    { pid: '41', thread: 'exec-1', logger: 'c.s.App' },
  ],
  [
    '081109 203615 148 INFO dfs.DataNode$Responder: done',
    { thread: '148', logger: 'dfs.DataNode$Responder' },
  ],
  ['2026-03-05 10:00:00,100 - shop.cart - ERROR - empty', { logger: 'shop.cart' }],
  [
    'api.log.2017-05-16_13:53:08 2017-05-16 00:00:00.008 25746 INFO nova.wsgi [req-38a u t - - -] "GET /v2 HTTP/1.1" status: 404 len: 1893 time: 0.24',
    {
      pid: '25746',
      logger: 'nova.wsgi',
      request: 'req-38a',
      status: '404',
      len: '1893',
      time: '0.24',
    },
  ],
  [
    '2026-03-05 14:00:40.000 UTC [27] LOG:  duration: 12.5 ms  statement: select 1',
    { pid: '27', duration: '12.5 ms' },
  ],
  [
    '2026/03/05 10:00:00 [error] 9#10: *5 open() failed, client: 10.0.0.1, server: shop, request: "GET / HTTP/1.1"',
    { pid: '9', thread: '10', client: '10.0.0.1', server: 'shop', request: 'GET / HTTP/1.1' },
  ],
  ['812:M 05 Mar 2026 10:00:00.100 * Ready to accept connections', { pid: '812' }],
  ['I0305 10:00:00.000001    77 sync.go:12] done', { thread: '77', logger: 'sync.go' }],
  ['Dec 10 06:55:46 lab app[1]: child pid=5 ended', { host: 'lab', program: 'app', pid: '5' }],
  [
    '10:00:00 dump\nMessage   : The disk is full\n# Query_time: 2.5  Rows: 7',
    { Message: 'The disk is full', Query_time: '2.5', Rows: '7' },
  ],
  ['2026-03-05T10:00:00Z connection failed: no route to the host', {}],
  ['2026-03-05T10:00:00Z ERROR: 5 left\njava.io.IOException: gone\n\tat a.B.c(B.java:1)', {}],
])('%s', (text, expected) => {
  expect(fields(text)).toEqual(expected);
});

test('a field that is listed is found by its name, with the same value', () => {
  const parts = [
    '10:00:00',
    ' ',
    ' ',
    ': ',
    '=',
    '\n',
    'a',
    'pid',
    '7',
    '[',
    ']',
    '"',
    ',',
    '{"a":1}',
    'INFO',
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...parts), { maxLength: 30, size: 'max' }), (chosen) => {
      const entry = { text: chosen.join('') };
      const all = [...entryFields(entry)];
      expect(all.map(([name]) => [name, valuesOfField(entry, name)[0]])).toEqual(all);
    }),
    { numRuns: 1000 },
  );
});
