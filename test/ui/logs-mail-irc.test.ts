import { expect, test } from 'vitest';
import { openInBrowser } from '../support/browser';
import { ROOT, scratch } from '../support/files';
import { axeFaults, see } from '../support/page';

test('audit events, IRC and mail stand in one timeline', async () => {
  const { at } = scratch({
    'znc/moddata/log/ann/libera/#ops/2026-03-05.log': '[10:00:02] <bob> who read shadow?\n',
    'mail/new/1': 'Subject: =?utf-8?Q?Gr=C3=BC=C3=9Fe?=\nDate: 5 Mar 2026 10:00:03 +0000\n\n<b>me',
  });
  const { page } = await openInBrowser({ files: [`${ROOT}/samples/audit/audit.log`] });
  async function follow(kind, label, folder) {
    await page.getByRole('button', { name: 'Add', exact: true }).click();
    await page.getByRole('menuitem', { name: /command/ }).click();
    await page.getByRole('radio', { name: kind }).click();
    await page.getByLabel(label).fill(folder);
    expect(await axeFaults(page)).toEqual([]);
    await page.keyboard.press('Enter');
  }
  await follow('Mail', 'Maildir', at('mail'));
  await follow('IRC', 'Folder of ZNC', at('znc'));
  await see(page.getByRole('main')).toContainText(
    /SYSCALL=openat.*cat \/etc\/shadow.*<bob> who read shadow\?.*Grüße.*<b>me.*USER_LOGIN/s,
  );
});
