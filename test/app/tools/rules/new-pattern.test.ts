import fs from 'node:fs';
import zlib from 'node:zlib';
import { expect, test } from 'vitest';
import { KnownPatterns, MAX_PATTERNS } from '../../../../app/tools/rules/triggers/known-patterns';
import { ending, entry, logRule, startRules } from './support';

const patternRule = (when = {}) =>
  logRule({ kind: 'new-pattern', filter: undefined, ...when }, { limit: 'none' });

test('what the log holds is known, anything else alerts once, and that survives a restart', async () => {
  const { rule, file, log } = patternRule();
  fs.writeFileSync(`${file}.1.gz`, zlib.gzipSync(entry('INFO nightly backup took 12s')));
  log(
    'INFO request 1 took 5ms',
    ...['ann', 'bo', 'cy'].map((name) => `INFO user ${name} logged in`),
  );
  const first = await startRules([rule]);
  expect((await first.api.overview()).rules[0].status).toBe('Following 1 file · knows 6 patterns');
  log('INFO request 2 took 71ms', 'INFO user di logged in', 'INFO nightly backup took 9s');
  log('ERROR disk 1 is full', 'ERROR disk 2 is full');
  await expect.poll(first.texts).toEqual(ending('disk 1 is full'));
  await first.engine.dispose();

  fs.rmSync(`${file}.1.gz`);
  fs.writeFileSync(file, entry('WARN written while off'));
  const { texts } = await startRules([rule], first.home);
  log('ERROR disk 3 is full', 'INFO request 3 took 1ms', 'INFO user ed logged in', 'INFO the last');
  await expect.poll(texts).toEqual(ending('disk 1 is full', 'while off', 'the last'));
});

test('a log or a filter that is added is learned from too', async () => {
  const { rule, log, at } = patternRule({ filter: 'level:error' });
  log('INFO calm');
  fs.writeFileSync(at('other.log'), entry('ERROR elsewhere'));
  const { api, texts, ready } = await startRules([rule]);
  const when = { kind: 'new-pattern', files: [at('*.log')] };
  await api.save({ rule: { ...rule, when }, replaces: rule.name });
  await ready();
  log('INFO calm', 'ERROR elsewhere', 'INFO novel');
  await expect.poll(texts).toEqual(ending('novel'));
});

test('a command has no past, so it is learned from for a time', async () => {
  const { rule, file, log } = patternRule();
  const when = { kind: 'new-pattern', files: [`cmd:tail -n +1 -f ${file}`], 'learn-for': '1h' };
  const { api, texts, ready } = await startRules([{ ...rule, when }]);
  const status = async () => (await api.overview()).rules[0].status;
  expect(await status()).toContain('learning until');
  await api.save({
    rule: { ...rule, when: { ...when, 'learn-for': undefined } },
    replaces: rule.name,
  });
  await ready();
  log('ERROR from before', 'INFO novel');
  await expect.poll(texts).toEqual(ending('novel'));
});

const see = (known, pattern, trouble = false) => known.see({ pattern, trouble });

test('calm messages do not vouch for an error, also once they are stored', async () => {
  const learning = new KnownPatterns();
  for (const state of ['up', 'idle', 'ready']) see(learning, `the database is ${state}`);
  const known = await KnownPatterns.from(learning.stored);
  expect(see(known, 'the database is busy')).toBe(false);
  expect(see(known, 'the database is gone', true)).toBe(true);
});

test('several words may vary', () => {
  const known = new KnownPatterns();
  for (const host of ['a', 'b', 'c'])
    for (const user of ['x', 'y', 'z']) see(known, `session opened for ${user} on ${host}`);
  expect(see(known, 'session opened for new on other')).toBe(false);
  expect(see(known, 'session closed for new on other')).toBe(true);
});

test('past the limit, what has gone unseen the longest is forgotten', () => {
  const known = new KnownPatterns();
  for (let n = 0; n < MAX_PATTERNS; n++) see(known, `word${n}`);
  expect([see(known, 'word0'), known.overflowed]).toEqual([false, false]);
  expect([see(known, 'more'), known.overflowed]).toEqual([true, true]);
  expect([see(known, 'word0'), see(known, 'word1')]).toEqual([false, true]);
});
