import fs from 'node:fs';
import { expect, test } from 'vitest';
import { shellContract } from '../../../../app/contract/shell';
import { startEngine } from '../../../support/engine';
import { scratch } from '../../../support/files';

const homeWith = (data) => scratch({ 'settings.json': JSON.stringify({ version: 1, data }) }).dir;

test('settings that hold only a theme and a panel open whole, and a change keeps the rest', async () => {
  const home = homeWith({ theme: 'dark', panel: 'wait' });
  const { api } = startEngine(shellContract, { home });
  await api.updateSettings({ zone: 'Asia/Tokyo' });
  await api.updateSettings({ clock: '12h' });
  expect(await startEngine(shellContract, { home }).api.settings()).toMatchObject({
    theme: 'dark',
    panel: 'wait',
    zone: 'Asia/Tokyo',
    clock: '12h',
    textSize: 'medium',
    closeToTray: 'busy',
    quietHours: { enabled: false },
  });
});

test('an unknown zone is refused, and one that is stored costs no other setting', async () => {
  const home = homeWith({ zone: 'Mars/Olympus', density: 'compact' });
  const { api } = startEngine(shellContract, { home });
  expect(await api.settings()).toMatchObject({ zone: 'local', density: 'compact' });
  await expect(api.updateSettings({ zone: 'Mars/Olympus' })).rejects.toThrow('not a time zone');
});

test('stored data is measured through folders, but not through links', async () => {
  const { dir: home, at } = scratch({ 'files/a/one': '123', 'files/two': '45', note: '6' });
  fs.symlinkSync('..', at('files/up'));
  const [folder, ...others] = await startEngine(shellContract, { home }).api.storedData();
  expect([folder.path, others]).toEqual([home, []]);
  expect(folder.items).toContainEqual({ name: 'files', size: 3 + 2 + '..'.length });
  expect(folder.items).toContainEqual({ name: 'note', size: 1 });
});
