import { createHmac, generateKeyPairSync, sign } from 'node:crypto';
import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lacks, ROOT, scratch } from '../../../support/files';
import { file, reference, run, savedForms } from './support';

const bytes = fc.uint8Array({ maxLength: 200, size: 'max' }).map((array) => Buffer.from(array));
const decode = async (tool, text) =>
  (await run(tool, { direction: 'decode', source: { text } })).bytes;

test('any bytes come back from every layout of base64 and hex', async () => {
  const path = scratch().at('bytes');
  const layouts = [
    ['base64', {}],
    ['base64', { urlSafe: true, wrap: '7' }],
    ...['plain', 'spaces', 'colons', 'dump'].map((layout) => ['hex', { layout, upper: true }]),
  ];
  await fc.assert(
    fc.asyncProperty(bytes, async (content) => {
      fs.writeFileSync(path, content);
      for (const [tool, options] of layouts) {
        const { text } = await run(tool, { source: file(path), ...options });
        expect(await decode(tool, text)).toEqual(content);
      }
    }),
  );
});

test.skipIf(lacks('xxd'))('the layouts are those of base64 and xxd', async () => {
  const path = `${ROOT}/samples/toolbox/wifi.png`;
  const source = file(path);
  expect((await run('base64', { source, wrap: '76' })).text).toBe(reference('base64', [path]));
  expect((await run('hex', { source, layout: 'dump' })).text).toBe(reference('xxd', [path]));
});

test.each([
  ['base64', 'Authorization: Basic dXNlcjpwdw==', 'user:pw'],
  ['base64', '"aGk"', 'hi'],
  ['base64', 'aGk=\naGk=\n', 'hihi'],
  ['base64', 'data:text/plain;base64,aGk=', 'hi'],
  ['hex', '{0x68, 0x69, 0xa}', 'hi\n'],
  ['hex', String.raw`\x68\x69`, 'hi'],
  ['hex', '9:68:a', '\th\n'],
  ['hex', `00000000  68 69 7c${' '.repeat(42)}|hi||\n00000003\n`, 'hi|'],
])('%s reads %j', async (tool, text, expected) => {
  expect(String(await decode(tool, text))).toBe(expected);
});

test.each([
  ['base64', 'aGk*', '"*" is not a base64 character'],
  ['base64', 'aGVsb', 'cut short'],
  ['hex', '686', 'one digit is left over'],
  ['hex', '6g', '"g" is not a hex digit'],
  ['hex', `00000000  ${'00 '.repeat(16)} |................|\n*\n00000040\n`, 'a gap at line 2'],
])('%s refuses %j', async (tool, text, problem) => {
  await expect(decode(tool, text)).rejects.toThrow(problem);
});

test('base64 is read from a file however it was saved', async () => {
  const { at } = scratch(savedForms('aGVs\nbG8=\n'));
  for (const form of ['bom', 'crlf', 'utf16'])
    expect((await run('base64', { direction: 'decode', source: file(at(form)) })).text).toBe(
      'hello',
    );
});

test('decoded bytes that are no text are shown as what they are', async () => {
  const shown = (content) =>
    run('base64', { direction: 'decode', source: { text: content.toString('base64') } });
  const picture = await shown(fs.readFileSync(`${ROOT}/samples/toolbox/wifi.png`));
  expect([picture.binary, picture.file.name, picture.view()[1].kind]).toEqual([
    true,
    'decoded.png',
    'picture',
  ]);
  expect((await shown(Buffer.from('Get-Date', 'utf16le'))).gist).toBe('Get-Date');
});

describe('urlencode', () => {
  test('gives any text back', () =>
    fc.assert(
      fc.asyncProperty(
        fc.string({ unit: 'grapheme', minLength: 1 }),
        fc.boolean(),
        async (text, plus) => {
          const encoded = (await run('urlencode', { text, plus })).text.trimEnd();
          expect(encoded).toMatch(/^[\w.~%+-]+$/);
          expect((await run('urlencode', { direction: 'decode', text: encoded, plus })).text).toBe(
            `${text}\n`,
          );
        },
      ),
    ));

  test('keeps the shape of a whole URL, and tells of escapes that are left', async () => {
    const { text } = await run('urlencode', { text: 'http://a/é b%20?c=1&d=5%', whole: true });
    expect(text).toBe('http://a/%C3%A9%20b%20?c=1&d=5%25\n');
    const { notes } = await run('urlencode', { direction: 'decode', text: 'caf%E9' });
    expect(notes).toEqual(['%E9 is left: it was encoded twice, or is not UTF-8']);
  });
});

describe('jwt', () => {
  const part = (json) => Buffer.from(json).toString('base64url');
  function tokenOf(header, payload, signer) {
    const signed = `${part(JSON.stringify(header))}.${part(payload)}`;
    return `${signed}.${signer(Buffer.from(signed)).toString('base64url')}`;
  }
  const hmac = (secret) => (data) => createHmac('sha256', secret).update(data).digest();
  const check = (token, text) => run('jwt', { token, key: { text } });

  test('shows numbers as they are written, and claims nothing without a key', async () => {
    const token = tokenOf({ alg: 'HS256' }, '{"id":12345678901234567891}', hmac('s'));
    const { text, summary, status } = await run('jwt', { token: `Bearer ${token}` });
    expect(text).toContain('"id": 12345678901234567891');
    expect([summary, status]).toEqual([
      'signature: not checked, for want of a key; never expires',
      0,
    ]);
  });

  test.each([
    ['the secret', '{}', 'secret', 0, 'signature: valid;'],
    ['the secret in base64', '{}', 'c2VjcmV0', 0, 'read as base64'],
    ['another secret', '{}', 'Secret', 1, 'does not match'],
    ['an old token', '{"exp":1000}', 'secret', 1, 'expired'],
    ['an early token', '{"nbf":99999999999}', 'secret', 1, 'not valid yet'],
    ['a time as text', '{"exp":"1000"}', 'secret', 1, 'not a time'],
  ])('with %s', async (_, payload, secret, status, words) => {
    const outcome = await check(tokenOf({ alg: 'HS256' }, payload, hmac('secret')), secret);
    expect(outcome).toMatchObject({ status, summary: expect.stringContaining(words) });
  });

  test.each([
    ['RS256', 'rsa', { modulusLength: 2048 }, 'sha256'],
    ['ES256', 'ec', { namedCurve: 'P-256' }, 'sha256'],
    ['EdDSA', 'ed25519', {}, null],
  ])('checks %s against PEM and a JWKS', async (alg, type, options, digest) => {
    const [own, other] = [1, 2].map(() => generateKeyPairSync(type, options));
    const token = tokenOf({ alg }, '{}', (data) =>
      sign(digest, data, { key: own.privateKey, dsaEncoding: 'ieee-p1363' }),
    );
    const pem = ({ publicKey }) => publicKey.export({ type: 'spki', format: 'pem' });
    const keys = [other, own].map(({ publicKey }) => publicKey.export({ format: 'jwk' }));
    const outcomes = [pem(own), JSON.stringify({ keys }), pem(other)].map((key) =>
      check(token, key),
    );
    expect((await Promise.all(outcomes)).map(({ status }) => status)).toEqual([0, 0, 1]);
    await expect(check(tokenOf({ alg: 'HS256' }, '{}', hmac(pem(own))), pem(own))).rejects.toThrow(
      'cannot check HS256',
    );
  });

  test('an unsigned token fails with any key', async () => {
    expect(
      (
        await check(
          tokenOf({ alg: 'none' }, '{}', () => Buffer.alloc(0)),
          's',
        )
      ).status,
    ).toBe(1);
  });
});

describe.skipIf(lacks('qrencode'))('reading QR codes', () => {
  function pictureOf(text, ...options) {
    const path = scratch().at('code.png');
    reference('qrencode', ['-8', '-o', path, ...options], text);
    return path;
  }
  const read = (...paths) => run('qr', { images: { paths } });

  test.each(['https://example.com/?a=1', 'Grüße, 世界 ✓\nline two'])('gives %j', async (text) => {
    expect((await read(pictureOf(text))).text).toBe(`${text}\n`);
  });

  test('reads light on dark and a transparent background, and shows control characters', async () => {
    const dark = pictureOf('dark', '--foreground=ffffff', '--background=000000');
    const clear = pictureOf('clear', '--background=ffffff00');
    expect((await read(dark, clear, pictureOf('\x1b[2J'))).text).toBe('dark\nclear\n\\x1b[2J\n');
  });

  test.skipIf(lacks('ffmpeg'))('finds both codes of a tilted, blurred JPEG', async () => {
    const photo = scratch().at('photo.jpg');
    const inputs = ['left', 'right'].flatMap((text) => ['-i', pictureOf(text, '-s', '8')]);
    const filter = 'hstack,format=yuvj420p,pad=900:700:200:200:gray,rotate=0.3,gblur=sigma=1.2';
    reference('ffmpeg', ['-v', 'error', ...inputs, '-filter_complex', filter, '-q:v', '12', photo]);
    expect((await read(photo)).text.trim().split('\n').sort()).toEqual(['left', 'right']);
  });

  test('names a file that has no code, and still reads the others', async () => {
    const good = pictureOf('good');
    const { at } = scratch({ 'a.png': 'text', 'cut.png': fs.readFileSync(good).subarray(0, 60) });
    expect(await read(at('a.png'), at('cut.png'), good)).toMatchObject({
      text: 'good\n',
      status: 1,
      notes: [
        `${at('a.png')}: not a PNG, JPEG, GIF or BMP picture`,
        expect.stringContaining('cut.png: the picture is damaged'),
      ],
    });
  });
});
