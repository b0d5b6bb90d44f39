import fs from 'node:fs';
import { expect, test } from 'vitest';
import { startSysdeck, sysdeck } from '../support/cli';
import { scratch } from '../support/files';

const part = (headers, body) => `--b\n${headers}\n\n${body}\n`;
const multipart = (...parts) =>
  `Content-Type: multipart/mixed; boundary=b\n\npreamble\n${parts.join('')}--b--\n`;
const ATTACHED = part('Content-Type: text/plain\nContent-Disposition: attachment', 'secret');
const HTML = part('Content-Type: text/html', '<p>hi</p>');

const cat = (files, ...args) => sysdeck(['maildir-cat', ...args], { cwd: scratch(files).dir });

test('prints the headers in its own order, from every folder, and goes on after junk', async () => {
  const message = `Sender: s\r\nX-Other: x\r\nsubject: =?utf-8?B?0J/RgA==?=\r\n =?iso-8859-1?Q?=E9_x?=\r\nFROM: Zoë <z@example.org>\r\n\r\n\r\n one\r\ntwo\r\n\r\n`;
  const files = {
    'm/cur/1': 'junk',
    'm/new/2': message,
    'm/tmp/3': message,
    'm/.Sent/cur/4': 'To: t',
  };
  expect(await cat(files, 'm')).toMatchObject({
    status: 0,
    stdout: `m/new/2: From: Zoë <z@example.org>
m/new/2: Subject: Прé x
m/new/2: Sender: s
m/new/2: \nm/new/2: one
m/new/2: two
m/.Sent/cur/4: To: t
m/.Sent/cur/4: \n`,
    stderr: 'sysdeck: m/cur/1: not a mail message: it has no headers\n',
  });
  expect(await cat(files, 'gone', '.')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/gone: no such file.*\n.*not a Maildir/),
  });
});

test.each([
  [multipart(ATTACHED, HTML, part('Content-Transfer-Encoding: base64', 'cGxhaW4=')), 'plain'],
  [multipart(ATTACHED, HTML), '<p>hi</p>'],
  [multipart(part('Content-Type: message/rfc822', 'To: x\n\ninner'), HTML), '<p>hi</p>'],
  [
    'Content-Type: text/plain; charset=koi8-r\nContent-Transfer-Encoding: Quoted-Printable\n\n=C4=\n=C1',
    'да',
  ],
  ['Content-Type: text/plain; charset=iso-2022-jp\n\n\x1b$BF|K\\\x1b(B', '日本'],
  ['Content-Type: text/plain; charset=nonsense\n\né\x1b[2J', 'é\\x1b[2J'],
  [Buffer.from('X: y\n\nbad \xff', 'latin1'), 'bad \uFFFD'],
])('gives one body, decoded (%#)', async (message, body) => {
  expect((await cat({ m: message }, 'm')).stdout).toBe(`m: \nm: ${body}\n`);
});

test('in Logs, messages come by date, and one that is read does not come again', async () => {
  const mail = (day) =>
    `From: a@example.org\nSubject: s${day}\nDate: ${day} Mar 2024 10:00:00 +0100 (CET)\n\nb`;
  const { dir, at } = scratch({ 'cur/1:2,S': mail(6), 'new/2': mail(5), 'tmp/3': mail(7) });
  const running = startSysdeck([
    'logs',
    '-F',
    '--json',
    '--query',
    'from=a@example.org',
    `maildir:${dir}`,
  ]);
  const days = () => running.stdout().match(/(?<="time":"2024-03-)\d+T\d+/g);
  await expect.poll(days).toEqual(['05T09', '06T09']);
  fs.renameSync(at('new/2'), at('cur/2:2,S'));
  fs.renameSync(at('tmp/3'), at('new/3'));
  await expect.poll(days).toEqual(['05T09', '06T09', '07T09']);
});
