// Each fixture is what version 0.1.0 left on disk after one command: files, trash and journal.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { listBatches, undoBatch } from '../../../../app/platform/journal/history';
import { ROOT, scratch } from '../../../support/files';
import { quiet, snapshot } from '../../tools/files/support';

const FIXTURES = path.join(ROOT, 'test/fixtures/released/files');

function layOut({ after, links }) {
  const { dir, at } = scratch();
  for (const [name, content] of Object.entries(after)) {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), content.replaceAll('{ROOT}', dir));
  }
  for (const [name, { hard, symbolic }] of Object.entries(links)) {
    if (hard) fs.linkSync(at(hard), at(name));
    else fs.symlinkSync(symbolic, at(name));
  }
  vi.stubEnv('SYSDECK_HOME', at('state'));
  return at('files');
}

test.each(fs.readdirSync(FIXTURES))('lists and undoes the released journal in %s', async (name) => {
  const fixture = JSON.parse(fs.readFileSync(path.join(FIXTURES, name), 'utf8'));
  const folder = layOut(fixture);
  const { batches, problems } = listBatches();
  expect(problems).toEqual([]);
  expect(batches).toMatchObject([{ tool: fixture.command[0], state: 'applied', folder }]);

  const [{ id, files }] = batches;
  expect(await undoBatch(id, quiet)).toMatchObject({ done: files, problems: [] });
  expect(snapshot(folder)).toEqual(fixture.before);
  for (const file of Object.keys(fixture.before)) {
    expect(fs.statSync(path.join(folder, file)).nlink).toBe(1);
  }
  expect(listBatches().batches).toMatchObject([{ id, state: 'undone' }]);
});
