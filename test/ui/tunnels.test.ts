import { expect, test } from 'vitest';
import { closedPort } from '../app/tools/wait/fixtures';
import { greetingAt, makeSshHost } from '../app/tools/wait/ssh-host';
import { openInBrowser } from '../support/browser';
import { lacks } from '../support/files';
import { axeFaults, see } from '../support/page';

test.skipIf(lacks('sshd'))(
  'a tunnel is added by keyboard, turned off, removed and had back',
  async () => {
    const [host, port] = [await makeSshHost(), await closedPort()];
    await host.start();
    const { page } = await openInBrowser({ panel: 'Wait', env: { XDG_RUNTIME_DIR: '' } });
    await page.getByRole('tab', { name: 'SSH tunnels' }).click();
    await page.getByLabel('SSH host').focus();
    for (const text of ['box', host.service, String(port)]) {
      await page.keyboard.type(text);
      await page.keyboard.press('Tab');
    }
    await page.keyboard.insertText(host.options.join(' '));
    await page.keyboard.press('Enter');
    const row = page.getByRole('listitem', {
      name: `localhost:${port} → ${host.service} through box`,
    });
    await see(row).toContainText('Up since');
    await see(page.getByRole('tab', { selected: true })).toHaveText('SSH tunnels · 1 of 1 up');
    expect([await greetingAt(port), await axeFaults(page)]).toEqual(['hello', []]);
    await row.getByRole('checkbox', { name: 'Keep up' }).click();
    await see(row).toContainText('Off');
    expect(await greetingAt(port)).toBe('ECONNREFUSED');
    await row.getByRole('button', { name: 'Remove' }).click();
    await see(page.getByText('Keep a forwarded port up')).toBeVisible();
    await page.getByRole('button', { name: 'Undo' }).click();
    await see(row).toContainText('Off');
  },
);
