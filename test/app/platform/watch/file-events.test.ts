import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { FileEvents } from '../../../../app/platform/watch/file-events';
import { scratch } from '../../../support/files';
import { pretend } from './support';

/** `heard(path, act)` repeats an act until an event for the path comes. */
function listen() {
  const paths = [];
  const events = new FileEvents(({ path }) => paths.push(path));
  onTestFinished(() => events.close());
  async function heard(file, act = () => fs.appendFileSync(file, 'x')) {
    paths.length = 0;
    await expect.poll(() => (act(), paths)).toContain(file);
  }
  return { events, heard };
}

test('a file is heard of through its link, and in a folder that is replaced or comes later', async () => {
  const { at } = scratch({ 'logs/a': '', 'links/x': '' });
  fs.symlinkSync(at('logs/a'), at('links/a'));
  const { events, heard } = listen();
  await events.watchFile(at('links/a'));
  await events.watchFile(at('deep/later/b'));
  await heard(at('logs/a'));
  fs.rmSync(at('logs'), { recursive: true });
  fs.mkdirSync(at('logs'));
  await heard(at('logs/a'));
  fs.mkdirSync(at('deep/later'), { recursive: true });
  await heard(at('deep/later/b'));
});

test('on macOS the file itself is watched, and so is the one that takes its name', async () => {
  const { at } = scratch({ 'logs/a': '', 'elsewhere/x': '' });
  const { events, heard } = listen();
  pretend('darwin');
  await events.watchFile(at('logs/a'));
  // A write through a hard link in another folder is as silent to this one as a held-open file.
  for (const link of ['elsewhere/first', 'elsewhere/second']) {
    fs.linkSync(at('logs/a'), at(link));
    await heard(at('logs/a'));
    await heard(at('logs/b'));
    await heard(at('logs/a'), () => fs.appendFileSync(at(link), 'x'));
    fs.writeFileSync(at('logs/new'), '');
    fs.renameSync(at('logs/new'), at('logs/a'));
  }
});
