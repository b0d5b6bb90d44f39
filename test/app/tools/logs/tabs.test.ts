import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { logsContract } from '../../../../app/contract/logs';
import { startEngine } from '../../../support/engine';
import { ROOT, scratch } from '../../../support/files';
import { line, openLogs } from '../../../support/logs';

const titles = async (api) => {
  const { tabs, tab } = await api.state();
  return tabs.map(({ id, title }) => (id === tab ? `[${title}]` : title)).join(' ');
};

test('each tab has its own sources, filter and marks, and all come back after a restart', async () => {
  const { at } = scratch({ a: line(1, 'one') + line(2, 'two'), b: line(3, 'three') });
  const bookmarks = [{ source: at('a'), line: 1, time: null, text: 'one', note: 'here' }];
  const first = await openLogs([at('a')]);
  await first.api.update({ query: 'two', bookmarks });
  await first.api.newTab({});
  expect((await first.api.state()).workspace).toMatchObject({
    inputs: [],
    query: '',
    bookmarks: [],
  });
  await first.api.open({ inputs: [{ kind: 'path', path: at('b') }] });
  await first.engine.dispose();

  const { api, messages } = await openLogs([], { home: first.home });
  expect([await titles(api), await messages()]).toEqual(['a [b]', ['three']]);
  const [{ id }] = (await api.state()).tabs;
  await api.showTab({ id });
  expect(await messages()).toEqual(['two']);
  await api.closeTab({ id });
  expect(await titles(api)).toBe('[b]');
  await api.undoClose();
  expect(await titles(api)).toBe('b [a]');
  await api.close({});
  await api.undoClose();
  expect([await titles(api), (await api.state()).workspace.bookmarks]).toEqual([
    'b [a]',
    bookmarks,
  ]);
});

test('a subject gets one tab, and leaves the open one alone', async () => {
  const { at } = scratch({ a: line(1, 'one'), b: line(2, 'two') });
  const { api } = await openLogs([at('a')]);
  const alert = { inputs: [{ kind: 'path', path: at('b') }], subject: 'two' };
  await api.newTab(alert);
  await api.showTab({ id: (await api.state()).tabs[0].id });
  await api.newTab(alert);
  expect(await titles(api)).toBe('a [b]');
});

test('what the first release stored is the one tab, and is written back whole', async () => {
  const text = fs.readFileSync(
    path.join(ROOT, 'test/fixtures/released/logs/home/logs.json'),
    'utf8',
  );
  const { dir, at } = scratch({ 'logs.json': text });
  const { api } = startEngine(logsContract, { home: dir });
  const { data } = JSON.parse(text);
  expect(await api.state()).toMatchObject({
    workspace: data.current,
    tabs: [{ title: 'app.log +2' }],
  });
  await api.prefer({ history: ['x'] });
  expect(JSON.parse(fs.readFileSync(at('logs.json'), 'utf8'))).toMatchObject({ version: 1, data });
});
