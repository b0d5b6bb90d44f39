// What the window says, and what is left on disk, when the engine dies or a disk fills up.
import fs from 'node:fs';
import zlib from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { followProcess } from '../../app/platform/system/process';
import { privateHome, snapshot } from '../app/tools/files/support';
import { closedPort, listen } from '../app/tools/wait/fixtures';
import { launchApp } from '../support/desktop';
import { scratch } from '../support/files';
import { line } from '../support/logs';
import { dropFiles, see, showPanel } from '../support/page';
import { canMount, NO_SPACE, smallDisk } from '../support/small-disk';

const RESTARTED = 'The engine stopped and was restarted';
const manyLines = (count) =>
  Array.from({ length: count }, (_, n) => line(n % 60, `entry ${n}`)).join('');

async function engineKiller(app) {
  const pid = await app.evaluate(
    (electron) => electron.app.getAppMetrics().find(({ name }) => name === 'Sysdeck engine').pid,
  );
  return () => process.kill(pid, 'SIGKILL');
}

describe('the engine is killed', () => {
  test('during a rename, which History then undoes', async () => {
    const files = Object.fromEntries(
      Array.from({ length: 10_000 }, (_, n) => [`${n}.jpg`, `${n}`]),
    );
    const { dir } = scratch(files);
    const { app, page } = await launchApp({ panel: 'Files', env: privateHome() });
    const kill = await engineKiller(app);
    await dropFiles(page, [dir]);
    const watcher = fs.watch(dir);
    onTestFinished(() => watcher.close());
    let changes = 0;
    watcher.on('change', () => ++changes === 100 && kill());
    await page.getByRole('radio', { name: 'Hash' }).click();
    await page.getByRole('button', { name: 'Apply to 10,000 files' }).click();
    await see(page.getByText(RESTARTED)).toBeVisible();
    await see(
      page.getByText('The engine stopped. What was done until then is in the history'),
    ).toBeVisible();
    expect(snapshot(dir)).not.toEqual(files);

    await page.getByRole('tab', { name: 'History' }).click();
    const batch = page.getByRole('list', { name: 'Batches' });
    await see(batch).toContainText('Cut short');
    await batch.getByRole('button', { name: 'Undo' }).click();
    await see(batch).toContainText('Undone');
    expect(snapshot(dir)).toEqual(files);
  });

  test('while a log is read, and all of it is there afterwards', async () => {
    const { at } = scratch({ 'big.log': manyLines(1000).repeat(3000) + line(59, 'the last') });
    const { app, page, home } = await launchApp({ panel: 'Logs' });
    const kill = await engineKiller(app);
    await dropFiles(page, [at('big.log')]);
    await expect.poll(() => fs.readFileSync(`${home}/logs.json`, 'utf8')).toContain('big.log');
    kill();
    await see(page.getByText(RESTARTED)).toBeVisible();
    await see(page.getByText('3,000,001').first()).toBeVisible();
    await page.getByRole('textbox', { name: 'Filter' }).fill('"the last"');
    await see(page.getByRole('option')).toHaveText([/the last/]);
  });

  test('while a command runs, which is ended with it', async () => {
    const { at } = scratch();
    const command = `sleep 600 & echo $! >> ${at('pids')}; wait`;
    const { app, page } = await launchApp({ panel: 'Logs' });
    await page.keyboard.press('ControlOrMeta+k');
    await page.getByRole('option', { name: /Follow a command/ }).click();
    await page.getByRole('radio', { name: 'Command' }).click();
    await page.getByLabel('Command line').fill(command);
    await page.keyboard.press('Enter');
    await expect.poll(() => fs.readFileSync(at('pids'), 'utf8')).toContain('\n');
    const lives = await followProcess(Number(fs.readFileSync(at('pids'), 'utf8')));
    await see(page.getByText(/^0 entries/)).toBeVisible();
    expect(await lives()).toBe(true);
    (await engineKiller(app))();
    await expect.poll(lives).toBe(false);
  });

  test('during a wait, which the next engine goes on with', async () => {
    const port = await closedPort();
    const { app, page, home } = await launchApp({ panel: 'Wait' });
    await page.getByLabel('Targets', { exact: true }).fill(`127.0.0.1:${port}`);
    await page.keyboard.press('Enter');
    const waits = page.getByRole('list', { name: 'Waits' });
    await expect.poll(() => fs.existsSync(`${home}/waits.json`)).toBe(true);
    (await engineKiller(app))();
    await see(waits).toContainText('resumed after a restart');
    await listen({ port });
    await see(waits).toContainText('Up · connected');
  });
});

test.runIf(canMount)('on a full disk, each panel names the file and the cause', async () => {
  const text = manyLines(1000);
  const { dir, at, fill } = smallDisk({ 'a.txt': text, 'export.log': 'old', 'site.conf': 'old' });
  const before = snapshot(dir);
  const template = scratch({ 'site.j2': '{{ "x" * 9000 }}' }).at('site.j2');
  fill(1);
  const { app, page } = await launchApp({ files: [at('a.txt')] });
  const told = (message) => see(page.getByText(message).filter({ visible: true })).toBeVisible();

  await see(page.getByRole('option').first()).toBeVisible();
  await app.evaluate(({ dialog }, filePath) => {
    dialog.showSaveDialog = async () => ({ canceled: false, filePath });
  }, at('export.log'));
  await page.keyboard.press('ControlOrMeta+k');
  await page.getByRole('option', { name: /Export as text/ }).click();
  await told(`${at('export.log')}: not written: ${NO_SPACE}`);

  await showPanel(page, 'Templates');
  await see(page.getByRole('button', { name: 'Open a template…' })).toBeVisible();
  await dropFiles(page, [template]);
  await page.getByRole('textbox', { name: 'Target file' }).fill(at('site.conf'));
  await page.getByRole('button', { name: 'Write', exact: true }).click();
  await told(`${at('site.conf')}: not written: ${NO_SPACE}`);
  expect(snapshot(dir)).toEqual(before);
});

test.runIf(canMount)('with its own folder full, it starts and says so', async () => {
  const { dir, at } = scratch({ 'a.txt': 'a', 'a.log.gz': zlib.gzipSync(manyLines(1000)) });
  const before = snapshot(dir);
  const { dir: home, at: inHome, fill } = smallDisk();
  fill();
  const { page } = await launchApp({ home, files: [at('a.log.gz')] });
  await see(
    page.getByText(`${inHome('logs.json')}: not written: ${NO_SPACE}`).first(),
  ).toBeVisible();
  await see(page.getByRole('list', { name: 'Sources' })).toContainText(
    `No scratch copy could be kept in ${home}: ${NO_SPACE}`,
  );
  await showPanel(page, 'Files');
  await page.getByRole('tab', { name: 'Rename' }).click();
  await dropFiles(page, [at('a.txt')]);
  await page.getByRole('radio', { name: 'Hash' }).click();
  await page.getByRole('button', { name: 'Apply to 1 file' }).click();
  await see(page.getByText(/Nothing was changed, for want of a journal/)).toContainText(NO_SPACE);
  expect(snapshot(dir)).toEqual(before);
});

test('quitting ends the app while memory is being collected', async () => {
  const { app } = await launchApp();
  const child = app.process();
  onTestFinished(() => void child.kill('SIGKILL'));
  await app.evaluate((electron) => {
    process.mainModule.require('node:v8').setFlagsFromString('--expose-gc');
    const gc = process.mainModule.require('node:vm').runInNewContext('gc');
    const collect = () => gc({ type: 'major', execution: 'async' });
    electron.app.on('quit', () => void collect());
  });
  void app.close();
  await expect.poll(() => child.exitCode).toBe(0);
});
