import { expect, test } from 'vitest';
import { readLog } from '../../../support/logs';

// Small logs, written for this test. Before each line is its time, and perhaps its level. A bare
// number is a second after 2024-03-15T10:07, a dash is no time, and a dot continues an entry.
const LOGS = `
# a date in a message, beside stamps in a column
09 | web1 Mar 15 10:07:09 sshd: up
10 | web1 Mar 15 10:07:10 sshd: cert until 2030-01-01 00:00:00

# a date that opens a continuation line
09 | INFO [main] 2024-03-15 10:07:09 rows:
.  | 2019-01-01 00:00:00 first
10 | INFO [main] 2024-03-15 10:07:10 up
11 | INFO [main] 2024-03-15 10:07:11 up
12 | INFO [main] 2024-03-15 10:07:12 up

# more quoted dates than stamps
09 | Mar 15 10:07:09 box app: rows
.  | 2019-01-01 00:00:00 a
.  | 2019-01-02 00:00:00 b
.  | 2019-01-03 00:00:00 c
10 | Mar 15 10:07:10 box app: done

# a plain line among JSON lines
09 | {"time":"2024-03-15T10:07:09Z","msg":"a"}
10 | 2024/03/15 10:07:10 http: TLS handshake error
11 | {"time":"2024-03-15T10:07:11Z","msg":"a"}
12 | {"time":"2024-03-15T10:07:12Z","msg":"a"}

# a deadline in every message
09 | 1710497229 expires 2030-01-01 00:00:00
10 | 1710497230 expires 2031-01-01 00:00:00

# a date in the name of a file
09.008 info | nova-api.log.1.2024-03-16_13:53:08 2024-03-15 10:07:09.008 25746 INFO nova.server up
10.272 info | nova-compute.log.1.2024-03-16_13:55:31 2024-03-15 10:07:10.272 25746 INFO nova.server up

# CSV with a status after the seconds
09 | 2024-03-15 10:07:09,200,GET,/
10 | 2024-03-15 10:07:10,404,GET,/

# CSV with a count after the seconds
09 | 2024-03-15 10:07:09,5,GET,/
10 | 2024-03-15 10:07:10,17,GET,/
11 | 2024-03-15 10:07:11,1234,GET,/

# CSV with a last value after the seconds
-  | time,value
09 | 2024-03-15 10:07:09,5
10 | 2024-03-15 10:07:10,17.5

# CSV with an address after the seconds
09 | 2024-03-15 10:07:09,192.168.0.1,GET

# CSV with the stamp in its second field
09 | 7,2024-03-15 10:07:09,200
10 | 8,2024-03-15 10:07:10,404

# CSV with milliseconds after a comma
09.123 info | 2024-03-15 10:07:09,123,INFO,up
10.456 warn | 2024-03-15 10:07:10,456,WARNING,up

# an offset after the year
2021-03-15T09:07:09 | Mon Mar 15 10:07:09 2021 +0100 up

# an abbreviation after the year
2021-03-15T09:07:09 | Mon Mar 15 10:07:09 2021 CET up

# an unknown zone before the year
2021-03-15T10:07:09 | Mon Mar 15 10:07:09 XYZT 2021 up

# a region in winter
09 | [15-Mar-2024 11:07:09 Europe/Berlin] PHP Warning:  oops
10 | [15-Mar-2024 10:07:10 UTC] PHP Notice:  oops

# a region in summer
2024-07-15T10:07:09 | [15-Jul-2024 06:07:09 America/New_York] PHP Fatal error:  oops

# a zone in parentheses
09 | 2024-03-15 11:07:09 (CET) up

# a negative number is no offset
09 | 2024-03-15 10:07:09 -12 dBm
10 | 2024-03-15 10:07:10 -71 dBm
11 | 2024-03-15 10:07:11 -05 dBm
12 | 2024-03-15 10:07:12 -65 dBm

# a word is no zone
09 | 2024-03-15 10:07:09 CAT fed
10 | 2024-03-15 10:07:10 DOG fed
11 | 2024-03-15 10:07:11 FISH fed

# nanoseconds under their own key
09.123456 | {"timestamp":{"seconds":1710497229,"nanos":123456789},"severity":"INFO"}
10.000005 | {"timestamp":{"seconds":1710497230,"nanos":5000},"severity":"INFO"}

# microseconds under their own key
09.001234 | {"timestamp": {"seconds": 1710497229, "microseconds": 1234}, "event": "STOP"}

# JSON with escaped slashes
09 | {"time":"15\\/Mar\\/2024:10:07:09 +0000","status":200}

# JSON with a bracketed stamp
09 | {"time":"[15/Mar/2024:10:07:09 +0000]","status":200}

# JSON with the time of something else first
09 | {"start_time":"2024-03-15T09:00:00Z","eventTime":"2024-03-15T10:07:09Z"}

# JSON of two programs
09 | {"time":"2024-03-15T10:07:09Z","msg":"a"}
10 | {"ts":1710497230,"msg":"a"}
11 | {"time":"2024-03-15T10:07:11Z","msg":"a"}

# a named status
09 warn | host:10.0.0.1\tuser:-\ttime:[15/Mar/2024:10:07:09 +0000]\treq:GET / HTTP/1.1\tstatus:404

# a header with a date
-          | Log file created at: 2024/03/15 10:07:09
.          | Running on machine: box
.          | Log line format: [IWEF]mmdd hh:mm:ss.uuuuuu threadid file:line] msg
09.1 info  | I0315 10:07:09.100000 1 a.go:1] up
10.1 error | E0315 10:07:10.100000 1 a.go:1] up

# a header, and a status in a column
-       | #Software: IIS
.       | #Date: 2024-03-15 10:00:00
.       | #Fields: date time c-ip cs-method cs-uri-stem sc-status
09 warn | 2024-03-15 10:07:09 10.0.0.1 GET /a - 80 - 10.0.0.2 Mozilla/5.0 - 404 0 2 15
10 info | 2024-03-15 10:07:10 10.0.0.1 POST /a - 80 - 10.0.0.2 Mozilla/5.0 - 200 0 0 500

# a labelled stamp on a line of its own
-    | /usr/sbin/mysqld, Version: 8.0.36 (MySQL). started with:
.    | Tcp port: 3306  Unix socket: /tmp/mysql.sock
.    | Time                 Id Command    Argument
09.5 | # Time: 2024-03-15T10:07:09.500000Z
.    | # User@Host: a[a] @ localhost []  Id:     2
.    | # Query_time: 0.011853  Lock_time: 0.011542  Rows_sent: 268
.    | SET timestamp=1710497229;
.    | SELECT '2019-01-01 00:00:00';
10.5 | # Time: 2024-03-15T10:07:10.500000Z
.    | # User@Host: a[a] @ localhost []  Id:     2
.    | # Query_time: 0.011853  Lock_time: 0.011542  Rows_sent: 268
.    | SET timestamp=1710497230;
.    | SELECT 1;

# a few dates in a file without stamps
- | [    0.000000] Linux version 6.1.0 #1 SMP Debian 6.1.76-1 (2024-02-01)
- | [    0.100000] rtc_cmos 00:01: setting system clock to 2024-03-15T10:07:09 UTC (1710497229)
- | [    1.000000] pci 0000:00:01.0: bridge
- | [    1.200000] audit: type=2000 audit(1710497229.100:1): state=initialized
- | [    1.300000] pci 0000:00:02.0: bridge

# sizes are no epochs
- | 1073741824 /a/big.iso
- | 1073741824 /a/other.iso
- | 52 /a/x

# ids are no packed dates
- | order 240315100709 shipped
- | order 918273645501 shipped
- | order 555555555555 shipped

# the half of the day first, in Korean
2024-03-15T22:07:09 | 2024-03-15 오후 10:07:09 up

# a Korean date
09 | 2024년 3월 15일 10:07:09 up

# the half of the day first, in Chinese
2024-03-15T22:07:09 | 2024/3/15 下午 10:07:09 up

# a Chinese month, padded
09 |  3月 15 10:07:09 box a: up

# a weekday before the time
09 | 2024-03-15 Fri 10:07:09 up

# a day after the time
09 | 10:07:09 Mar 15 up

# a packed date after the time
09 | 10:07:09 20240315 up

# a day of the year
09 | 2024-075T10:07:09 up

# hours and minutes alone
2024-12-29T10:07:00 | [10:07] <ann> hi
2024-12-29T10:08:00 | [10:08] <bob> hi

# a host named pm
09 | Mar 15 10:07:09 pm-host a: up

# a fraction in few lines
09   | 2024-03-15 10:07:09 up
10.5 | 2024-03-15 10:07:10,500 up
11   | 2024-03-15 10:07:11 up

# level words and letters
09 warn  | 2024-03-15 10:07:09 box[12] <Warning>: low
10 error | 2024-03-15 10:07:10 box daemon.err app: low
11 debug | 2024-03-15 10:07:11 DEBUG2: x
12 error | 2024-03-15 10:07:12 production.ERROR: x
13 warn  | 2024-03-15 10:07:13 - app - warning - x
14 error | 2024-03-15 10:07:14 [ error ] x
16 error | 2024-03-15 10:07:16 fail: Microsoft.Host[0]
17 warn  | 2024-03-15 10:07:17 [main] [warn ] x
18 info  | 2024-03-15 10:07:18 [ERROR_QUEUE] INFO x
19 trace | 2024-03-15 10:07:19 [verbose] x
20 warn  | 2024-03-15 10:07:20 a | warning | x
21 error | 2024-03-15 10:07:21,"app","error","x"
22 warn  | 2024-03-15 10:07:22 [W] x
23 error | 2024-03-15 10:07:23 E! [agent] x
24 trace | 2024-03-15 10:07:24 trce: x
25 debug | 2024-03-15 10:07:25 dbug: x
26 info  | 2024-03-15 10:07:26 [Note] x

# level words in names
09 none | 2024-03-15 10:07:09 status installed libgpg-error:amd64 1.46-1
10 none | 2024-03-15 10:07:10 install info:amd64 <none> 6.8
11 none | 2024-03-15 10:07:11 status installed liberror-perl:all 1
12 none | 2024-03-15 10:07:12 status installed install-info:amd64 1
13 none | 2024-03-15 10:07:13 up std::error::Error
14 none | 2024-03-15 10:07:14 needs shared-mime-info, libc6

# a status between bars
09 error | [GIN] 2024/03/15 - 10:07:09 | 500 |  1ms | ::1 | GET "/"

# a level key in another spelling
09 error | {"time":1710497229,"LEVEL":"error","message":"info: x"}

# a glog letter inside a container line
09 error | 2024-03-15T10:07:09Z stderr F E0315 10:07:09.000000 1 a.go:1] x
10 info  | 2024-03-15T10:07:10Z stderr F I0315 10:07:10.000000 1 a.go:1] x

# the tag of a container line is no level
09 none | 2024-03-15T10:07:09Z stdout F hello
10 none | 2024-03-15T10:07:10Z stdout F world

# a record type is no level
09 none | 2024-03-15 10:07:09 example.org A 10.0.0.1
10 none | 2024-03-15 10:07:10 example.com A 10.0.0.2

# a level in JSON after the stamp
09 warn | 2024-03-15T10:07:09Z stdout F {"level":"warn","msg":"x"}

# CSV with a number after the fraction
09.123 | 2024-03-15 10:07:09.123,900,GET

# a level word before a digit
09.123 info | 2024-03-15 10:07:09,123 fail2ban.filter [1]: INFO x

# a host name that ends in a number
09 | web-1 Mar 15 10:07:09 sshd: up

# an address before the month
09 | 10.0.0.1 Mar 15 10:07:09 sshd: up

# the marks of Redis
09.123 info  | 812:M 15 Mar 2024 10:07:09.123 * Ready to accept connections
10.123 warn  | 812:M 15 Mar 2024 10:07:10.123 # Can't save in background: fork
11.123 debug | 813:C 15 Mar 2024 10:07:11.123 - Accepted 127.0.0.1:50000

# a dash after the stamp is no mark
09 none | 2024-03-15 10:07:09 - started
10 none | 2024-03-15 10:07:10 * stopped

# the tag of a network device
09.123 error | *Mar 15 10:07:09.123: %LINK-3-UPDOWN: Interface Gi0/1, changed state to down
10.123 warn  | *Mar 15 10:07:10.123: %SEC_LOGIN-SP-4-LOGIN_FAILED: Login failed
11.123 none  | *Mar 15 10:07:11.123: 5%CPU on SLOT-2-A

# a level beside a thread
2024-12-29T10:07:09 error | [10:07:09] [Server thread/ERROR]: x
2024-12-29T10:07:10 info  | [10:07:10] [Server thread/INFO]: x

# a status after a cache result
09.123 warn | 1710497229.123     12 10.0.0.1 TCP_MISS/404 5 GET http://a/ - DIRECT/1 text/html
`
  .trim()
  .split('\n\n')
  .map((block) => block.slice(2).split('\n'))
  .map(([name, ...rows]) => [name, rows]);

function expectRows(rows) {
  const lines = rows.map((row) => /^(\S+)(?: (\w+))? +\| (.*)$/.exec(row).slice(1));
  const { entries } = readLog(lines.map(([, , text]) => text).join('\n'));
  const read = lines.map(([, level, text], at) => {
    const entry = entries.find(({ line }) => line === at + 1);
    const time = entry?.time?.replace('2024-03-15T10:07:', '').replace(/(\.\d+?)0+$/, '$1');
    return [entry ? (time ?? '-') : '.', level && entry?.level, text];
  });
  expect(read).toEqual(lines);
}

test.each(LOGS)('%s', (_name, rows) => expectRows(rows));

const SECONDS = Array.from({ length: 40 }, (_, at) => at + 10);

test.each([
  'java.lang.IllegalStateException: expired at 2024-03-15 10:00:00',
  '{"ts":"2024-03-15T10:00:00Z"}',
])('a date of the same day, quoted often, splits no entry: %s', (quotation) => {
  expectRows(SECONDS.flatMap((s) => [`${s} | 2024-03-15 10:07:${s} failed`, `. | ${quotation}`]));
});

test('sparse dates in a late column are stamps only if they run forward', () => {
  const rest = Array(5).fill('Completed 200 OK');
  const request = (second) => `Started GET "/" for ::1 at 2024-03-15 10:07:${second}`;
  expectRows([
    '- | Booting',
    ...SECONDS.flatMap((s) => [`${s} | ${request(s)}`, ...rest.map((text) => `. | ${text}`)]),
  ]);
  const shuffled = SECONDS.flatMap((s) => [...rest, request(10 + ((s * 17) % 40))]);
  expectRows(shuffled.map((text) => `- | ${text}`));
});

test('a few lines whose column is further right still start entries', () => {
  const thread = (at) => ([100, 150, 201].includes(at) ? 'pool 1 thread 2' : 'main');
  expectRows(Array.from({ length: 300 }, (_, at) => `09 | [${thread(at)}] 2024-03-15 10:07:09 up`));
});

test('a dash before the stamp is a field that other lines fill', () => {
  const tag = (at) => (at === 77 ? 'ALARM' : '-');
  expectRows(Array.from({ length: 300 }, (_, at) => `09 | ${tag(at)} 1710497229 up`));
});
