import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import { text as readAll } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratch } from '../../../support/files';
import { ending, entry, linesOf, logRule, rulesText, startRules, writeRules } from './support';

test('a match notifies with its source, its whole entry and a link, and reaches the inbox and the tray', async () => {
  const { rule, file } = logRule();
  const { api, notifications, tray } = await startRules([rule]);
  const line = entry('ERROR <b>boom</b>').trim();
  fs.appendFileSync(file, `${entry('INFO fine')}${line}\n    at main.js:1\n`);
  const link = { panel: 'logs', request: { paths: [file], reveal: { path: file, text: line } } };
  await expect
    .poll(() => notifications)
    .toMatchObject([{ title: 'Errors · app.log', body: `${line}\n    at main.js:1`, link }]);
  expect(await api.inbox()).toMatchObject([{ rule: 'Errors', source: file, read: false, link }]);
  await expect
    .poll(() => tray.status)
    .toEqual({ text: '1 rule running · 1 unread', unread: 1, paused: false });
  expect(tray.items[1]).toMatchObject({ label: expect.stringContaining('boom'), link });
  await api.markRead({});
  await expect.poll(() => tray.status.unread).toBe(0);
});

test('a flood is held back and counted', async () => {
  const { rule, log } = logRule({}, { limit: '2:3' });
  const { texts, notifications } = await startRules([rule]);
  log(...Array.from({ length: 50 }, (_, n) => `ERROR ${n}`));
  await expect.poll(texts).toEqual(ending(' 0', ' 1', ' 2', 'Skipped 47 more.*'));
  expect(notifications).toHaveLength(4);
});

test('the inbox is bounded and stored, and what was written while off is reported once', async () => {
  const { rule, file, log } = logRule({}, { limit: 'none' });
  const first = await startRules([rule]);
  log(...Array.from({ length: 600 }, (_, n) => `ERROR ${n}`));
  await expect.poll(() => first.notifications.length).toBe(600);
  await first.engine.dispose();
  log('ERROR before rotation');
  fs.renameSync(file, `${file}.1`);
  log('ERROR after rotation');
  const { texts, notifications } = await startRules([rule], first.home);
  await expect
    .poll(() => notifications.map(({ body }) => body))
    .toEqual(ending('before rotation', 'after rotation'));
  expect(await texts()).toHaveLength(500);
  expect((await texts())[0]).toMatch(/ 102$/);
});

test('N matches within a time go by their own stamps when they are caught up on', async () => {
  const { rule, file, log } = logRule({ count: 3, within: '1m' });
  const first = await startRules([rule]);
  await first.engine.dispose();
  for (const hours of [4, 3, 2, 1])
    fs.appendFileSync(file, entry('ERROR rare', new Date(Date.now() - hours * 3_600_000)));
  const { texts } = await startRules([rule], first.home);
  log('ERROR a', 'ERROR b', 'INFO x', 'ERROR c', 'ERROR d');
  await expect.poll(texts).toEqual(ending('^3 matches within 1m.*\n.*ERROR c'));
});

test('a silence is reported once, and again after the line has come back', async () => {
  const { rule, log } = logRule({ kind: 'silence', filter: 'heartbeat', for: '300ms' });
  const first = await startRules([rule]);
  await expect
    .poll(first.texts)
    .toEqual([expect.stringContaining('No “heartbeat” in app.log for 300ms')]);
  await first.engine.dispose();
  const { texts } = await startRules([rule], first.home);
  expect(await texts()).toHaveLength(1);
  log('INFO heartbeat');
  await expect.poll(texts).toHaveLength(2);
});

test('an alarm that was due while off rings at the next start, and only then', async () => {
  const rule = { name: 'Tea', when: { kind: 'time', at: '1h', message: 'Ready' } };
  const { engine, home } = await startRules([rule]);
  await engine.dispose();
  const stateFile = `${home}/rules-state.json`;
  const state = JSON.parse(fs.readFileSync(stateFile, 'utf8'));
  for (const key of ['first', 'rung']) state.data.memories[0].value[key] -= 2 * 3_600_000;
  fs.writeFileSync(stateFile, JSON.stringify(state));
  const second = await startRules([rule], home);
  await expect.poll(second.texts).toEqual([expect.stringMatching(/^Ready \(1h.* late\)$/)]);
  await second.engine.dispose();
  const third = await startRules([rule], home);
  expect((await third.api.overview()).rules[0].status).toContain('has passed');
  expect(await third.texts()).toHaveLength(1);
});

test('a pause keeps alerts to the inbox, and ends by itself', async () => {
  const { rule, log } = logRule();
  const { api, texts, notifications, tray } = await startRules([rule]);
  await api.pause({});
  log('ERROR quiet');
  await expect.poll(texts).toHaveLength(1);
  await expect.poll(() => tray.items.at(-1).label).toBe('Resume');
  await api.pause({ minutes: 0.01 });
  await expect.poll(() => tray.status.paused).toBe(false);
  log('ERROR loud');
  await expect.poll(() => notifications.map(({ body }) => body)).toEqual(ending('loud'));
});

test('the entry on which a regex runs away is reported, and the rule goes on', async () => {
  const { rule, log } = logRule();
  const { api, texts } = await startRules([
    { ...rule, when: { ...rule.when, filter: '/(a+)+$|FATAL/' } },
  ]);
  log(`INFO ${'a'.repeat(60)}!`, 'FATAL disk gone');
  await expect.poll(texts).toEqual(ending('disk gone'));
  expect((await api.overview()).rules[0].problem).toMatch(
    /app\.log: the entry ".*INFO a+…" was skipped/,
  );
});

test('a filter compares the fields that the rule extracts', async () => {
  const { rule, log } = logRule();
  const when = { ...rule.when, extract: 'port (?<port>\\d+)', filter: 'port<1024' };
  const { api, texts } = await startRules([{ ...rule, when }]);
  log('INFO from port 50022', 'INFO from port 513');
  await expect.poll(texts).toEqual(ending('port 513'));
  expect((await api.preview(when)).summary).toMatch(/^1 of/);
});

test('the preview shows the recent lines that would have matched', async () => {
  const { rule, log, at } = logRule();
  log('INFO fine', 'ERROR newest');
  const { api, tray } = await startRules([]);
  expect(await api.preview({ ...rule.when, files: [at('*.log')] })).toMatchObject({
    summary: '2 of the last 3 entries would have matched',
    lines: ending('newest', 'from before').map((text) => ({ source: 'app.log', text })),
  });
  expect((await api.preview({ ...rule.when, files: [at('no.log')] })).summary).toContain(
    'no such file',
  );
  expect(tray).toEqual({});
});

describe('actions', () => {
  test('a command gets the line as data, never as shell text', async () => {
    const { rule, at, log } = logRule();
    const command = 'printf "%s\\n" "$SYSDECK_TEXT" >> out; cat >> out';
    await startRules([{ ...rule, do: [{ kind: 'run', command, folder: at('.') }] }]);
    log('ERROR $(touch hit); `touch hit`');
    await expect.poll(() => linesOf(at('out'))).toEqual(ending('`touch hit`', '`touch hit`'));
    expect(fs.existsSync(at('hit'))).toBe(false);
  });

  test('a webhook gets JSON, is tried again after a 503, and a refusal is reported', async () => {
    const requests = [];
    const statuses = [503, 200, 403];
    const server = http.createServer(async (request, response) => {
      requests.push({
        ...request.headers,
        method: request.method,
        body: JSON.parse(await readAll(request)),
      });
      response.writeHead(statuses.shift()).end();
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const host = `127.0.0.1:${server.address().port}`;
    const hook = { kind: 'webhook', url: `http://${host}/secret`, headers: { 'X-Token': 'abc' } };
    const { rule, file, log } = logRule({}, { do: [hook] });
    const { notifications } = await startRules([rule]);
    log('ERROR "one"', 'ERROR two');
    await expect
      .poll(() => notifications[0]?.body)
      .toContain(`the webhook failed: ${host}: HTTP 403`);
    expect(notifications[0].body).not.toContain('secret');
    expect(requests).toMatchObject(
      ending('"one"', '"one"', 'two').map((text) => ({
        method: 'POST',
        'content-type': 'application/json',
        'content-length': expect.any(String),
        'x-token': 'abc',
        body: { rule: 'Errors', source: file, text },
      })),
    );
  });
});

describe('the file', () => {
  test('reloads live, and after a mistake the last good rules run on, also after a restart', async () => {
    const { rule, log } = logRule();
    const { api, engine, home, texts, ready } = await startRules([]);
    writeRules(home, [rule]);
    await expect.poll(async () => (await api.overview()).rules).toHaveLength(1);
    await ready();
    const broken = rulesText([rule]).replace('kind: log', 'kind: lgo');
    fs.writeFileSync(`${home}/rules.yaml`, broken);
    await expect.poll(async () => (await api.overview()).mistakes).toMatchObject([{ line: 5 }]);
    log('ERROR one');
    await expect.poll(texts).toEqual(ending('one'));
    await expect(api.remove({ name: 'Errors' })).rejects.toThrow('first fix line 5');
    expect(await api.readFile()).toBe(broken);

    await engine.dispose();
    log('ERROR two');
    await expect.poll((await startRules(undefined, home)).texts).toEqual(ending('one', 'two'));
  });

  test('a rule that was switched off does not catch up', async () => {
    const { rule, log } = logRule();
    const { api, texts, ready } = await startRules([rule]);
    await api.save({ rule: { ...rule, enabled: false }, replaces: 'Errors' });
    log('ERROR unseen');
    await api.save({ rule, replaces: 'Errors' });
    await ready();
    log('ERROR seen');
    await expect.poll(texts).toEqual(ending(' seen'));
  });

  test('an edit keeps UTF-16, and text that is out of date is refused', async () => {
    const { dir, at } = scratch({
      'rules.yaml': Buffer.from('\uFEFF# Größe\r\nversion: 1\r\n', 'utf16le'),
    });
    const { api } = await startRules(undefined, dir);
    const base = await api.readFile();
    expect(await api.save({ rule: { name: 'Tea', when: { kind: 'time', at: '1h' } } })).toEqual([]);
    expect(fs.readFileSync(at('rules.yaml'), 'utf16le')).toMatch(
      /^\uFEFF# Größe\r\n[^]*name: Tea\r\n/,
    );
    await expect(api.writeFile({ text: base, base })).rejects.toThrow('changed elsewhere');
  });

  test('a second engine stands by, and takes over when the first has gone', async () => {
    const { rule, log } = logRule();
    const first = await startRules([rule]);
    const second = await startRules(undefined, first.home);
    log('ERROR one');
    await expect.poll(second.texts).toEqual(ending('one'));
    await expect(second.api.pause({})).rejects.toThrow('another Sysdeck');
    await first.engine.dispose();
    log('ERROR two');
    await expect.poll(() => second.notifications.map(({ body }) => body)).toEqual(ending('two'));
  });
});
