import dgram from 'node:dgram';
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { openInBrowser } from '../support/browser';
import { lacks, scratch } from '../support/files';
import { freePort, lacksJournal, makeJournal, onlyPrograms } from '../support/log-sources';
import { line } from '../support/logs';
import { axeFaults, see } from '../support/page';
import { startSshHost } from '../support/ssh';
import { openFiles, parts } from './logs-support';

/** The dialog asks the journal for its units, so each test says which programs there are. */
async function openLiveDialog(kind, env = onlyPrograms({})) {
  const { page } = await openInBrowser({ env });
  const panel = parts(page);
  await panel.button('Live source…').click();
  await page.getByRole('radio', { name: kind }).click();
  return { ...panel, sources: page.getByRole('list', { name: 'Sources' }) };
}

test.skipIf(lacks('sshd'))(
  'a configured host is offered, and its source says when the link drops',
  async () => {
    const host = await startSshHost();
    const { dir, at } = scratch({ '.ssh/config': 'Host box\n', 'app.log': line(1, 'm1') });
    const noJournal = onlyPrograms({ journalctl: '#!/bin/sh\n' });
    const env = { HOME: dir, PATH: `${noJournal.PATH}:${host.env.PATH}` };
    const { page, rows, sources, button } = await openLiveDialog('SSH', env);
    await button('box').click();
    await page.getByLabel('File', { exact: true }).fill(at('app.log'));
    expect(await axeFaults(page)).toEqual([]);
    await button('Follow').click();
    await see(rows).toHaveText([/m1/]);
    await see(sources).toContainText('Live');

    host.cut();
    await see(sources).toContainText('Reconnecting: ');
    fs.appendFileSync(at('app.log'), line(2, 'm2'));
    host.mend();
    await see(rows).toHaveText([/m1/, /m2/]);
    await see(sources).toContainText('Live');
  },
);

test.skipIf(lacksJournal())("the journal's units are offered, and one is read", async () => {
  const { add, env } = makeJournal();
  add(
    { second: 1, _SYSTEMD_UNIT: 'web.service', MESSAGE: 'm1' },
    { second: 2, _SYSTEMD_UNIT: 'db.service', MESSAGE: 'm2' },
  );
  const { page, rows, button } = await openLiveDialog('Journal', env);
  await button('db.service').click();
  await button('Follow').click();
  await see(rows).toHaveText([/m2/]);
  await see(page.getByRole('tab', { name: 'journal:db.service' })).toBeVisible();
});

test('a syslog receiver shows what it is sent', async () => {
  const port = await freePort();
  const { page, rows, sources, button } = await openLiveDialog('Syslog');
  await page.getByLabel('Address and port').fill(`127.0.0.1:${port}`);
  await button('Follow').click();
  await see(sources).toContainText('Live');
  const socket = dgram.createSocket('udp4');
  onTestFinished(() => void socket.close());
  socket.send('<11>Mar  5 10:00:01 gate sshd[7]: m1', port, '127.0.0.1');
  await see(rows).toHaveText([/error.*m1/]);
});

test.each([
  ['Docker', 'Container', 'docker or podman'],
  ['Kubernetes', 'Pod', 'kubectl'],
])('%s without its program says so, before and after', async (kind, field, program) => {
  const { page, sources, button } = await openLiveDialog(kind);
  const missing = new RegExp(`${program}: command not found`, 'i');
  await see(page.getByRole('dialog')).toContainText(missing);
  await page.getByLabel(field, { exact: true }).fill('web');
  await button('Follow').click();
  await see(sources).toContainText(missing);
  expect(await axeFaults(page)).toEqual([]);
});

test('a command can be run again, and its saved workspace asks before it runs', async () => {
  const runs = scratch().at('runs');
  const command = `echo ran >>${runs}; echo m1`;
  const { page, rows, button } = await openLiveDialog('Command');
  const choose = async (name) => {
    await button('More').click();
    await page.getByRole('menuitem', { name }).click();
  };
  await page.getByLabel('Command line').fill(command);
  await button('Follow').click();
  await page.getByRole('button', { name: /^Run again/ }).click();
  await expect.poll(() => fs.readFileSync(runs, 'utf8')).toBe('ran\nran\n');

  await choose('Workspaces…');
  await page.getByLabel('Workspace name').fill('Nightly');
  await button('Save').click();
  await see(button('Open Nightly')).toBeVisible();
  await page.keyboard.press('Escape');
  await choose('Close all logs');
  const question = page.getByRole('dialog', { name: 'Run this command?' });
  for (const answer of ['Cancel', 'Run and open']) {
    await button('Workspaces…').click();
    await button('Open Nightly').click();
    await see(question).toContainText(command);
    await button(answer).click();
  }
  await see(rows).toHaveText([/m1/]);
  expect(fs.readFileSync(runs, 'utf8')).toBe('ran\nran\nran\n');
});

test('a source says how it is read, shows an entry as it is written, and can be overruled', async () => {
  const written = '{"log":"level=warn msg=m1\\n","stream":"stderr","time":"2024-03-05T10:00:01Z"}';
  const { page, rows, button } = await openFiles({ 'web.log.gz': gzipSync(`${written}\n`) });
  const sources = page.getByRole('list', { name: 'Sources' });
  const entry = page.getByRole('region', { name: 'Entry' }).locator('pre');
  await see(sources).toContainText('gzip, then Docker json-file');
  await rows.click();
  await see(entry).toHaveText('level=warn msg=m1');
  await button('Show as in the file').click();
  await see(entry).toHaveText(written);

  await sources.hover();
  await button('Settings of web.log.gz').click();
  await page.getByLabel('Read as').selectOption('Lines as they are');
  await button('Apply').click();
  await see(sources).toContainText('gzip, then JSON lines');
  await see(rows).toHaveText([/stream=stderr/]);
});
