import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CHUNK_BYTES, decrypt, deriveKey, encrypt } from '../../../../app/tools/crypt/format';

const PYTHON = '/usr/bin/python3';
const KEY = Buffer.alloc(32, 7);
const hasNacl = spawnSync(PYTHON, ['-c', 'import nacl']).status === 0;

const through = (transform, ...pieces) => buffer(transform(Readable.from(pieces), KEY));
const dataOf = (length) => Buffer.alloc(length, 'seven b');

function reference(mode, input, chunkSize = 0) {
  const script = path.join(import.meta.dirname, 'reference.py');
  return execFileSync(PYTHON, [script, mode, KEY.toString('hex'), String(chunkSize)], { input });
}

describe.skipIf(!hasNacl && !process.env.SYSDECK_TEST_ALL)('against PyNaCl', () => {
  test('the key is the same', async () => {
    const code = `from nacl import bindings as b
print(b.crypto_pwhash_scryptsalsa208sha256_ll('pässword'.encode(), b'crypt.rFnuzEwQBUXITkIs', 2**18, 8, 1, 32, 2**29).hex())`;
    const expected = execFileSync(PYTHON, ['-c', code], { encoding: 'utf8' }).trim();
    expect((await deriveKey(Buffer.from('pässword'))).toString('hex')).toBe(expected);
  });

  test.each([1, CHUNK_BYTES - 1, CHUNK_BYTES, CHUNK_BYTES + 1, 2 * CHUNK_BYTES])(
    'each reads the %i bytes of the other',
    async (length) => {
      const data = dataOf(length);
      const ours = await through(encrypt, data);
      expect(ours).toHaveLength(49 + length + 17 * Math.ceil(length / CHUNK_BYTES));
      expect(reference('d', ours).equals(data)).toBe(true);
      expect((await through(decrypt, reference('e', data, 1000))).equals(data)).toBe(true);
    },
  );

  test('any changed byte, any cut and any addition is noticed', async () => {
    const sealed = reference('e', dataOf(30), 10);
    for (let at = 0; at < sealed.length; at++) {
      const changed = Buffer.from(sealed);
      changed[at] ^= 1;
      await expect(through(decrypt, changed)).rejects.toThrow(/wrong passphrase|damaged/);
      if (at > 0)
        await expect(through(decrypt, sealed.subarray(0, at))).rejects.toThrow(/short|cut/);
    }
    await expect(through(decrypt, sealed, Buffer.of(0))).rejects.toThrow('data follows its end');
  });

  test('a huge chunk size is refused before anything is read', async () => {
    await expect(through(decrypt, reference('e', 'x', 2 ** 40))).rejects.toThrow('limit of 64 MiB');
  });
});

test('the way that input is divided does not matter', () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.uint8Array()), fc.nat(), async (pieces, cut) => {
      const sealed = await through(encrypt, ...pieces);
      const at = cut % (sealed.length + 1);
      const opened = await through(decrypt, sealed.subarray(0, at), sealed.subarray(at));
      expect(opened).toEqual(Buffer.concat(pieces));
      expect(sealed.length === 0).toBe(opened.length === 0);
    }),
  ));
