import http from 'node:http';
import { expect, test } from 'vitest';
import { closedPort, listen } from '../app/tools/wait/fixtures';
import { greetingAt, makeSshHost } from '../app/tools/wait/ssh-host';
import { launchApp } from '../support/desktop';
import { lacks } from '../support/files';
import { see } from '../support/page';
import { startBus, startTray } from './rules-desktop';

test('waits for a URL and its body, then runs the command', async () => {
  const port = await closedPort();
  const { page } = await launchApp({ panel: 'Wait' });
  await page.getByRole('button', { name: 'Options' }).click();
  await page.getByLabel('Reply must match').fill('^ready');
  await page.getByLabel('On success, run').fill('echo "port $SYSDECK_PORT"');
  await page.getByLabel('Targets', { exact: true }).fill(`http://localhost:${port}/health`);
  await page.keyboard.press('Enter');
  const waits = page.getByRole('list', { name: 'Waits' });
  await see(waits).toContainText('connection refused');
  await listen(
    { port },
    http.createServer((_, response) => response.end('ready')),
  );
  await see(waits).toContainText('Up · HTTP 200');
  await see(waits).toContainText(`port ${port}`);
});

test.skipIf(process.platform !== 'linux' || ['sshd', 'trayer', 'xdotool'].some(lacks))(
  'a tunnel outlives the window, and is turned off from the tray',
  async () => {
    const [host, port, tray] = [await makeSshHost(), await closedPort(), await startTray()];
    await host.start();
    const { page } = await launchApp({
      panel: 'Wait',
      env: { ...(await startBus()), XDG_RUNTIME_DIR: '' },
    });
    await page.getByRole('tab', { name: 'SSH tunnels' }).click();
    await page.getByLabel('SSH host').fill('box');
    await page.getByLabel('Service, as seen from there').fill(host.service);
    await page.getByLabel('Port here').fill(String(port));
    await page.getByLabel('ssh options').fill(host.options.join(' '));
    await page.keyboard.press('Enter');
    await see(page.getByRole('list', { name: 'Tunnels' })).toContainText('Up since');
    await page.close();
    await tray.openMenu();
    expect(await greetingAt(port)).toBe('hello');
    await tray.press('Down', 'Right', 'Return');
    await expect.poll(() => greetingAt(port)).toBe('ECONNREFUSED');
  },
);
