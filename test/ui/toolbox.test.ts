import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { panelToolNames, smallTools } from '../../app/contract/small-tools';
import {
  makeCertificate,
  makeKey,
  reference,
  run,
  startTlsServer,
} from '../app/tools/toolbox/support';
import { openInBrowser } from '../support/browser';
import { lacks, scratch } from '../support/files';
import { axeFaults, dropFiles, see } from '../support/page';

const COPY = /^Copy .*Enter$/;

async function openToolbox(tool, options = {}) {
  const { page, server } = await openInBrowser({ panel: 'Toolbox', ...options });
  const choose = (name) => page.getByRole('tab', { name: smallTools[name].title }).click();
  await choose(tool);
  return {
    page,
    server,
    choose,
    result: page.getByRole('region', { name: 'Result' }),
    field: (label) => page.getByRole('form').getByLabel(label, { exact: true }),
    press: (name) => page.getByRole('button', { name }).click(),
    clipboard: () => page.evaluate(() => navigator.clipboard.readText()),
  };
}

test('every tool is found in the palette, ready to be typed into', async () => {
  const { page } = await openToolbox('primes');
  for (const name of panelToolNames) {
    await page.keyboard.press('Control+k');
    await page.getByRole('combobox').fill(`(${name})`);
    await see(page.getByRole('option')).toHaveCount(1);
    await page.keyboard.press('Enter');
    await see(
      page.getByRole('form', { name: smallTools[name].title }).locator('input, textarea').first(),
    ).toBeFocused();
  }
});

test.each(['light', 'dark'])(
  'every example gives a result that axe accepts in %s',
  async (colorScheme) => {
    const { page, choose, result, press } = await openToolbox('urlparse', {
      colorScheme,
      viewport: { width: 900, height: 600 },
    });
    expect(await axeFaults(page)).toEqual([]);
    for (const name of panelToolNames) {
      await choose(name);
      await press('Show an example');
      await see(result.getByRole('button', { name: COPY })).toBeVisible();
      expect(await axeFaults(page), name).toEqual([]);
    }
  },
  300_000,
);

test('the result follows the form, an error stands by its field, and one key copies', async () => {
  const { page, choose, result, field, press, clipboard } = await openToolbox('ip-ext');
  const addresses = field('MAC or IP addresses');
  await addresses.fill('00:e0');
  await see(addresses).toHaveAccessibleDescription('"00:e0" is not a MAC, IPv4 or IPv6 address');
  await addresses.fill('00:e0:4c:c2:78:86');
  await page.keyboard.press('Control+Enter');
  await expect.poll(clipboard).toBe('fe80::2e0:4cff:fec2:7886');
  await press('Copy as command');
  await expect.poll(clipboard).toBe('sysdeck ip-ext 00:e0:4c:c2:78:86');
  await choose('primes');
  await field('From').fill('90');
  await page.keyboard.press('Enter');
  await expect.poll(clipboard).toBe('97');
  await choose('ip-ext');
  await see(result).toContainText('fe80::2e0:4cff:fec2:7886');
});

test('the passphrase that is copied is the one that is shown', async () => {
  const { result, press, clipboard } = await openToolbox('passgen');
  const phrase = result.getByRole('listitem');
  const first = await phrase.innerText();
  await press('Another');
  await see(phrase).not.toHaveText(first);
  await press(COPY);
  await expect.poll(clipboard).toBe(await phrase.innerText());
});

test('bits can be clicked, and the number keeps its width', async () => {
  const { result, field, press } = await openToolbox('binary-conv');
  await field('Number').fill('256');
  for (const bit of [8, 0, 2]) await press(new RegExp(`^Bit ${bit}$`));
  await see(field('Number')).toHaveValue('0x0005');
  await see(result.getByRole('row', { name: /decimal/ })).toHaveText('decimal5');
});

test('a file is shown changed, then rewritten, then restored; a dropped copy is not offered that', async () => {
  const { page, result, field, press } = await openToolbox('indent-replace');
  const path = scratch({ 'a.py': 'if x:\n    y\n' }).at('a.py');
  const content = () => fs.readFileSync(path, 'utf8');
  await page.getByRole('radio', { name: 'File' }).click();
  await field('Code').fill(path);
  await see(result).toContainText('····y');
  expect(content()).toBe('if x:\n    y\n');
  await press('Rewrite 1 file');
  await see(result).toContainText('indented with tabs already');
  expect(content()).toBe('if x:\n\ty\n');
  await press('Undo');
  await expect.poll(content).toBe('if x:\n    y\n');
  await dropFiles(page, [path]);
  await see(result).toContainText('sysdeck-drop-');
  await see(page.getByRole('button', { name: /Rewrite/ })).toHaveCount(0);
});

test('a drop goes to the tool and field that fit, and arrow keys go through the list', async () => {
  const { page, result, field } = await openToolbox('primes');
  await dropFiles(page, [scratch({ 'config-6.1.0': 'CONFIG_A=m' }).at('config-6.1.0')]);
  await see(field('Kernel config')).toHaveValue(/config-6.1.0$/);
  await page.keyboard.type('CONFIG_A=y');
  await see(result).toContainText('m, but wanted y');
  await page.getByRole('tab', { selected: true }).focus();
  await page.keyboard.press('ArrowUp');
  await see(page.getByRole('tab', { name: 'Primes', selected: true })).toBeFocused();
});

test('slow work shows progress and can be cancelled', async () => {
  const { result, field, press, page } = await openToolbox('hhash');
  const path = scratch({ sparse: '' }).at('sparse');
  fs.truncateSync(path, 2 ** 40);
  await page.getByRole('radio', { name: 'File' }).click();
  await field('File').fill(path);
  await see(result.getByRole('progressbar')).toHaveAttribute('aria-valuenow', /\d/);
  await press('Cancel');
  await see(result).toContainText('Cancelled.');
});

test.skipIf(lacks('openssl'))('a host is asked only on Enter', async () => {
  const { address, sockets } = await startTlsServer(makeCertificate());
  const { page, result, field } = await openToolbox('openssl-fingerprint');
  await field('Certificate').fill(address);
  await field('Server name').fill('localhost');
  await see(result).toContainText('Nothing is sent until you connect');
  await page.keyboard.press('Enter');
  await see(result).toContainText('expires in 89 days');
  await field('Server name').fill('other.test');
  await see(result).toContainText('Nothing is sent until you connect');
  expect(sockets).toHaveLength(1);
});

test.skipIf(lacks('ssh-keygen'))(
  'a key goes to its seed and back, and neither is stored or logged',
  async () => {
    const key = makeKey('-t', 'ed25519');
    const { dir: home } = scratch();
    const { page, server, result, field } = await openToolbox('ssh-keyparse', { home });
    await field('Private key').fill(key);
    const seed = await result.getByRole('listitem').innerText();
    await page.getByRole('radio', { name: 'Seed to key' }).click();
    await field('Seed').fill(seed);
    await see(field('Seed')).toHaveAttribute('type', 'password');
    await see(result).toContainText('Ready to copy or save');
    await see(result).toContainText(reference('ssh-keygen', ['-y', '-f', key]).split(' ')[1]);
    const stored = fs
      .readdirSync(home, { recursive: true })
      .map((name) => `${home}/${name}`)
      .filter((file) => fs.statSync(file).isFile())
      .map((file) => fs.readFileSync(file, 'utf8'));
    const inBrowser = await page.evaluate(() =>
      JSON.stringify([localStorage, sessionStorage, location.href]),
    );
    expect([...stored, inBrowser, server.stdout(), server.stderr()].join()).not.toContain(seed);
  },
);

test('an embedded page works in a browser without its folder', async () => {
  const svg = (width) => `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="1"/>`;
  const site = scratch({
    'index.html': `<!doctype html><link rel=stylesheet href=css/a.css><link rel=stylesheet href=css/odd.css>
      <link rel=stylesheet media=print href=css/print.css><script defer src=late.js></script>
      <script src=odd.js></script><script src=plain.js></script>
      <img src=a.svg><img srcset="css/b.svg 1x"><p style="background:url('a.svg')">é</p>`,
    'css/a.css': '@import "deep/b.css"; body { background: url(b.svg) }',
    'css/deep/b.css': 'p { color: rgb(1, 2, 3) }',
    'css/odd.css': 'p::after { content: "</style>ü" }',
    'css/print.css': 'p { color: red }',
    'css/b.svg': svg(9),
    'a.svg': svg(7),
    'odd.js': 'var order = ["<!--<script></script>"];',
    'plain.js': 'order.push("$& ñ");',
    'late.js': 'order.push(document.querySelector("p").textContent);',
  });
  const alone = scratch({ 'page.html': (await run('html-embed', { page: site.dir })).bytes }).at(
    'page.html',
  );
  const { page } = await openInBrowser();
  const requests = [];
  page.on(
    'request',
    (request) => request.url().startsWith('file:') && requests.push(request.url()),
  );
  await page.goto(pathToFileURL(alone).href);
  const seen = await page.evaluate(() => ({
    order: window.order,
    widths: [...document.images].map((image) => image.naturalWidth),
    color: getComputedStyle(document.querySelector('p')).color,
    after: getComputedStyle(document.querySelector('p'), '::after').content,
  }));
  expect(seen).toEqual({
    order: ['<!--<script></script>', '$& ñ', 'é'],
    widths: [7, 9],
    color: 'rgb(1, 2, 3)',
    after: '"</style>ü"',
  });
  expect(requests).toEqual([pathToFileURL(alone).href]);
});
