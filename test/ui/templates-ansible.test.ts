import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openInBrowser } from '../support/browser';
import { ROOT, scratch } from '../support/files';
import { axeFaults, dropFiles, see } from '../support/page';

const output = (page) => page.getByRole('textbox', { name: 'Output text' });
const button = (page, name) => page.getByRole('button', { name, exact: true });
const row = (page, name) =>
  page.getByRole('row').filter({ has: page.getByRole('rowheader', { name, exact: true }) });

async function setOption(page, label, value) {
  await page.getByRole('button', { name: /^Options/ }).click();
  await page.getByRole('dialog').getByLabel(label, { exact: true }).fill(value);
  await page.keyboard.press('Escape');
}

/** The sample role, given to the panel by the keyboard's way to drop a folder. */
async function openRole(options = {}) {
  const { dir, at } = scratch({ 'roles/web/vars/Debian.yml': 'web_log_days: 30' });
  fs.cpSync(path.join(ROOT, 'samples/templates'), dir, { recursive: true });
  const { page } = await openInBrowser({ panel: 'Templates', cwd: at('roles/web'), ...options });
  await page.keyboard.press('Control+Shift+o');
  await button(page, 'Choose this folder').click();
  await see(output(page)).toContainText('/var/log/shop/*.log');
  return { page, at };
}

test("a role's variables show with their files, and others can be tried", async () => {
  const { page, at } = await openRole();
  await see(row(page, 'web_log_days')).toContainText('Undefined');
  await button(page, 'Load vars/Debian.yml').click();
  await see(output(page)).toContainText('rotate 30');
  await page.getByLabel('Template of the role').selectOption('site.conf.j2');
  await see(output(page)).toContainText('listen 80;');
  await see(page.getByLabel('Value of web_access_log')).toHaveValue('/var/log/shop/access.log');
  await see(row(page, 'web_logdir')).toContainText('defaults/main.yml');
  await setOption(page, 'Inventory', at('inventory/hosts.ini'));
  await page.getByRole('combobox', { name: 'Host' }).selectOption('web2.example.org');
  await see(output(page)).toContainText(/listen 443 ssl;.*web2/);
  await see(row(page, 'web_port')).toContainText('group_vars/web.yml');
  await page.getByLabel('Value of web_port').fill('[');
  await see(page.getByRole('alert')).toContainText('never closed');
  await page.getByLabel('Value of web_port').fill('8443');
  await see(output(page)).toContainText('listen 8443;');
  await button(page, 'Copy as command').click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toContain(
    `--set web_port=8443 --ansible --role ${at('roles/web')} --inventory ${at('inventory/hosts.ini')} --host web2.example.org`,
  );
  // The message that the command was copied must leave the button in reach.
  await see(page.getByText('Copied the command')).toBeVisible();
  const onTop = (element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return element.parentElement.contains(document.elementFromPoint(x + width / 2, y + height / 2));
  };
  expect(await button(page, 'Write').evaluate(onTop)).toBe(true);
  await button(page, 'Reset web_port').click();
  await see(output(page)).toContainText('listen 443 ssl;');
});

test('a template that is meant for another mode gets an offer', async () => {
  const { at } = scratch({
    'a.j2': '{{ ansible_managed }} {{ b }}',
    'b.j2': '<{{ a }}>',
    'v.yml': 'a: 1\nb: "{{ a }}!"',
  });
  const { page } = await openInBrowser({ panel: 'Templates' });
  await dropFiles(page, [at('a.j2'), at('v.yml')]);
  await button(page, 'Use Ansible mode').click();
  await see(output(page)).toHaveText('Ansible managed 1!');
  await page.getByRole('radio', { name: 'Jinja2' }).click();
  await dropFiles(page, [at('b.j2'), at('v.yml')]);
  await button(page, 'Use top-level values').click();
  await see(output(page)).toHaveText('<1>');
});

test.each(['light', 'dark'])(
  'axe finds no fault in the list, in the %s theme',
  async (colorScheme) => {
    const { page, at } = await openRole({ colorScheme });
    await page.getByLabel('Template of the role').selectOption('site.conf.j2');
    await setOption(page, 'Inventory', at('inventory/hosts.ini'));
    await page.getByLabel('Value of web_site').fill('{{ nowhere }}');
    await see(row(page, 'web_logdir')).toContainText("'nowhere' is undefined");
    await expect.poll(() => axeFaults(page)).toEqual([]);
  },
);
