import fs from 'node:fs';
import { expect, test } from 'vitest';
import { openInBrowser } from '../support/browser';
import { dotfiles } from '../support/dotfiles';
import { axeFaults, see } from '../support/page';

test('shows diffs, mends only what is ticked and unchanged, undoes, and adopts', async () => {
  const { dir, at, read, state } = dotfiles({
    'repo/.scim_links': 'vimrc -> ~/.vimrc\nhosts > ~/hosts\n',
    'repo/.scim_meta_exclude': '.\n',
    ...{ 'repo/vimrc': 'set nu\n', 'repo/hosts': 'old\n', 'repo/stray': '' },
    ...{ hosts: '<b>new\n', profile: 'umask\n' },
  });
  const { page } = await openInBrowser({ panel: 'System', cwd: at('repo'), env: { HOME: dir } });
  const button = (name) => page.getByRole('button', { name, exact: true });
  const path = page.getByLabel('Path', { exact: true });
  await page.getByRole('tab', { name: 'Dotfiles' }).click();
  await button('Choose the repository').click();
  await see(path).toHaveValue(at('repo'));
  await button('Choose this folder').click();
  await see(page.getByRole('region', { name: 'Diff of hosts' })).toContainText('<b>new');
  await see(page.getByRole('checkbox', { name: 'stray' })).toBeDisabled();
  expect(await axeFaults(page)).toEqual([]);

  await page.getByRole('checkbox', { name: /^vimrc/ }).uncheck();
  fs.writeFileSync(at('hosts'), 'newer\n');
  const before = state();
  await button('Mend 1 fault').click();
  await see(page.getByRole('alert')).toContainText('nothing was mended');
  await see(page.getByRole('region', { name: 'Diff of hosts' })).toContainText('newer');
  await button('Mend 1 fault').click();
  await see(page.getByText('Changed 1 file.')).toBeVisible();
  expect([read('repo/hosts'), fs.existsSync(at('.vimrc'))]).toEqual(['newer\n', false]);
  await button('Undo').click();
  await see(page.getByText('Restored 1 file.')).toBeVisible();
  expect(state()).toEqual(before);

  await button('Add files…').click();
  await see(path).toHaveValue(at('repo'));
  await path.fill(at('profile'));
  await path.press('Enter');
  await see(page.getByRole('list', { name: 'New lines' })).toHaveText('profile -> ~/profile');
  await button('Add 1 file').click();
  await expect.poll(() => state().profile).toBe(`-> ${at('repo/profile')}`);
});
