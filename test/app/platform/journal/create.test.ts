import fs from 'node:fs';
import { expect, test } from 'vitest';
import { runBatch } from '../../../../app/platform/journal/batch';
import { planCreate } from '../../../../app/platform/journal/create';
import { undoBatch } from '../../../../app/platform/journal/history';
import { planTrash } from '../../../../app/platform/journal/trash';
import { quiet, snapshot, workspace } from '../../tools/files/support';

const run = (...steps) => runBatch({ tool: 'test', title: 'Test', steps }, quiet);

test('undo removes a new file and its folder, and brings back the source', async () => {
  const { dir, at } = workspace({ source: 'old', '.tmp': 'new' });
  const { batch } = await run(
    { kind: 'folder', path: at('out') },
    planCreate(at('.tmp'), at('out/made'), at('source')),
    planTrash(at('source')),
  );
  expect(snapshot(dir)).toEqual({ 'out/made': 'new' });
  expect(await undoBatch(batch, quiet)).toMatchObject({ done: 2, problems: [] });
  expect(fs.readdirSync(dir)).toEqual(['source']);
});

test('a new file replaces nothing', async () => {
  const { at } = workspace({ made: 'theirs', '.tmp': 'new' });
  const { problems } = await run(planCreate(at('.tmp'), at('made')));
  expect(problems[0].reason).toContain('exists already');
  expect(fs.readFileSync(at('made'), 'utf8')).toBe('theirs');
});

test.each([
  ['edited since', (at) => fs.appendFileSync(at('made'), '!')],
  ['is gone', (at) => fs.rmSync(at('source'))],
])('undo spares a new file: %s', async (reason, disturb) => {
  const { at } = workspace({ source: 'old', '.tmp': 'new' });
  const { batch } = await run(planCreate(at('.tmp'), at('made'), at('source')));
  disturb(at);
  expect((await undoBatch(batch, quiet)).problems[0].reason).toContain(reason);
  expect(fs.existsSync(at('made'))).toBe(true);
});
