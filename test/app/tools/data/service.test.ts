import fs from 'node:fs';
import { expect, test } from 'vitest';
import { dataContract } from '../../../../app/contract/data';
import { startEngine } from '../../../support/engine';
import { scratch } from '../../../support/files';

async function opened(text) {
  const { api } = startEngine(dataContract);
  const source = text === undefined ? { path: await api.samplePath() } : { text };
  const { input } = await api.open({ source, read: {} });
  const run = (filter, { args = [], slurp = false, ...job } = {}) =>
    api.run({ id: input.id, query: { filter, args, slurp } }, job);
  const textOf = ({ result }, style = 'lines') => api.text({ id: result.id, style });
  return { api, input, run, textOf };
}

test('runs a filter with arguments, keeping digits and key order', async () => {
  const { run, textOf } = await opened('{"9": 12345678901234567890123, "1": 2}');
  const args = [
    { name: 'a', value: '-x', json: false },
    { name: 'b', value: '[1]', json: true },
  ];
  expect(await textOf(await run('., $a, $b', { args }))).toBe(
    '{"9":12345678901234567890123,"1":2}\n"-x"\n[1]\n',
  );
  expect(await textOf(await run('-length'))).toBe('-2\n');
  await expect(run('$b', { args: [{ name: 'b', value: 'x', json: true }] })).rejects.toThrow(
    /^\$b/,
  );
});

test('keeps the results before and after an error', async () => {
  const { run, textOf } = await opened('1\n"a"\n3\n');
  const answer = await run('. + 1');
  expect(answer.result).toMatchObject({ count: 2, failed: true });
  expect(answer.result.messages).toEqual(['Error: string ("a") and number (1) cannot be added']);
  expect(await textOf(answer)).toBe('2\n4\n');
});

test.each([
  ['.a |\n  {"é": 1 2}', 2, 11, /unexpected number/],
  ['.a | nope', 1, 6, /nope\/0 is not defined/],
  ['map(.a', 1, 7, /end of the filter/],
  ['-.a b', 1, 5, /unexpected name/],
])('places the fault in the filter %j', async (filter, line, column, message) => {
  const { run } = await opened('1');
  expect((await run(filter)).problem).toEqual({
    line,
    column,
    message: expect.stringMatching(message),
  });
});

test('places a fault in the input', async () => {
  const { api } = startEngine(dataContract);
  const { problem } = await api.open({ source: { text: '{"a":1}\n{"a":tru}' }, read: {} });
  expect(problem).toMatchObject({ line: 2, column: 6 });
});

test('an endless filter blocks nothing and can be cancelled', async () => {
  const { api, input, run, textOf } = await opened('[1]');
  const controller = new AbortController();
  let endless;
  await new Promise((progress) => {
    endless = run('last(repeat(1))', { signal: controller.signal, progress });
  });
  expect((await api.tree({ id: input.id, from: 0, count: 9, toggled: [] })).total).toBe(2);
  controller.abort();
  await expect(endless).rejects.toThrow(/abort/);
  expect(await textOf(await run('length'))).toBe('1\n');
});

test('endless output stops at the limit, and what came is there', async () => {
  const { api, run } = await opened('1');
  const { result } = await run('range(infinite)');
  expect(result).toMatchObject({ cut: true, count: 2_000_000 });
  const last = await api.lines({ id: result.id, style: 'lines', from: 1_999_999, count: 5 });
  expect(last.rows).toEqual(['1999999']);
});

test('finds keys, skipping values that have none', async () => {
  const { api, input } = await opened('[{"b":1,"x y":2},3,{"a":1,"b":2}]');
  const query = { filter: '.[]', args: [], slurp: false };
  expect(await api.keys({ id: input.id, query })).toEqual(['b', 'x y', 'a']);
});

test('recipes use the fields of the input', async () => {
  const { api, input, run, textOf } = await opened();
  const recipes = await api.recipes({ id: input.id, slurp: false });
  const [optional, absent, update, csv, merge] = await Promise.all(
    recipes.map(async ({ filter, style }) => (await textOf(await run(filter), style)).split('\n')),
  );
  expect(optional.slice(0, 4)).toEqual(['"platform"', '"none"', '""', '"none"']);
  expect(absent.slice(0, 4)).toEqual(['"platform"', '"none"', '""', 'null']);
  expect(update[0]).toContain('"disks":"hidden","owner":"hidden"');
  expect(csv.slice(0, 2)).toEqual(['"name","role","mount","used_percent"', '"web-1","web","/",31']);
  expect(merge[0]).toBe('{"ssh":{"port":2222,"user":"deploy"},"backup":false}');
});

test.each(['{"a b":1,"c":{"d":2}}\n{"a b":2}', 'x,y\n1,2\n', 'a: 1'])(
  'every recipe runs on %j',
  async (text) => {
    const { api, input, run } = await opened(text);
    for (const { filter } of await api.recipes({ id: input.id, slurp: false })) {
      expect((await run(filter)).result, filter).toMatchObject({ failed: false });
    }
  },
);

test('a result saved as mozLz4 opens again', async () => {
  const { api, input } = await opened('tabs: [a, b]');
  const path = scratch().at('session.jsonlz4');
  await api.save({ id: input.id, style: 'lines', path });
  expect(fs.readFileSync(path).toString('latin1', 0, 8)).toBe('mozLz40\0');
  const again = (await api.open({ source: { path }, read: {} })).input;
  expect(again.notes).toEqual(['mozLz4']);
  expect(await api.text({ id: again.id, style: 'flat' })).toBe('tabs.0: a\ntabs.1: b\n');
});

test('refuses a file past the limit', async () => {
  const path = scratch({ 'big.json': '' }).at('big.json');
  fs.truncateSync(path, 2 ** 28 + 1);
  const { api } = startEngine(dataContract);
  await expect(api.open({ source: { path }, read: {} })).rejects.toThrow(/limit of 256 MiB/);
});

test('the history outlives the engine', async () => {
  const { api, engine, home } = startEngine(dataContract);
  for (const filter of ['.a', '.b', '.a']) await api.remember({ filter });
  await engine.dispose();
  expect(await startEngine(dataContract, { home }).api.history()).toEqual(['.a', '.b']);
});

test('a large input that is kept parsed outlasts filters that are cancelled', async () => {
  const { run, textOf } = await opened(
    JSON.stringify(Array.from({ length: 100_000 }, (_, n) => n)),
  );
  for (const endless of ['repeat(.)', 'last(repeat(1))']) {
    const controller = new AbortController();
    const progress = ({ total }) => total ?? setTimeout(() => controller.abort(), 20);
    await expect(run(endless, { signal: controller.signal, progress })).rejects.toThrow(/abort/);
    expect(await textOf(await run('length, .[-1]'))).toBe('100000\n99999\n');
  }
  expect(await textOf(await run('[., inputs] | length'))).toBe('1\n');
});

test('a result of YAML keeps its spellings', async () => {
  const { run, textOf } = await opened('file: {mode: 0644, backup: yes}');
  expect(await textOf(await run('.file'), 'yaml')).toBe('mode: 0644\nbackup: yes\n');
});
