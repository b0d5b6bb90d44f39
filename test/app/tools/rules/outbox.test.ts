import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { TemporaryFailure } from '../../../../app/platform/rules/temporary-failure';
import { Outbox } from '../../../../app/tools/rules/outbox/outbox';
import { RetryQueue } from '../../../../app/tools/rules/outbox/retry-queue';
import { scratch } from '../../../support/files';
import { startReceiver } from './receivers';
import { ending, linesOf, logRule, startRules } from './support';

vi.mock('../../../../app/platform/rules/waiting', async (original) => {
  const real = await original();
  // Fake timers do not reach node:timers/promises.
  const fake = (ms) => new Promise((resolve) => setTimeout(resolve, ms, true));
  return { ...real, rest: (ms, signal) => (vi.isFakeTimers() ? fake(ms) : real.rest(ms, signal)) };
});

const down = () => undefined;
const states = (api) => async () => (await api.outbox()).map(({ state }) => state);

async function hooked(answer, others = []) {
  const hook = await startReceiver(answer);
  const logged = logRule(
    {},
    { limit: 'none', do: [{ kind: 'webhook', url: hook.url }, ...others] },
  );
  return { hook, ...logged, ...(await startRules([logged.rule])) };
}

test('alerts outlast an outage and a restart, in order, each with its first id and time', async () => {
  const { hook, log, api, engine, home } = await hooked(down);
  log('ERROR 1', 'ERROR 2', 'ERROR 3');
  await expect.poll(states(api)).toEqual(['postponed', 'postponed', 'postponed']);
  await engine.dispose();
  expect(fs.readFileSync(`${home}/outbox.json`, 'utf8')).not.toContain('/hook');
  hook.answer = () => 200;
  log('ERROR 4');
  const second = await startRules(undefined, home);
  await expect.poll(hook.texts).toEqual(ending('1', '2', '3', '4'));
  expect(hook.accepted()[0]).toMatchObject({
    id: hook.requests[0].id,
    body: hook.requests[0].body,
  });
  expect(new Set(hook.accepted().map(({ id }) => id)).size).toBe(4);
  await expect.poll(states(second.api)).toEqual([]);
});

test('an outage at one action holds up no other, and is told of', async () => {
  const other = await startReceiver();
  const { hook, log, api, texts, tray } = await hooked(
    () => 503,
    [{ kind: 'webhook', url: other.url }],
  );
  log('ERROR 1', 'ERROR 2');
  await expect.poll(other.texts).toEqual(ending('1', '2'));
  await expect.poll(texts).toContainEqual(expect.stringMatching(/^Not delivered yet.*HTTP 503/));
  expect(tray.status.text).toContain('2 not delivered');
  hook.answer = () => 200;
  await api.retry({});
  await expect.poll(hook.texts).toEqual(ending('1', '2'));
  expect(other.requests).toHaveLength(2);
});

test.each([
  ['seconds', () => [429, { 'Retry-After': '3600' }]],
  ['a date', () => [503, { 'Retry-After': new Date(Date.now() + 3_600_000).toUTCString() }]],
  ['Discord’s body', () => [429, {}, '{"retry_after": 3600.5}']],
])('a wait that is asked for in %s is obeyed, also after a restart', async (_, answer) => {
  const { hook, log, api, engine, home } = await hooked(answer);
  log('ERROR 1');
  await expect.poll(states(api)).toEqual(['postponed']);
  await engine.dispose();
  const [{ dueAt }] = await (await startRules(undefined, home)).api.outbox();
  expect((dueAt - Date.now()) / 3_600_000).toBeCloseTo(1, 1);
  expect(hook.requests).toHaveLength(1);
});

test('a refusal is not tried again, until Retry sends it to the corrected and renamed rule', async () => {
  const out = scratch().at('out');
  const run = { kind: 'run', command: `echo "$SYSDECK_ID" >> ${out}` };
  const { hook, rule, log, api } = await hooked(() => 404, [run]);
  log('ERROR 1');
  await expect
    .poll(api.outbox)
    .toMatchObject([{ state: 'failed', error: expect.stringContaining('404') }]);
  expect(linesOf(out)).toEqual([]);
  const right = await startReceiver();
  const corrected = { ...rule, name: 'New', do: [{ kind: 'webhook', url: right.url }, run] };
  await api.save({ rule: corrected, replaces: rule.name });
  await api.retry({ key: (await api.outbox())[0].key });
  await expect.poll(() => linesOf(out)).toEqual([hook.requests[0].id]);
  expect([hook.requests.length, right.requests.length]).toEqual([1, 1]);
});

test('what waits for a removed action or rule goes to nobody else, and is kept until discarded', async () => {
  const other = await startReceiver();
  const { rule, log, api } = await hooked(down, [{ kind: 'webhook', url: other.url }]);
  log('ERROR 1');
  await expect.poll(states(api)).toEqual(['postponed']);
  await api.save({ rule: { ...rule, do: rule.do.slice(1) }, replaces: rule.name });
  expect(await api.outbox()).toMatchObject([
    { error: expect.stringContaining('action has been removed') },
  ]);
  other.answer = down;
  log('ERROR 2');
  await expect.poll(states(api)).toEqual(['failed', 'postponed']);
  await api.remove({ name: rule.name });
  expect(await states(api)()).toEqual(['failed', 'failed']);
  expect(other.texts()).toEqual(ending('1'));
  await api.discard({});
  expect(await api.outbox()).toEqual([]);
});

test('a full outbox says so, and keeps the oldest', async () => {
  const { log, api, texts } = await hooked(down);
  log(...Array.from({ length: 30 }, (_, n) => `ERROR ${n} ${'x'.repeat(200_000)}`));
  await expect.poll(texts).toContainEqual(expect.stringContaining('The outbox is full'));
  await expect.poll(states(api)).not.toContain('queued');
  const kept = await api.outbox();
  expect(kept.length).toBeLessThan(30);
  expect(kept[0].text).toContain('ERROR 0 ');
});

test('a watcher’s waiting run and its webhook outlast a restart; its failed command is not kept', async () => {
  const hook = await startReceiver(down);
  const [watched, work] = [scratch(), scratch()];
  const command = 'echo "$SYSDECK_PATH" >> ran; [ -e go ] || sleep 600; exit 1';
  const actions = [
    { kind: 'webhook', url: hook.url },
    { kind: 'run', command, folder: work.dir },
  ];
  const { api, engine, home } = await startRules([
    { name: 'Sync', when: { kind: 'change', paths: [watched.dir] }, do: actions },
  ]);
  fs.writeFileSync(watched.at('a'), '');
  await expect.poll(() => linesOf(work.at('ran'))).toHaveLength(1);
  fs.writeFileSync(watched.at('b'), '');
  await expect.poll(states(api)).toHaveLength(3);
  await engine.dispose();
  fs.writeFileSync(work.at('go'), '');
  hook.answer = () => 200;
  const second = await startRules(undefined, home);
  await expect.poll(hook.texts).toEqual(ending('a was created', 'b was created'));
  await expect.poll(states(second.api)).toEqual([]);
  expect(linesOf(work.at('ran'))).toEqual([watched.at('a'), watched.at('b')]);
});

test('attempts are close together at first, go on for a day, and then end', async () => {
  vi.useFakeTimers({ now: 0 });
  onTestFinished(() => void vi.useRealTimers());
  const delivery = { rule: 'r', state: 'postponed', since: 0 };
  const outbox = new Outbox([delivery], () => {});
  const [times, reports] = [[], []];
  new RetryQueue({
    outbox,
    signal: new AbortController().signal,
    isPaused: () => false,
    attempt: async () => (times.push(Date.now()), new TemporaryFailure('down')),
    fail: (one, error) => outbox.fail(one, error),
    report: (problem) => reports.push(problem),
  }).push(delivery);
  await vi.advanceTimersByTimeAsync(900_000);
  expect(times.slice(0, 7)).toEqual([0, 1000, 3000, 7000, 15_000, 30_000, 45_000]);
  expect(times.filter((time) => time > 300_000 && time <= 600_000).length).toBeGreaterThan(15);
  vi.setSystemTime(86_000_000);
  await vi.advanceTimersByTimeAsync(390_000);
  expect(delivery.state).toBe('postponed');
  await vi.advanceTimersByTimeAsync(300_000);
  expect(delivery).toMatchObject({ state: 'failed', error: 'gave up after a day: down' });
  expect(reports).toEqual(ending('for a day.', '1 alert after a day: down'));
});
