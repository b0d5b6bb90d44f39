import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { makeAuthority, startProxy, startReceiver } from '../app/tools/rules/receivers';
import {
  ending,
  linesOf,
  logRule,
  recordNotifications,
  rulesText,
} from '../app/tools/rules/support';
import { closedPort } from '../app/tools/wait/fixtures';
import { startSysdeck, sysdeck } from '../support/cli';
import { lacks, scratch } from '../support/files';

const KILLS = Number(process.env.KILLS ?? 200);

/** `start()` runs the rules, and resolves once their starting position is stored. */
function prepare(actions) {
  const logged = logRule({}, { do: actions, limit: 'none' });
  const { dir: home, at } = scratch({ 'rules.yaml': rulesText([logged.rule]) });
  const { env, sent } = recordNotifications();
  async function start(...args) {
    const running = startSysdeck(['rules', 'run', ...args], { home, env });
    await expect.poll(() => linesOf(at('rules-state.json')).join()).toContain('Errors","kind');
    await expect.poll(running.stderr, { interval: 10, timeout: 300_000 }).toContain('Following');
    return running;
  }
  return { ...logged, home, at, start, sent };
}

async function stop({ child, status }, signal = 'SIGTERM') {
  child.kill(signal);
  await status;
}

/** Writes lines and kills the rules at these moments, while their receiver fails now and then. */
async function surviveKills(moments) {
  const hook = await startReceiver();
  const { start, log } = prepare([{ kind: 'webhook', url: hook.url }]);
  let written = 0;
  const write = () => log(`ERROR line ${++written}`);
  for (const { waitMs, answer } of moments) {
    hook.answer = () => answer;
    const running = await start();
    const writing = setInterval(write, 15);
    await sleep(waitMs);
    await stop(running, 'SIGKILL');
    clearInterval(writing);
    write();
  }
  hook.answer = () => 200;
  const deliveredMeanwhile = hook.accepted().length;
  await start();
  const firsts = () => [
    ...new Map(hook.accepted().map(({ id, json }) => [id, json.text])).values(),
  ];
  await expect
    .poll(() => firsts().at(-1), { timeout: 900_000 })
    .toMatch(new RegExp(` ${written}$`));
  // A receiver that drops repeats by their id is left with each line once, in order.
  const numbers = firsts().map((text) => Number(text.split(' ').at(-1)));
  expect(numbers).toEqual(Array.from({ length: written }, (_, n) => n + 1));
  return deliveredMeanwhile;
}

test(
  `no alert is lost, doubled or out of order after ${KILLS} random kills`,
  { timeout: 1_800_000 },
  async () => {
    const moment = fc.record({
      waitMs: fc.noBias(fc.nat(200)),
      answer: fc.constantFrom(200, 200, 200, 503, undefined),
    });
    const moments = fc.sample(moment, KILLS);
    const halves = [moments.slice(0, KILLS / 2), moments.slice(KILLS / 2)];
    const [first, second] = await Promise.all(halves.map(surviveKills));
    expect(first + second).toBeGreaterThan(0);
  },
);

test('the commands that are running or queued at SIGTERM run after the restart', async () => {
  const command = 'touch begun; [ -e go ] || sleep 600; echo "$SYSDECK_TEXT" >> ran';
  const { start, log, at, home } = prepare([{ kind: 'run', command }]);
  const first = await start();
  log('ERROR 1', 'ERROR 2', 'ERROR 3');
  await expect.poll(() => fs.existsSync(at('begun')) && first.stdout()).toContain('ERROR 3');
  await stop(first);
  expect(
    (await sysdeck(['rules', 'outbox'], { home })).stdout.match(/queued \[Errors] Run/g),
  ).toHaveLength(3);
  fs.writeFileSync(at('go'), '');
  const second = await start();
  await expect.poll(() => linesOf(at('ran'))).toEqual(ending('1', '2', '3'));
  expect(second.stdout()).toBe('');
});

test('a rule is tested, and what has failed is listed and sent with --retry', async () => {
  const hook = await startReceiver(() => 401);
  const { start, log, home } = prepare([
    { kind: 'run', command: 'true' },
    { kind: 'webhook', url: hook.url },
  ]);
  expect(await sysdeck(['rules', 'test', 'Errors'], { home })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^1. Run a command: done\n2. Call a webhook: .*HTTP 401\n$/),
  });
  expect((await sysdeck(['rules', 'test', 'Errors', '1'], { home })).status).toBe(0);
  expect((await sysdeck(['rules', 'test', 'Other'], { home })).status).toBe(2);
  const first = await start();
  log('ERROR 1');
  await expect.poll(first.stdout).toContain('HTTP 401');
  await stop(first);
  const listed = await sysdeck(['rules', 'outbox', '--json'], { home });
  expect(JSON.parse(listed.stdout)).toMatchObject({ state: 'failed', id: hook.requests[1].id });
  hook.answer = () => 200;
  await start('--retry');
  await expect.poll(hook.texts).toEqual(ending('1'));
});

test.runIf(process.platform === 'linux').each([[[]], [['--json']]])(
  'no control character reaches the terminal or a notification, with %j',
  async (args) => {
    const { start, log, sent } = prepare([{ kind: 'notify' }, { kind: 'run', command: 'cat' }]);
    const { stdout, stderr } = await start(...args);
    log('ERROR \x07a\x7fb\x9b2Jc\x9d0;T\x9c\x1bc end');
    await expect
      .poll(() => [stdout(), stderr(), sent()[0]?.body])
      .toEqual(Array(3).fill(expect.stringContaining('end')));
    expect(stdout() + stderr() + sent()[0].body).not.toMatch(/[^\P{Cc}\n]/u);
  },
);

test('a stray byte in the rules file is named with its line', async () => {
  const text = `version: 1\nrules:\n  - name: Größe prüfen\n    when: {kind: log, files: a, filter: `;
  const bytes = Buffer.concat([Buffer.from(text), Buffer.from('échec}\n', 'latin1')]);
  const { stderr } = await sysdeck(['rules', 'check'], {
    home: scratch({ 'rules.yaml': bytes }).dir,
  });
  expect(stderr).toContain('rules.yaml:4: a byte that is not UTF-8');
});

test.skipIf(lacks('openssl'))(
  'tping reaches HTTPS through a proxy, and trusts the company’s authority',
  async () => {
    const { ca, tls } = makeAuthority();
    const [hook, proxy] = [await startReceiver(undefined, tls), await startProxy()];
    const env = { https_proxy: proxy.target, no_proxy: 'other.test', SYSDECK_CA_CERTS: ca };
    expect((await sysdeck(['tping', `https://hooks.test:${hook.port}/`], { env })).status).toBe(0);
    expect(proxy.asked).toContain(`hooks.test:${hook.port}`);
    const gone = startSysdeck(['tping', '--debug', `https://hooks.test:${await closedPort()}/`], {
      env,
    });
    await expect.poll(gone.stderr).toContain(`proxy ${proxy.target}: HTTP 502`);
  },
);
