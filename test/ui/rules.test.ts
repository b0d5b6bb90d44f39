import fs from 'node:fs';
import { expect, test } from 'vitest';
import { startReceiver } from '../app/tools/rules/receivers';
import { ending, entry, logRule, rulesText } from '../app/tools/rules/support';
import { openInBrowser } from '../support/browser';
import { scratch } from '../support/files';
import { axeFaults, see, showPanel } from '../support/page';

const LOG = '2024-01-05T10:00:00Z INFO started\n2024-01-05T10:00:01Z ERROR disk full\n';
const button = (page, name) => page.getByRole('button', { name, exact: true });

test.each(['light', 'dark'])(
  'an alert is made, fires, and leads to its entry, in %s',
  async (colorScheme) => {
    const { dir: home, at } = scratch({ 'app.log': LOG });
    const { page } = await openInBrowser({ panel: 'Alerts', home, colorScheme });
    await button(page, 'Alert on a log').click();
    await button(page, 'Save').click();
    await see(page.getByText('This is required')).toHaveCount(2);
    await page.getByLabel('Name').fill('Errors');
    await page.getByLabel('Files or globs').fill(at('*.log'));
    const filter = page.getByRole('dialog').getByLabel('Filter');
    await filter.fill('level:loud');
    await see(filter).toHaveAccessibleDescription(/"loud" is not a level/);
    await filter.fill('level:error');
    await see(page.getByRole('list', { name: 'Recent matches' })).toHaveText(
      /^app.log .*disk full$/,
    );
    expect(await axeFaults(page)).toEqual([]);
    await button(page, 'Save').click();
    await see(page.getByText('Following 1 file')).toBeVisible();

    fs.appendFileSync(at('app.log'), '2024-01-05T10:00:02Z ERROR <b>boom</b>\n');
    const alert = page.getByRole('list', { name: 'Alerts' }).getByRole('button');
    await see(alert).toContainText('<b>boom</b>');
    await see(page.getByRole('navigation')).toContainText('1 unread');
    expect(await axeFaults(page)).toEqual([]);
    await alert.click();
    await see(page.getByRole('heading', { level: 1 })).toHaveText('Logs');
    await see(page.getByRole('navigation')).not.toContainText('unread');
  },
);

test.each(['light', 'dark'])('a watcher lists changes and runs, in %s', async (colorScheme) => {
  const { dir, at } = scratch();
  const home = scratch({
    'rules.yaml': rulesText([{ name: 'Build', when: { kind: 'change', paths: [dir] } }]),
  }).dir;
  const { page } = await openInBrowser({ panel: 'Watchers', home, colorScheme });
  await button(page, 'Run a command on changes').click();
  await page.getByRole('dialog').getByLabel('Command').fill('echo "built $SYSDECK_PATH"; exit 2');
  expect(await axeFaults(page)).toEqual([]);
  await page.keyboard.press('Enter');
  await see(page.getByRole('dialog')).toBeHidden();
  await see(page.getByText('Watching 0 files')).toBeVisible();
  fs.writeFileSync(at('main.c'), '');
  await see(page.getByRole('list', { name: 'Changes' })).toContainText('Createdmain.c');
  await see(page.getByRole('list', { name: 'Runs' })).toContainText(/exit 2[\d.]+ m?s/);
  await see(page.getByRole('log', { name: 'Output' })).toContainText(`built ${at('main.c')}`);
  expect(await axeFaults(page)).toEqual([]);
});

test('the file is switched, deleted from, restored and mended without losing its comments', async () => {
  const text = 'version: 1\nrules:\n  - name: Tea # green\n    when: {kind: time, at: 1h}\n';
  const { dir: home, at } = scratch({ 'rules.yaml': text });
  const onDisk = () => fs.readFileSync(at('rules.yaml'), 'utf8');
  const { page } = await openInBrowser({ panel: 'Alerts', home });
  await page.getByRole('button', { name: /Tea/ }).click();
  await page.getByRole('switch').click();
  await expect.poll(onDisk).toBe(`${text}    enabled: false\n`);
  await see(page.getByRole('switch')).not.toBeChecked();
  await page.getByRole('switch').click();
  await expect.poll(onDisk).toBe(text);
  await button(page, 'More for this rule').click();
  await page.getByRole('menuitem', { name: 'Delete' }).click();
  await button(page, 'Undo').hover();
  await page.keyboard.press('Control+k');
  await page.getByRole('option', { name: 'Undo Deleted “Tea”' }).click();
  await expect.poll(onDisk).toBe(text);

  fs.writeFileSync(at('rules.yaml'), text.replace('1h', 'soon'));
  await showPanel(page, 'Watchers');
  await see(page.getByRole('alert')).toContainText(
    'Line 4 of the rules file: at: cannot read "soon"',
  );
  await button(page, 'Open the file').click();
  await see(page.getByRole('textbox', { name: 'Rules' })).toBeFocused();
  // The cursor starts on the faulty line.
  for (const key of ['End', 'ArrowLeft', ...Array(4).fill('Backspace')])
    await page.keyboard.press(key);
  await page.keyboard.type('2h');
  await button(page, 'Save').click();
  await see(page.getByRole('dialog')).toBeHidden();
  await see(page.getByRole('alert')).toBeHidden();
  expect(onDisk()).toContain('at: 2h');
});

test('"Alert on this" fills the editor in from the filter of Logs', async () => {
  const file = scratch({ 'app.log': LOG }).at('app.log');
  const { page } = await openInBrowser({ files: [file] });
  await see(page.getByText('started').first()).toBeVisible();
  await page.getByLabel('Filter', { exact: true }).fill('disk');
  await see(page.getByText('started')).toHaveCount(0);
  await page.getByRole('button', { name: 'Alert on this' }).click();
  const editor = page.getByRole('dialog');
  await see(editor.getByLabel('Name')).toHaveValue('disk in app.log');
  await see(editor.getByLabel('Files or globs')).toHaveValue(file);
  await see(editor.getByText('1 of the last 2 entries would have matched')).toBeVisible();
  await button(page, 'Save').click();
  await see(page.getByText('Following 1 file')).toBeVisible();
  await page.keyboard.press('Control+k');
  await page.getByRole('option', { name: 'Show the inbox' }).click();
  await see(page.getByRole('heading', { name: 'Inbox' })).toBeVisible();
});

test.each(['light', 'dark'])(
  'an action is tested, a burst is one row, and what failed is retried, in %s',
  async (colorScheme) => {
    const hook = await startReceiver();
    const { rule, log } = logRule({}, { do: [{ kind: 'webhook', url: hook.url }], limit: '1h:3' });
    const home = scratch({ 'rules.yaml': rulesText([rule]) }).dir;
    const { page } = await openInBrowser({ panel: 'Alerts', home, colorScheme });
    await page.getByRole('button', { name: /Errors/ }).click();
    await see(page.getByText('Following 1 file')).toBeVisible();
    await button(page, 'Edit').click();
    await page.getByLabel('Format').selectOption('Slack');
    await button(page, 'Send a test').click();
    await see(page.getByRole('dialog')).toContainText('It worked.');
    expect(hook.accepted()).toMatchObject([{ json: { mrkdwn: false } }]);
    hook.answer = () => 404;
    await button(page, 'Send a test').click();
    await see(page.getByRole('dialog')).toContainText('HTTP 404');
    expect(await axeFaults(page)).toEqual([]);
    await button(page, 'Cancel').click();

    log('ERROR a', 'ERROR b', 'ERROR c');
    const rows = page.getByRole('list', { name: 'Alerts' }).getByRole('button');
    await see(rows).toHaveText([/3 times.*Failed/, /3 times.*ERROR c/]);
    await rows.last().click();
    await see(rows).toHaveCount(5);
    await see(page.getByRole('navigation')).toContainText('3 unread');
    expect(await axeFaults(page)).toEqual([]);

    await button(page, 'Show the outbox').click();
    const entries = page.getByRole('list', { name: 'Outbox' }).getByRole('listitem');
    await see(entries).toHaveText([/Failed.*ERROR a.*HTTP 404/, /ERROR b/, /ERROR c/]);
    expect(await axeFaults(page)).toEqual([]);
    hook.answer = () => 200;
    await button(entries.nth(1), 'Retry').click();
    await see(entries).toHaveText([/ERROR a/, /ERROR c/]);
    await button(page, 'Retry all').click();
    await see(page.getByText('All has been delivered')).toBeVisible();
    expect(hook.texts().slice(1)).toEqual(ending('b', 'a', 'c'));
  },
);

test.each(['light', 'dark'])(
  'the form replays each kind of log rule, in %s',
  async (colorScheme) => {
    const minutes = Array.from({ length: 61 }, (_, minute) =>
      entry(
        minute === 50 ? 'ERROR disk full' : 'INFO fine',
        new Date(minute * 60_000 + 1.7e12),
      ).repeat(minute === 50 ? 40 : 2),
    );
    const file = scratch({ 'app.log': minutes.join('') }).at('app.log');
    const { page } = await openInBrowser({ panel: 'Alerts', colorScheme });
    await button(page, 'Alert on a log').click();
    await page.getByLabel('Name').fill('Storm');
    await page.getByLabel('Files or globs').fill(`${file}\ncmd:true\nssh://-dash/a.log`);
    const preview = page.getByRole('region', { name: 'Preview' });
    await see(preview).toContainText('Would have fired 160 times in 1h');
    await see(preview).toContainText('the command is run only once the rule is saved');
    await page.getByLabel('Kind of trigger').selectOption('new-pattern');
    await see(preview).toContainText(/Would have fired once on the newer half.*disk full/);
    await page.getByLabel('Kind of trigger').selectOption('spike');
    await see(preview).toContainText('A spike: 40 entries in 1m, against a usual 2');
    expect(await axeFaults(page)).toEqual([]);
    await button(page, 'Connect and read').click();
    await see(preview).toContainText('cannot start with a dash');
    await page.getByLabel('Files or globs').fill(file);
    await button(page, 'Save').click();
    await see(page.getByText('Following 1 file · usually')).toBeVisible();
  },
);

test('Esc closes an untouched form, and asks before it throws a half-filled one away', async () => {
  const { page } = await openInBrowser({ panel: 'Watchers' });
  await button(page, 'New watcher').click();
  await see(page.getByRole('dialog')).toBeVisible();
  await page.keyboard.press('Escape');
  await see(page.getByRole('dialog')).toBeHidden();
  await button(page, 'New watcher').click();
  await page.getByLabel('Name').fill('Half');
  await page.keyboard.press('Escape');
  await see(button(page, 'Keep editing')).toBeFocused();
  await page.keyboard.press('Enter');
  await see(page.getByLabel('Name')).toHaveValue('Half');
  await see(button(page, 'Save')).toBeVisible();
  await page.keyboard.press('Escape');
  await button(page, 'Discard').click();
  await see(page.getByRole('dialog')).toBeHidden();
});
