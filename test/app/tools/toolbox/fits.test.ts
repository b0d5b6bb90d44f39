import fs from 'node:fs';
import { expect, test } from 'vitest';
import { smallTools } from '../../../../app/contract/small-tools';
import { toolboxContract } from '../../../../app/contract/toolbox';
import { findFits } from '../../../../app/tools/toolbox/fits';
import { startEngine } from '../../../support/engine';
import { ROOT, scratch } from '../../../support/files';

const sample = (name) => `${ROOT}/samples/toolbox/${name}`;

test.each([
  [`Bearer ${smallTools.jwt.fields.token.example}`, 'jwt', 'deploy-bot'],
  ['1772719920123', 'epoch', '2026-03-05T14:12:00.123Z'],
  ['Thu, 05 Mar 2026 14:12:00 GMT', 'epoch', '1772719920'],
  ['# nightly\n30 2 * * * backup', 'cron', 'At 02:30'],
  ['0 0 12 ? * MON', 'cron', 'At 12:00, only on Monday'],
  ['10.0.0.0/24', 'subnet', '254 hosts'],
  ['00:e0:4c:c2:78:86', 'ip-ext', 'fe80::2e0:4cff:fec2:7886'],
  ['017f22e2-79b0-7cc3-98c4-dc0c0c07398f', 'uuid', '2022-02-22'],
  ['https://example.com/?q=a%20b', 'urlparse', 'q: a b'],
  ['caf%C3%A9', 'urlencode', 'café'],
  ['aGVsbG8gd29ybGQh', 'base64', 'hello world!'],
  ['68 65 6c 6c 6f', 'hex', 'hello'],
  ['0xff', 'binary-conv', '255'],
  ['{"a": 1}', 'json-indent', 'Valid JSON'],
  [fs.readFileSync(sample('keys.pub'), 'utf8'), 'ssh-fingerprint', 'SHA256:'],
  [fs.readFileSync(sample('certificate.pem'), 'utf8'), 'openssl-fingerprint', 'example.com'],
  [`data:image/png;base64,${fs.readFileSync(sample('wifi.png'), 'base64')}`, 'qr', 'S:Guest'],
])('case %# goes to its tool, with the answer', async (text, tool, answer) => {
  expect((await findFits({ text }))[0]).toMatchObject({
    tool,
    answer: expect.stringContaining(answer),
  });
});

test.each(['hello', 'password', 'deadbeef', 'see you at the usual place', 'server.invalid'])(
  '%s is taken for nothing special, and is still offered tools',
  async (text) => {
    const fits = await findFits({ text });
    expect(fits.filter(({ answer }) => answer !== undefined)).toEqual([]);
    expect(fits.map(({ action }) => action)).toContain('Encode as base64');
  },
);

test('files are known by their content, and two are compared', async () => {
  const { at } = scratch({ unnamed: fs.readFileSync(sample('certificate.pem')), other: '' });
  const best = async (...paths) => (await findFits({ paths }))[0].tool;
  expect(await best(at('unnamed'))).toBe('openssl-fingerprint');
  expect(await best(sample('wifi.png'))).toBe('qr');
  expect(await best(at('unnamed'), at('other'))).toBe('diff');
});

test('the tools last used are kept, latest first, across a restart', async () => {
  const { api, engine, home } = startEngine(toolboxContract);
  for (const used of ['jwt', 'cron', 'hex', 'jwt']) await api.recent({ used });
  await engine.dispose();
  expect(await startEngine(toolboxContract, { home }).api.recent({})).toEqual([
    'jwt',
    'hex',
    'cron',
  ]);
});
