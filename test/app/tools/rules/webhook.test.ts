import fs from 'node:fs';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { httpsProxyFor } from '../../../../app/platform/net/proxy';
import { FORMATS } from '../../../../app/tools/rules/actions/webhook/formats';
import { lacks, scratch } from '../../../support/files';
import { closedPort, startChild } from '../wait/fixtures';
import { makeAuthority, startProxy, startReceiver } from './receivers';
import { logRule, startRules } from './support';

afterEach(() => void vi.unstubAllEnvs());

async function sendTest(settings, files = {}) {
  const { api } = await startRules([], scratch(files).dir);
  return api.testAction({
    name: 'Größe',
    when: { kind: 'log' },
    action: { kind: 'webhook', ...settings },
  });
}

describe('formats', () => {
  const message = {
    title: 'API',
    origin: 'app.log',
    text: '<!channel> @everyone ``` [a](b) & *c*',
  };
  const bodyOf = (format, one = message) => JSON.parse(FORMATS[format].payload(one).body);

  test('a log line stays text', () => {
    expect(bodyOf('slack')).toMatchObject({
      text: 'API · app.log\n&lt;!channel&gt; @everyone ``` [a](b) &amp; *c*',
      mrkdwn: false,
    });
    expect(bodyOf('discord').allowed_mentions).toEqual({ parse: [] });
    expect(bodyOf('discord').content.match(/```/g)).toHaveLength(2);
    const [{ contentType, content }] = bodyOf('teams').attachments;
    expect(contentType).toBe('application/vnd.microsoft.card.adaptive');
    expect(content.body[1].inlines).toMatchObject([{ type: 'TextRun', text: message.text }]);
  });

  test('no message passes its service’s limit, or is cut inside a character', () => {
    const unit = fc.constantFrom('a', '<', '&', '`', '"', '\\', '\n', 'é', '語', '😀', '*');
    const text = (most) =>
      fc
        .tuple(fc.string({ unit, minLength: 1, maxLength: 5 }), fc.integer({ min: 1, max: most }))
        .map(([part, times]) => part.repeat(times));
    fc.assert(
      fc.property(fc.record({ title: text(10), origin: text(200), text: text(8000) }), (one) => {
        const [slack, discord] = [bodyOf('slack', one).text, bodyOf('discord', one).content];
        const ntfy = FORMATS.ntfy.payload(one).body;
        expect(slack.length).toBeLessThanOrEqual(4000);
        expect(discord.length).toBeLessThanOrEqual(2000);
        expect(FORMATS.teams.payload(one).body.length * 2).toBeLessThan(28_000);
        expect(Buffer.byteLength(ntfy)).toBeLessThan(4096);
        expect(slack + discord + ntfy).not.toMatch(/\p{Cs}/u);
      }),
    );
  });

  test('ntfy gets plain text and a title; Discord is asked to confirm', async () => {
    const { url, requests } = await startReceiver();
    await sendTest({ url, format: 'ntfy' });
    await sendTest({ url: `${url}?thread_id=1`, format: 'discord' });
    expect(requests).toMatchObject([
      {
        body: expect.stringMatching(/^This is a test/),
        headers: { title: '=?UTF-8?B?R3LDtsOfZQ==?=' },
      },
      { url: '/hook?thread_id=1&wait=true' },
    ]);
  });

  test('Teams’ 429 inside a 200 is a failure', async () => {
    const { url } = await startReceiver(() => [
      200,
      {},
      'Microsoft Teams endpoint returned HTTP error 429',
    ]);
    expect((await sendTest({ url, format: 'teams' })).error).toContain('HTTP 429');
  });

  test('Slack gets a message a second', async () => {
    const hook = await startReceiver();
    const { rule, log } = logRule(
      {},
      { do: [{ kind: 'webhook', url: hook.url, format: 'slack' }] },
    );
    await startRules([rule]);
    const before = performance.now();
    log('ERROR 1', 'ERROR 2', 'ERROR \x1b[31m3\x9b');
    await expect.poll(hook.texts).toHaveLength(3);
    expect(hook.requests[2].at - before).toBeGreaterThan(1990);
    expect(hook.texts()[2]).toMatch(/ERROR 3$/);
  });
});

describe('secrets', () => {
  test('come from the environment or a file, and are in no message', async () => {
    const { url, port, requests } = await startReceiver(() => [403, {}, 'no /hook for s3cret']);
    vi.stubEnv('HOOK', url);
    const settings = { url: '${env:HOOK}', headers: ['Authorization: Bearer ${file:token}'] };
    const result = await sendTest(settings, { token: Buffer.from('\uFEFFs3cret\r\n', 'utf16le') });
    expect(requests).toMatchObject([{ url: '/hook', headers: { authorization: 'Bearer s3cret' } }]);
    expect(result).toEqual({
      output: 'POST ${env:HOOK}: HTTP 403',
      error: 'the webhook failed: ${env:HOOK}: HTTP 403',
    });
    const inPath = await sendTest(
      { url: `http://127.0.0.1:${port}/\${file:token}` },
      { token: 's3cret' },
    );
    expect(inPath.output).toBe(`POST 127.0.0.1:${port}: HTTP 403`);
  });

  test.each([
    ['${env:NO_SUCH_VARIABLE}', 'the secret ${env:NO_SUCH_VARIABLE} is not set'],
    ['${file:none}', 'none: no such file'],
    ['${file:two}', 'is not one line'],
    ['${file:word}', 'the url is not a web address'],
  ])('%s is explained', async (url, message) => {
    const { error } = await sendTest({ url }, { two: 's3cret\ns3cret', word: 's3cret' });
    expect(error).toContain(message);
    expect(error).not.toContain('s3cret');
  });
});

test.each([
  ['hooks.test', '', true],
  ['localhost', '', false],
  ['127.0.0.2', '', false],
  ['hooks.test', '*', false],
  ['a.Corp.test', 'x, corp.test', false],
  ['corp.test', '.corp.test', false],
  ['notcorp.test', 'corp.test', true],
  ['corp.test', 'corp.test:443', false],
  ['corp.test', 'corp.test:8443', true],
  ['10.1.2.3', '10.0.0.0/8', false],
  ['11.1.2.3', '10.0.0.0/8,fd00::/8,1.1.1.1/99', true],
  ['fd00::1', 'fd00::1', false],
])('%s with NO_PROXY=%s is proxied: %s', (host, NO_PROXY, proxied) => {
  const proxy = httpsProxyFor({ host, port: 443 }, { HTTPS_PROXY: 'proxy:3128', NO_PROXY });
  expect(proxy?.href).toBe(proxied ? 'http://proxy:3128/' : undefined);
});

describe.skipIf(lacks('openssl'))('HTTPS', () => {
  test('trusts a company’s authority once it is named, in any of the ways', async () => {
    const { ca, tls } = makeAuthority();
    const { url, requests } = await startReceiver(undefined, tls);
    const pem = fs.readFileSync(ca, 'utf8');
    expect((await sendTest({ url })).error).toContain('certificate');
    const der = Buffer.from(pem.replace(/-.*-/g, ''), 'base64');
    for (const saved of [pem, der, Buffer.from(`\uFEFF${pem.replaceAll('\n', '\r\n')}`, 'utf16le')])
      await sendTest({ url }, { 'ca.pem': saved });
    // Node has started, so it no longer reads its variable itself, as in the packaged app.
    for (const name of ['NODE_EXTRA_CA_CERTS', 'SYSDECK_CA_CERTS', 'SSL_CERT_FILE']) {
      vi.stubEnv(name, ca);
      await sendTest({ url });
      vi.stubEnv(name, undefined);
    }
    expect(requests).toHaveLength(6);
  });

  test('goes through HTTPS_PROXY, with its login', async () => {
    const { ca, tls } = makeAuthority();
    const [hook, proxy] = [await startReceiver(undefined, tls), await startProxy('me:p@ss')];
    const url = `https://hooks.test:${hook.port}/`;
    vi.stubEnv('SYSDECK_CA_CERTS', ca);
    vi.stubEnv('no_proxy', 'other.test');
    vi.stubEnv('https_proxy', `http://me:wrong@${proxy.target}`);
    expect((await sendTest({ url })).error).toMatch(
      /: proxy [\d.:]+ it needs a user name and password$/,
    );
    vi.stubEnv('https_proxy', `http://me:p%40ss@${proxy.target}`);
    expect((await sendTest({ url })).error).toBeUndefined();
    expect(proxy.asked.at(-1)).toBe(`hooks.test:${hook.port}`);
    expect(hook.requests).toMatchObject([
      { headers: expect.not.objectContaining({ 'proxy-authorization': expect.anything() }) },
    ]);
  });

  test.skipIf(lacks('tinyproxy'))('goes through a real proxy that the action names', async () => {
    const { ca, tls } = makeAuthority();
    const [{ url, requests }, port] = [await startReceiver(undefined, tls), await closedPort()];
    const settings = { url, proxy: `http://me:pass@127.0.0.1:${port}` };
    vi.stubEnv('SYSDECK_CA_CERTS', ca);
    expect((await sendTest(settings)).error).toMatch(/proxy [\d.:]+ connection refused/);
    const { at } = scratch({ conf: `Port ${port}\nListen 127.0.0.1\nBasicAuth me pass\n` });
    startChild('tinyproxy', ['-d', '-c', at('conf')], { stdio: 'ignore' });
    await expect
      .poll(async () => (await sendTest(settings)).error, { interval: 300 })
      .toBeUndefined();
    expect(requests).toHaveLength(1);
  });
});
