import { once } from 'node:events';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { startMailServer, startReceiver } from '../app/tools/rules/receivers';
import { isAlive, linesOf, logRule, rulesText } from '../app/tools/rules/support';
import { sysdeck } from '../support/cli';
import { launchApp } from '../support/desktop';
import { lacks, scratch } from '../support/files';
import { dropFiles, see } from '../support/page';
import { closeWindow, startAgain, startBus, startDunst, startTray } from './rules-desktop';

async function launchWithAlert(env, others = []) {
  const rule = { name: 'Errors', when: { kind: 'log', files: ['app.log'], filter: 'level:error' } };
  const filler = Array.from(
    { length: 500 },
    (_, n) => `2024-01-05T10:00:00Z INFO line ${n}\n`,
  ).join('');
  const { dir: home, at } = scratch({
    'app.log': filler,
    'rules.yaml': rulesText([rule, ...others]),
  });
  const launched = await launchApp({ panel: 'Alerts', home, env });
  await launched.page.getByRole('button', { name: /Errors/ }).click();
  await see(launched.page.getByText('Following 1 file')).toBeVisible();
  const log = (text) =>
    fs.appendFileSync(at('app.log'), `2024-01-05T10:00:00Z ERROR ${text}\n${filler}`);
  return { ...launched, at, log };
}

test('with no rules, closing the window quits', async () => {
  const { app } = await launchApp({ panel: 'Alerts' });
  const exited = once(app.process(), 'exit');
  await closeWindow(app);
  expect(await exited).toEqual([0, null]);
});

test('a draft from a dropped log opens the editor filled in', async () => {
  const file = scratch({ 'app.log': 'one\ntwo\n' }).at('app.log');
  const { page } = await launchApp({ panel: 'Alerts' });
  await see(page.getByText('Be told when it matters')).toBeVisible();
  await dropFiles(page, [file]);
  await see(page.getByLabel('Files or globs')).toHaveValue(file);
  await see(page.getByText('2 of the last 2 entries would have matched')).toBeVisible();
});

test('a new pattern and a spike reach a webhook and a mailbox', async () => {
  const [hook, { mails, server }] = [await startReceiver(), await startMailServer()];
  const actions = [
    { kind: 'webhook', url: hook.url },
    { kind: 'mail', server, from: 'a@example.com', to: 'b@example.com' },
  ];
  const { rule, log } = logRule({ kind: 'new-pattern' }, { do: actions });
  const spike = { ...rule, name: 'Storm', when: { ...rule.when, kind: 'spike', window: '1d' } };
  const home = scratch({ 'rules.yaml': rulesText([rule, spike]) }).dir;
  const { page } = await launchApp({ home, panel: 'Alerts' });
  for (const [name, status] of [
    [/Errors/, 'knows 1 pattern'],
    [/Storm/, 'usually'],
  ]) {
    await page.getByRole('button', { name }).click();
    await see(page.getByText(status)).toBeVisible();
  }
  log(...Array(20).fill('ERROR disk full'));
  await expect.poll(() => [hook.texts().length, mails.length]).toEqual([2, 2]);
  expect(hook.texts().filter((text) => text.startsWith('A spike'))).toHaveLength(1);
});

test('a dropped folder is watched', async () => {
  const { dir, at } = scratch({ 'a.txt': '' });
  const { page } = await launchApp({ panel: 'Watchers' });
  await see(page.getByText('Drop a folder to watch it')).toBeVisible();
  await dropFiles(page, [dir]);
  await see(page.getByText('Watching 1 file')).toBeVisible();
  fs.renameSync(at('a.txt'), at('b.txt'));
  await see(page.getByRole('list', { name: 'Changes' })).toContainText('a.txt to b.txt');
});

describe.skipIf(process.platform !== 'linux' || ['dunst', 'trayer', 'xdotool'].some(lacks))(
  'on a Linux desktop',
  () => {
    test('with the window closed, a line notifies as text, and a click shows its entry', async () => {
      const dunst = await startDunst();
      await startTray();
      const { app, home, log } = await launchWithAlert(dunst.env);
      // The app's Node is not that of the command, and they must still see each other's lock.
      expect((await sysdeck(['rules', 'run'], { home })).stderr).toContain('already running');
      await closeWindow(app);
      await expect.poll(dunst.printed).toContain('Sysdeck is still running');
      await dunst.control('close-all');

      log('<b>boom</b> & more');
      await expect.poll(dunst.printed).toContain('ERROR &lt;b&gt;boom&lt;/b&gt; &amp; more');
      expect(dunst.printed()).toContain("summary: 'Errors · app.log'");
      const [page] = await Promise.all([app.waitForEvent('window'), dunst.click()]);
      await see(page.getByRole('heading', { level: 1 })).toHaveText('Logs');
      await see(page.getByText('<b>boom</b> & more').first()).toBeInViewport();
      await see(page.getByRole('navigation')).not.toContainText('unread');
    });

    test('the tray pauses, and its Quit leaves no child behind', async () => {
      const tray = await startTray();
      const watched = scratch();
      const pid = scratch().at('pid');
      const server = {
        name: 'Server',
        when: { kind: 'change', paths: [watched.dir] },
        do: [{ kind: 'run', command: `trap "" TERM; sleep 600 & echo $! > ${pid}; wait` }],
      };
      const { app, page } = await launchWithAlert(await startBus(), [server]);
      await expect
        .poll(() => (fs.appendFileSync(watched.at('f'), 'x'), linesOf(pid)), { interval: 500 })
        .toHaveLength(1);
      await tray.openMenu();
      await tray.press('Down', 'Down', 'Right', 'Return');
      await see(page.getByText(/^Paused until/)).toBeVisible();
      const exited = once(app.process(), 'exit');
      await tray.openMenu();
      await tray.press('Up', 'Return');
      await exited;
      expect(linesOf(pid).map(isAlive)).toEqual([false]);
    });

    test('with a daemon that never answers, the window stays alive and the inbox fills', async () => {
      const { page, log } = await launchWithAlert(await startBus({ hanging: true }));
      log('one');
      await see(page.getByText('No notification daemon answered')).toBeVisible();
      log('two');
      await see(page.getByRole('list', { name: 'Alerts' }).getByRole('button')).toContainText(
        '2 times',
      );
    });

    test('with no tray, starting it again brings the window back', async () => {
      const { app, home } = await launchWithAlert(await startBus());
      await closeWindow(app);
      await expect.poll(() => app.windows()).toEqual([]);
      const page = await startAgain(app, home);
      await see(page.getByRole('heading', { level: 1 })).toHaveText('Alerts');
    });

    test('start at login is a setting', async () => {
      const config = scratch();
      const entry = () => linesOf(config.at('autostart/sysdeck.desktop')).join('\n');
      const { page } = await launchApp({ panel: 'Alerts', env: { XDG_CONFIG_HOME: config.dir } });
      for (const [checked, content] of [
        [false, /^Exec=.* "--hidden"$/m],
        [true, /^$/],
      ]) {
        await page.getByRole('button', { name: 'More', exact: true }).click();
        await page.getByRole('menuitemcheckbox', { name: 'Start at login', checked }).click();
        await expect.poll(entry).toMatch(content);
      }
    });
  },
);
