import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { layoutNotice } from '../../../../app/logs/entries/layout';
import { exactTime, readLog } from '../../../support/logs';

// Each line is written for this test in the manner of the program named.
const LINES = `
ISO with offset      | 2024-03-15T08:07:09.123456 | 2024-03-15T10:07:09.123456789+02:00 up
Go                   | 2024-03-15T10:07:09.500 | 2024-03-15 10:07:09.5 +0000 UTC m=+0.1 up
Go log               | 2024-03-15T10:07:09 | 2024/03/15 10:07:09 [error] 12#12: *1 open() failed
Python               | 2024-03-15T10:07:09.042 | 2024-03-15 10:07:09,042 - app - INFO - up
unpadded             | 2024-03-05T09:07:02 | 2024-3-5 9:7:2 up
PostgreSQL           | 2024-03-15T17:07:09.123 | 2024-03-15 10:07:09.123 PDT [7] LOG:  up
PostgreSQL, offset   | 2024-03-15T07:07:09 | 2024-03-15 10:07:09 +03 [7] LOG:  up
apt history          | 2024-03-15T10:07:09 | Start-Date: 2024-03-15  10:07:09
alternatives         | 2024-03-15T10:07:09 | update-alternatives 2024-03-15 10:07:09: run with --install
pacman               | 2024-03-15T09:07:09 | [2024-03-15T10:07:09+0100] [ALPM] upgraded zlib
Apache error         | 2024-03-15T10:07:09.123456 | [Fri Mar 15 10:07:09.123456 2024] [core:notice] [pid 1] up
date(1)              | 2024-03-15T09:07:09 | Fri Mar 15 10:07:09 CET 2024 backup done
date(1), 12 hours    | 2024-03-15T22:07:09 | Fri 15 Mar 2024 10:07:09 PM UTC backup done
JavaScript           | 2024-03-15T09:07:09 | Fri Mar 15 2024 10:07:09 GMT+0100 (Central European Standard Time) up
RFC 2822             | 2024-03-15T15:07:09 | Fri, 15 Mar 2024 10:07:09 -0500 queued
syslog               | 2024-03-05T16:19:38 | Mar  5 16:19:38 box cron[1]: up
syslog, priority     | 2024-03-15T10:07:09 | <34>Mar 15 10:07:09 box su: failed
RFC 5424             | 2024-03-15T10:07:09.003 | <165>1 2024-03-15T10:07:09.003Z box app - ID47 - up
Cisco                | 2024-03-01T18:46:11.123 | 000123: *Mar  1 18:46:11.123: %SYS-5-CONFIG_I: Configured
Cisco, time first    | 2024-03-15T10:07:09.123 | 10:07:09.123 UTC Fri Mar 15 2024 link up
Tomcat               | 2024-03-15T10:07:09.123 | 15-Mar-2024 10:07:09.123 INFO [main] up
java.util.logging    | 2024-03-05T13:07:09 | Mar 05, 2024 1:07:09 PM org.example.Main run
midnight, 12 hours   | 2024-03-15T00:07:09 | 3/15/2024 12:07:09 AM service started
noon, 12 hours       | 2024-03-15T12:07:09 | 3/15/2024 12:07:09 p.m. service started
WebSphere            | 2024-03-15T15:07:09.123 | [3/15/24 10:07:09:123 EST] 0000000a Server A up
Redis                | 2024-03-15T10:07:09.123 | 1:M 15 Mar 2024 10:07:09.123 * Ready
Ruby                 | 2024-03-15T10:07:09.123456 | I, [2024-03-15T10:07:09.123456 #42]  INFO -- : up
PHP                  | 2024-03-15T10:07:09 | [15-Mar-2024 10:07:09 UTC] PHP Warning:  oops
Samba                | 2024-03-15T10:07:09.123456 | [2024/03/15 10:07:09.123456,  0] smbd.c:1(main)
old MySQL            | 2024-03-15T09:07:09 | 240315  9:07:09 [Note] ready
HDFS                 | 2008-11-09T20:36:15 | 081109 203615 148 INFO dfs.DataNode: up
Spark                | 2017-06-09T20:10:40 | 17/06/09 20:10:40 INFO executor.Executor: up
Android              | 2024-03-17T16:13:38.811 | 03-17 16:13:38.811  1702  2395 D Window: up
dotted, no year      | 2024-10-30T16:49:06 | [10.30 16:49:06] browser.exe - open
unpadded millis      | 2017-12-23T22:15:29.006 | 20171223-22:15:29:6|Step|30002312|up
dots and dashes      | 2005-06-03T15:42:50.675872 | R02-M1 2005-06-03-15.42.50.675872 KERNEL INFO up
Chromium             | 2024-03-15T10:07:09.123456 | [123:456:0315/100709.123456:ERROR:gpu.cc(1)] up
glog with year       | 2024-03-15T10:07:09.123456 | I20240315 10:07:09.123456 77 main.cc:1] up
Zabbix               | 2024-03-15T10:07:09.123 |   1234:20240315:100709.123 server started
Snort                | 2024-03-15T10:07:09.123456 | 03/15-10:07:09.123456  [**] alert
packed               | 2024-03-15T10:07:09 | 20240315100709 up
packed, millis       | 2024-03-15T10:07:09.123 | 20240315100709123 up
ISO basic            | 2024-03-15T10:07:09 | 20240315T100709Z up
underscores          | 2024-03-15T10:07:09 | 2024_03_15_10_07_09 up
dashes               | 2024-03-15T10:07:09 | 2024-03-15-10-07-09 up
pipes                | 2024-03-15T10:07:09 | 2024.03.15|10:07:09|up
no seconds           | 2024-03-15T10:07:00 | 2024-03-15 10:07 up
Unreal               | 2024-03-15T10:07:09.123 | [2024.03.15-10.07.09:123][  0]LogInit: up
Gin                  | 2024-03-15T10:07:09 | [GIN] 2024/03/15 - 10:07:09 | 200 | 1ms | GET "/"
Django               | 2024-03-15T10:07:09 | [15/Mar/2024 10:07:09] "GET / HTTP/1.1" 200 5
SAS                  | 2024-03-15T10:07:09 | 15MAR2024:10:07:09 up
two-digit year       | 2024-03-15T10:07:09 | 15-Mar-24 10:07:09 up
ordinal              | 2024-03-01T10:07:09 | March 1st, 2024 at 10:07:09 up
German               | 2024-03-15T10:07:09 | 15. März 2024 10:07:09 Dienst gestartet
German, numbers      | 2024-03-15T10:07:09.500 | 15.03.2024 10:07:09,5 Dienst gestartet
German syslog        | 2024-10-15T10:07:09 | Okt 15 10:07:09 box dienst: läuft
French               | 2024-02-15T10:07:09 | 15 févr. 2024 10:07:09 démarré
French syslog        | 2024-08-15T10:07:09 | août 15 10:07:09 box service: démarré
French, weekday      | 2024-12-13T09:07:09 | ven. 13 déc. 2024 10:07:09 CET démarré
Spanish              | 2024-01-15T10:07:09 | 15 de enero de 2024 10:07:09 iniciado
Italian              | 2024-06-15T10:07:09 | 15/giu/2024 10.07.09 avviato
Dutch                | 2024-03-15T10:07:09 | 15 mrt 2024 10:07:09 gestart
Polish               | 2024-10-15T10:07:09 | paź 15 10:07:09 box usługa: działa
Russian              | 2024-01-15T10:07:09 | янв 15 10:07:09 box служба: работает
Japanese             | 2024-03-15T10:07:09 | 2024年3月15日 10:07:09 起動
time first           | 2024-03-15T10:07:09 | 10:07:09 15/03/2024 up
level first          | 2024-03-15T10:07:09.123 | INFO  [main] 2024-03-15 10:07:09,123 Daemon.java:1 - up
CSV                  | 2024-03-15T10:07:09 | 17,"web","2024-03-15","10:07:09","up"
IIS                  | 2024-03-15T10:07:09 | 2024-03-15\t10:07:09\t10.0.0.1\tGET\t/
Fortinet             | 2024-03-15T10:07:09 | date=2024-03-15 time=10:07:09 devname="fw" level="notice"
colours              | 2024-03-15T10:07:09 | \x1b[2m2024-03-15T10:07:09Z\x1b[0m \x1b[32m INFO\x1b[0m up
epoch                | 2024-03-15T10:07:09 | 1710497229 up
Squid                | 2024-03-15T10:07:09.123 | 1710497229.123     12 10.0.0.1 TCP_MISS/200 5
epoch, micros        | 2024-03-15T10:07:09.123456 | 1710497229123456 up
epoch, nanos         | 2024-03-15T10:07:09.123456 | 1710497229123456789 up
epoch, scientific    | 2024-03-15T10:07:09.123400 | 1.7104972291234e+09\tINFO\tup
Nagios               | 2024-03-15T10:07:09 | [1710497229] SERVICE ALERT: web;CRITICAL
audit                | 2024-03-15T10:07:09.243 | type=LOGIN msg=audit(1710497229.243:24): pid=1
TAI64N               | 2024-03-15T10:07:09.500 | @4000000065f41dd71dcd6500 up
JSON, nested time    | 2024-03-15T10:07:09 | {"job":{"time":"2001-01-01T00:00:00Z"},"time":"2024-03-15T10:07:09Z"}
JSON, time in text   | 2024-03-15T10:07:09 | {"log":"2001-01-01 00:00:00 up\\n","stream":"stdout","time":"2024-03-15T10:07:09Z"}
JSON, odd key        | 2024-03-15T10:07:09 | {"id":1234567890,"seen": "15/Mar/2024:10:07:09 +0000"}
JSON, epoch          | 2024-03-15T10:07:09.123 | {"size":1500000000,"timeMillis":1710497229123}
logfmt, late key     | 2024-03-15T10:07:09 | msg="was ts=2001-01-01T00:00:00Z" level=info ts=2024-03-15T10:07:09Z
time of day alone    | 2024-12-29T10:07:09.123 | 10:07:09.123 [main] INFO  Main - up
`
  .trim()
  .split('\n')
  .map((row) => /^(.*?) +\| (\S+) \| (.*)$/.exec(row).slice(1));

test.each(LINES)('%s', (_name, time, text) => {
  expect(readLog(text).times).toEqual([time]);
  expect(readLog(`${text}\n\tat the second line\n${text}`).times).toEqual([time, time]);
});

test('any composition of date, time, separators and place is inferred', () => {
  const pad = (number, width = 2) => String(number).padStart(width, '0');
  const month = (date) => date.toUTCString().slice(8, 11);
  const dates = [
    (d, s) => [d.getUTCFullYear(), pad(d.getUTCMonth() + 1), pad(d.getUTCDate())].join(s),
    (d, s) => [d.getUTCFullYear(), d.getUTCMonth() + 1, d.getUTCDate()].join(s || '-'),
    (d, s) => [pad(d.getUTCDate()), pad(d.getUTCMonth() + 1), d.getUTCFullYear()].join(s),
    (d, s) => [d.getUTCMonth() + 1, d.getUTCDate(), d.getUTCFullYear()].join(s || '/'),
    (d, s) => [pad(d.getUTCDate()), month(d), d.getUTCFullYear()].join(s),
    (d, s) => [d.getUTCFullYear(), month(d), pad(d.getUTCDate())].join(s),
    (d, s) => [month(d), d.getUTCDate(), d.getUTCFullYear()].join(s || ' '),
  ];
  const layouts = fc.record({
    date: fc.constantFrom(...dates),
    dateSeparator: fc.constantFrom('-', '/', '.', ' ', '_', ''),
    join: fc.constantFrom(' ', 'T', '_', ', ', ' - ', '|', '  '),
    timeSeparator: fc.constantFrom(':', '.', '-', ''),
    fraction: fc.constantFrom('', '.', ','),
    before: fc.constantFrom('', '[', 'INFO ', 'web-1  | ', '(worker) <'),
    start: fc.integer({ min: 0, max: 9000 }),
  });
  fc.assert(
    fc.property(
      layouts,
      ({ date, dateSeparator, join, timeSeparator, fraction, before, start }) => {
        // Steps of five days and a bit reach past the twelfth of a month.
        const instants = [0, 1, 2, 3, 4, 5].map((n) =>
          Date.UTC(2000, 0, start + n * 5, n * 4, n * 11, n * 7, fraction ? n * 101 : 0),
        );
        const lines = instants.map((instant) => {
          const d = new Date(instant);
          const clock = [d.getUTCHours(), d.getUTCMinutes(), d.getUTCSeconds()]
            .map((n) => pad(n))
            .join(timeSeparator);
          return `${before}${date(d, dateSeparator)}${join}${clock}${fraction && fraction + pad(d.getUTCMilliseconds(), 3)} sent 1500000000 bytes`;
        });
        expect(readLog(lines.join('\n')).times, lines[0]).toEqual(
          instants.map((ms) => exactTime(ms * 1000)),
        );
      },
    ),
    { numRuns: 300 },
  );
});

test('no text makes the reader fail, lose a line or double one', () => {
  const piece = fc.constantFrom(
    '2024-03-15',
    ' ',
    '10:07:09',
    'Mar',
    '15',
    '\n',
    '{"ts":',
    '"',
    '1710497229',
    '%',
    'é',
    '[',
    '\x1b[',
    '=',
    'Z',
    '.5',
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 40 }), (pieces) => {
      const text = `${pieces.join('')}\n`;
      expect(
        readLog(text)
          .entries.map((entry) => `${entry.text}\n`)
          .join(''),
      ).toBe(text);
    }),
    { numRuns: 500 },
  );
});

describe('the layout is held', () => {
  test('a number or a date in a message is not a time', () => {
    const { entries } = readLog(
      [
        '2024-03-15 10:00:00 query failed',
        '1710497229 rows were read',
        'last seen 2020-01-01 00:00:00 by the reaper',
        '  2020-01-01 00:00:00 quoted',
        'Jan  5 10:00:00 quoted from syslog',
        '2024-03-15 10:00:01 retried at 2019-01-01 00:00:00',
      ].join('\n'),
    );
    expect(entries.map(({ line, time }) => [line, time])).toEqual([
      [1, '2024-03-15T10:00:00'],
      [6, '2024-03-15T10:00:01'],
    ]);
  });

  test.each([
    ['ids', '1234567890 apple\n3456789012 pear\n2345678901 plum'],
    ['addresses', 'eth0 10.11.12.13 aa:10:11:12:13:14 v1.2.3\neth1 10.11.12.14 10:11:12:13:14:15'],
    [
      'one date in prose',
      'notes\nmore notes\nthe file was saved on 2024-03-15 10:00:00 by hand\nend\nfin',
    ],
  ])('%s are not timestamps', (_name, text) => {
    const { times, layout } = readLog(text);
    expect(times).toEqual(text.split('\n').map(() => null));
    expect(layoutNotice(layout)).toContain('no timestamps');
  });

  test('a stamp in a column may move with the width of what is before it', () => {
    const request = (client, second) =>
      `${client} [15/Mar/2024:10:00:0${second} +0000] "GET / HTTP/1.1" 200 1`;
    const clients = [
      '::1 - -',
      '203.0.113.200 - -',
      '203.0.113.7 - name with spaces',
      '10.0.0.1, 10.0.0.2 - -',
    ];
    expect(readLog(clients.map(request).join('\n')).times).toHaveLength(4);
  });

  test('a file in which two programs write keeps both their layouts', () => {
    const lines = [1, 2, 3].flatMap((n) => [
      `2024-03-15 10:00:0${n} app`,
      `15-Mar-2024 10:00:0${n}.500 server`,
    ]);
    expect(readLog(lines.join('\n')).times.slice(0, 3)).toEqual([
      '2024-03-15T10:00:01',
      '2024-03-15T10:00:01.500',
      '2024-03-15T10:00:02',
    ]);
  });

  test('a rare stamp among many plain lines is found', () => {
    const output = Array.from({ length: 300 }, (_, n) => `Unpacking lib${n} (1.${n}-2) ...`);
    const text = [
      '',
      'Log started: 2024-03-15  10:00:00',
      ...output,
      'Log ended: 2024-03-15  10:00:09',
    ].join('\n');
    expect(readLog(text).times).toEqual([null, '2024-03-15T10:00:00', '2024-03-15T10:00:09']);
  });

  test("the user's format replaces the inferred one", () => {
    const text = 'job 7 <15~03~24 10h07> at 2001-01-01 00:00:00';
    expect(readLog(text, { format: '%d~%m~%y %Hh%M' }).times).toEqual(['2024-03-15T10:07:00']);
    expect(readLog(text, { format: 'none' }).times).toEqual([null]);
  });
});

describe('day and month', () => {
  test('one date past the twelfth settles the order', () => {
    const { times, layout } = readLog('01/02/2024 10:00:00 a\n13/02/2024 10:00:00 b');
    expect(times[0]).toBe('2024-02-01T10:00:00');
    expect(layoutNotice(layout)).toBeUndefined();
  });

  test('otherwise the reading in which days follow each other is used, and named', () => {
    const { times, layout } = readLog('01/02/2024 10:00:00 a\n02/02/2024 10:00:00 b');
    expect(times).toEqual(['2024-02-01T10:00:00', '2024-02-02T10:00:00']);
    expect(layoutNotice(layout)).toContain('read as day/month/year');
  });
});

test.each([
  ['2024-03-15 10:00:00 WARNING low disk', 'warn'],
  ['2024-03-15 10:00:00 INFO retry after error: none', 'info'],
  ['2024-03-15 10:00:00 [ERROR-handler] DEBUG idle', 'debug'],
  ['2024-03-15 10:00:00 no error was seen in /var/ERROR/x', 'none'],
  ['2024/03/15 10:00:00 [emerg] 1#1: bind() failed', 'fatal'],
  ['[Fri Mar 15 10:00:00 2024] [core:error] denied', 'error'],
  ['Mar 15 10:00:00 box sshd[1]: error: no key', 'error'],
  ['<12>Mar 15 10:00:00 box app: low disk', 'warn'],
  ['SEVERE 2024-03-15 10:00:00 down', 'error'],
  ['W0315 10:00:00.000001 1 a.go:1] low', 'warn'],
  ['03-15 10:00:00.000  17  23 E Camera: gone', 'error'],
  ['03-15 10:00:00.000 W/Camera( 17): slow', 'warn'],
  ['{"time":1710497229000,"level":50}', 'error'],
  ['{"time":1710497229000,"levelno":30}', 'warn'],
  ['{"time":1710497229000,"PRIORITY":"3"}', 'error'],
  ['{"time":1710497229000,"log":{"level":"debug"}}', 'debug'],
  ['{"time":1710497229000,"status":502}', 'error'],
  ['ts=2024-03-15T10:00:00Z msg="ERROR: not one" level=info', 'info'],
  ['::1 - - [15/Mar/2024:10:00:00 +0000] "GET /error HTTP/1.1" 200 1', 'info'],
  ['::1 - - [15/Mar/2024:10:00:00 +0000] "GET / HTTP/2.0" 404 1', 'warn'],
  ['::1 - - [15/Mar/2024:10:00:00 +0000] "-" 503 1', 'error'],
])('the level of %s is %s', (text, level) => {
  expect(readLog(text).entries[0].level).toBe(level);
});
