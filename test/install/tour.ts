// One use of everything that an installation could have lost: chunks, workers, WebAssembly,
// native modules and samples.
import fs from 'node:fs';
import { expect } from 'vitest';
import { commandGroups } from '../../app/cli/commands';
import { HELLO } from '../app/tools/files/support';
import { listen } from '../app/tools/wait/fixtures';
import { sysdeck as fromCheckout } from '../support/cli';
import { scratch } from '../support/files';
import { line } from '../support/logs';
import { dropFiles, see, showPanel } from '../support/page';
import { run } from './support';

export async function useCommands(sysdeck) {
  const { dir, at } = scratch({
    'a.log': line(1, 'one') + line(3, 'three'),
    'b.log': line(2, 'two'),
    'a.yaml': 'n: [1, 2]',
    'files/a.txt': 'hello\n',
    'files/b.asar': 'hello\n',
  });
  const options = { cwd: dir, env: { SYSDECK_HOME: at('home'), XDG_DATA_HOME: at('home') } };
  const ask = (...args) => run(sysdeck, args, options);

  for (const { name } of Object.values(commandGroups).flat()) {
    expect(await ask(name, '--help')).toContain(`Usage: sysdeck ${name}`);
  }
  expect(await ask('logs', '--grep', 'two|three', 'a.log', 'b.log')).toBe(
    line(2, 'two') + line(3, 'three'),
  );
  expect(await ask('logs', '--csv', '--sql', 'SELECT max(message) AS m FROM logs', 'a.log')).toBe(
    'm\nthree\n',
  );
  expect(await ask('jq', '.n | add', 'a.yaml')).toBe('3\n');
  expect(await ask('sql', '--csv', 'SELECT n[2] AS n FROM a', 'a.yaml')).toBe('n\n2\n');
  expect(await ask('hhash', 'abc')).toBe((await fromCheckout(['hhash', 'abc'])).stdout);
  await ask('hashname', 'files/a.txt', 'files/b.asar');
  expect(fs.readdirSync(at('files'))).toEqual([`a.${HELLO}.txt`, `b.${HELLO}.asar`]);

  fs.symlinkSync(sysdeck, at('jq'));
  expect(await run(at('jq'), ['.n[0]', 'a.yaml'], options)).toBe('1\n');
}

const button = (page, name) => page.getByRole('button', { name });

const USES = {
  async Logs(page) {
    await button(page, 'Open sample logs').click();
    const rows = page.getByRole('option');
    await see(rows.first()).toBeVisible();
    const { at } = scratch({ 'app.log': line(1, 'a needle') });
    await dropFiles(page, [at('app.log')]);
    await page.getByRole('textbox', { name: 'Filter' }).fill('needle');
    fs.appendFileSync(at('app.log'), line(2, 'another needle'));
    await see(rows).toHaveText([/a needle/, /another needle/]);
  },
  async Alerts(page) {
    await see(page.getByText('Be told when it matters')).toBeVisible();
    await dropFiles(page, [scratch({ 'app.log': 'one\ntwo\n' }).at('app.log')]);
    await see(page.getByText('2 of the last 2 entries would have matched')).toBeVisible();
    await page.keyboard.press('Escape');
  },
  async Watchers(page) {
    const { dir, at } = scratch({ 'a.txt': '' });
    await see(page.getByText('Drop a folder to watch it')).toBeVisible();
    await dropFiles(page, [dir]);
    await see(page.getByText('Watching 1 file')).toBeVisible();
    fs.renameSync(at('a.txt'), at('b.txt'));
    await see(page.getByRole('list', { name: 'Changes' })).toContainText('a.txt to b.txt');
  },
  async Wait(page) {
    await page.getByLabel('Targets', { exact: true }).fill((await listen()).target);
    await page.keyboard.press('Enter');
    await see(page.getByRole('list', { name: 'Waits' })).toContainText('Up');
  },
  async System(page) {
    await see(page.getByRole('region', { name: 'File systems' })).toContainText('free of');
  },
  async Files(page) {
    const { dir, at } = scratch({ 'a.txt': 'hello\n' });
    await see(button(page, 'Try a sample')).toBeVisible();
    await dropFiles(page, [at('a.txt')]);
    await page.getByRole('radio', { name: 'Hash' }).click();
    await button(page, 'Apply to 1 file').click();
    await expect.poll(() => fs.readdirSync(dir)).toEqual([`a.${HELLO}.txt`]);
  },
  async Templates(page) {
    await see(button(page, 'Open a template…')).toBeVisible();
    await dropFiles(page, [scratch({ 'a.j2': '{{ 6 * 7 }}' }).at('a.j2')]);
    await see(page.getByRole('textbox', { name: 'Output text' })).toHaveText('42');
  },
  async Data(page) {
    await button(page, 'Try a sample').click();
    await page.getByRole('textbox', { name: 'Filter' }).fill('6 * 7 ');
    await see(page.getByRole('tree', { name: 'Result tree' })).toHaveText('42');
    await page.getByRole('radio', { name: 'SQL' }).click();
    await see(page.getByRole('columnheader', { name: 'hosts' })).toBeVisible();
  },
  async Toolbox(page) {
    await page.getByRole('tab', { name: 'Hash as words' }).click();
    await page.getByRole('form').getByLabel('Texts', { exact: true }).fill('abc');
    const { stdout } = await fromCheckout(['hhash', 'abc']);
    await see(page.getByRole('region', { name: 'Result' })).toContainText(stdout.trim());
  },
};

export async function usePanels(page) {
  for (const [title, use] of Object.entries(USES)) {
    await showPanel(page, title);
    await use(page);
  }
}
