// The first lines that Debian 12's servers wrote, in each of their formats, for the same requests.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../../support/files';
import { readText } from '../../../support/log-reading';

const ANSWERS = ['info error warn', 'status', '200 503 404'];

test.each([
  ['apache-error.log', '56:43.067', 'debug debug debug'],
  ['apache-vhost.log', '56:59', 'warn error warn', 'status', '404 503 404'],
  ['haproxy-iso-httpslog.log', '56:59.559', ...ANSWERS],
  ['haproxy-rfc3164-tcplog.log', '56:59', 'info info info', 'server', 's1 s1 s1'],
  ['haproxy-rfc5424-httplog.log', '56:59.458', 'info info info', 'status', '200 503 404'],
  ['haproxy-timed-httplogclf.log', '56:59.609', ...ANSWERS],
  ['maria-error.log', '56:47', 'info info info'],
  [
    'maria-general.log',
    '56:59',
    Array(7).fill('none').join(' '),
    'command',
    'Connect Query Query Quit Connect Query Query',
  ],
  ['maria-slow.log', '56:59', 'none none', 'Query_time', '0.002590 0.000033'],
  ['nginx-combined.log', '56:59', ...ANSWERS],
  ['nginx-error2.log', '56:59', 'info info error'],
  ['nginx-json.log', '56:59', ...ANSWERS],
  ['nginx-ltsv.log', '56:59', ...ANSWERS],
  ['nginx-msec.log', '56:59.334', ...ANSWERS],
  ['pg.csv', '56:59.779', 'info error', 'sql_state_code', '00000 42703'],
  ['pg.json', '56:59.779', 'info error', 'user', 'postgres postgres'],
  ['redis.log', '56:42.923', 'warn warn warn'],
  ['rsyslog-SyslogProtocol23Format.log', '56:59.706', 'info warn error'],
  ['rsyslog-TraditionalFileFormat.log', '56:59', 'none none none'],
])('%s', async (name, first, levels, field = undefined, values = undefined) => {
  const bytes = fs.readFileSync(path.join(ROOT, 'test/fixtures/server-logs', name));
  const { entries, notices } = await readText(bytes, { year: 2026 });
  expect([
    Math.floor(entries[0].time),
    entries.map(({ level }) => level).join(' '),
    notices,
  ]).toEqual([Date.parse(`2026-12-24T18:${first}Z`), levels, []]);
  if (field) expect(entries.map(({ fields }) => fields[field]).join(' ')).toBe(values);
});
