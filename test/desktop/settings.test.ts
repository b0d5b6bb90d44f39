import { once } from 'node:events';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { rulesText } from '../app/tools/rules/support';
import { launchApp } from '../support/desktop';
import { scratch } from '../support/files';
import { see } from '../support/page';

async function closeWindowWith(choice, home) {
  const { app, page } = await launchApp({ panel: 'Settings', home });
  await page.getByLabel('Close to the tray').selectOption(choice);
  // Requests are answered in order, so main has the choice once this one is.
  await page.evaluate(() => window.desktop.startAtLogin());
  const ended = once(app.process(), 'exit');
  const closed = page.waitForEvent('close');
  await app.evaluate(({ BrowserWindow }) => {
    setTimeout(() => BrowserWindow.getAllWindows()[0].close());
  });
  await closed;
  return { app, ended };
}

test('closing to the tray always keeps an idle app, and never ends a busy one', async () => {
  const { app } = await closeWindowWith('Always');
  const reopened = app.waitForEvent('window');
  await app.evaluate((electron) => electron.app.emit('activate'));
  await see((await reopened).getByRole('heading', { level: 1 })).toBeVisible();
  await app.close();

  const rule = { name: 'Lines', when: { kind: 'log', files: ['app.log'] } };
  const { dir: home } = scratch({ 'app.log': '', 'rules.yaml': rulesText([rule]) });
  const { ended } = await closeWindowWith('Never', home);
  expect((await ended)[0]).toBe(0);
});

test.runIf(process.platform === 'linux')('start at login adds and removes the entry', async () => {
  const { dir, at } = scratch();
  const { page } = await launchApp({ panel: 'Settings', env: { XDG_CONFIG_HOME: dir } });
  const box = page.getByRole('checkbox', { name: 'Start at login' });
  for (const checked of [true, false]) {
    await box.click();
    await see(box).toBeChecked({ checked });
    expect(fs.existsSync(at('autostart/sysdeck.desktop'))).toBe(checked);
  }
});
