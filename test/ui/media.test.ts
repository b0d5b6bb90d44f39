import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openInBrowser } from '../support/browser';
import { lacks, onPath, scratch } from '../support/files';
import { ffmpeg, ffprobe, makeBook, tone } from '../support/media';
import { axeFaults, dropFiles, see, showPanel, tabTo } from '../support/page';
import { workplace } from '../support/workplace';

async function openMedia(place, options = {}) {
  const env = { HOME: place.home, XDG_DATA_HOME: place.home };
  const { page } = await openInBrowser({ panel: 'Media', cwd: place.dir, env, ...options });
  const button = (name) => page.getByRole('button', { name, exact: typeof name === 'string' });
  async function chooseFolder() {
    await button('Choose a folder').click();
    await see(page.getByLabel('Path', { exact: true })).toHaveValue(place.dir);
    await button('Choose this folder').click();
  }
  const row = (text) => page.getByRole('row').filter({ hasText: text });
  return { page, button, chooseFolder, row };
}

describe.skipIf(lacks('ffmpeg'))('the Media panel', () => {
  test('plans a folder, converts by keyboard, and undoes', async () => {
    const place = workplace({ 'notes.doc': 'text' });
    ffmpeg(tone(3), place.at('<b>talk.wav'));
    const { page, button, chooseFolder, row } = await openMedia(place);
    await chooseFolder();
    await see(row('<b>talk.wav')).toContainText('<b>talk.ogg');
    await see(row('notes.doc')).toContainText('Skip');
    await page.getByLabel('Pieces of').fill('soon');
    await see(page.getByRole('alert')).toContainText('"soon" is not a time');
    await see(button('Convert')).toBeDisabled();
    await page.getByLabel('Pieces of').fill('2');
    await page.getByLabel('Trash the sources').check();
    await see(row('<b>talk.wav')).toContainText('2 pieces');
    await button('Copy as command').click();
    await expect
      .poll(() => page.evaluate(() => navigator.clipboard.readText()))
      .toBe(`sysdeck toogg -i -c 2 -x ${place.dir}`);
    await tabTo(button('Convert 1 file'));
    expect(await axeFaults(page)).toEqual([]);
    await page.keyboard.press('Control+Enter');
    await see(page.getByText('1 file done. Moved 1 source to the trash.')).toBeVisible();
    expect(place.names()).toEqual([
      ...['<b>talk', '<b>talk/001__<b>talk.ogg', '<b>talk/002__<b>talk.ogg'],
      'notes.doc',
    ]);
    await page.reload();
    await see(row('<b>talk.wav')).toContainText('Done');
    expect(await axeFaults(page)).toEqual([]);
    await button('Undo').click();
    await see(page.getByText('Undone.')).toBeVisible();
    expect(place.names()).toEqual(['<b>talk.wav', 'notes.doc']);
  });

  test('a dropped audiobook is offered, and its copy needs a folder to write to', async () => {
    const place = workplace();
    const { at } = scratch();
    makeBook(at('book.m4b'), ['One', 'Two']);
    const { page, button, row } = await openMedia(place, { colorScheme: 'dark' });
    await showPanel(page, 'Wait');
    await dropFiles(page, [at('book.m4b')]);
    await page.getByRole('option', { name: /Cut into chapters/ }).click();
    await see(row('book.m4b')).toContainText('2 chapters');
    await see(button('Cut')).toBeDisabled();
    await page.getByLabel('Write to', { exact: true }).fill(place.dir);
    await button('Cut 1 file').click();
    await see(row('book.m4b')).toContainText('Done');
    expect(ffprobe(place.at('book/002__Two.aac')).seconds).toBeCloseTo(2, 0);
    expect(await axeFaults(page)).toEqual([]);
  });

  test('slow work shows progress, and cancelling leaves nothing', async () => {
    const place = workplace();
    ffmpeg(tone(1), place.at('still.wav'));
    // The real ffmpeg, on an input that never ends.
    const bin = scratch({
      ffmpeg: `#!/bin/sh\nexec ${onPath('ffmpeg')} -re -stream_loop -1 "$@"\n`,
    });
    fs.chmodSync(bin.at('ffmpeg'), 0o755);
    const env = { PATH: `${bin.dir}:${process.env.PATH}` };
    const { page, button, chooseFolder, row } = await openMedia(place, { env });
    await chooseFolder();
    await button('Convert 1 file').click();
    await see(row('still.wav')).toContainText('Running');
    await see(page.getByRole('progressbar', { name: 'Convert to Ogg Vorbis' })).toBeVisible();
    await expect.poll(place.names).toContain('_tmp.still.ogg');
    await button('Cancel').click();
    await see(row('still.wav')).toContainText('Cancelled');
    expect(fs.readdirSync(place.dir)).toEqual(['still.wav']);
  });
});
