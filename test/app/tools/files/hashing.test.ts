import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromBytes, toBytes } from '../../../../app/platform/files/name-bytes';
import { digestBytes, digestFile } from '../../../../app/platform/files/digest';
import {
  chunk,
  fgtkHasher,
  nativeHasher,
  plainHasher,
} from '../../../../app/platform/files/fgtk-hash';
import { createNamer, spellHash } from '../../../../app/tools/files/hashname/naming';
import { lacks, scratch } from '../../../support/files';
import { HELLO } from './support';

const hashOf = (text) => spellHash(digestBytes(Buffer.from(text), 'fgtk'), 'fgtk');

test("gives fgtk's hashes", () => {
  expect([hashOf('hello\n'), hashOf('')]).toEqual([HELLO, 'm0jz069jxj1tj']);
});

test('both BLAKE2b implementations agree, however the input is cut', () => {
  const length = fc.oneof(fc.nat(300), fc.constantFrom(0, 127, 128, 129, 256, 262_144, 700_000));
  fc.assert(
    fc.property(fc.array(length, { maxLength: 5 }), fc.boolean(), (lengths, inPlace) => {
      const pieces = lengths.map((size, index) => Buffer.alloc(size, `${size}:${index}`));
      const [plain, native] = [plainHasher, nativeHasher].map((create) => {
        const hasher = create();
        for (const piece of pieces) {
          const fits = inPlace && piece.length <= chunk.length;
          hasher.update(fits ? chunk.subarray(0, piece.copy(chunk)) : piece);
        }
        return hasher.digest('hex');
      });
      expect(plain).toBe(native);
    }),
  );
});

test.skipIf(lacks('python3'))(
  "a large file has hashlib's digest, before and after the race",
  () => {
    const { at } = scratch({ big: randomBytes(17 * 2 ** 20 + 5) });
    const script = `import hashlib, sys
print(hashlib.blake2b(open(sys.argv[1], 'rb').read(), digest_size=8, person=b'hashname.1').hexdigest())`;
    const expected = execFileSync('python3', ['-c', script, at('big')], {
      encoding: 'utf8',
    }).trim();
    const digest = () => digestFile(at('big'), { algorithm: 'fgtk' }).hex;
    const before = digest();
    fgtkHasher(2 ** 30);
    expect([before, digest()]).toEqual([expected, expected]);
  },
);

test('a file that changes while it is hashed is refused', () => {
  const { at } = scratch({ growing: Buffer.alloc(600_000) });
  const grow = () => fs.appendFileSync(at('growing'), 'more');
  expect(() => digestFile(at('growing'), { algorithm: 'fgtk' }, grow)).toThrow('changed while');
});

test('any bytes survive as a name, also through JSON', () => {
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.string({ unit: 'binary', maxLength: 3 }).map((text) => Buffer.from(text)),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const bytes = Buffer.concat(pieces);
      expect(toBytes(JSON.parse(JSON.stringify(fromBytes(bytes))))).toEqual(bytes);
    }),
    { numRuns: 1000 },
  );
});

const [insert, replace] = [{ style: 'insert' }, { style: 'replace' }];
const tag = (length) => ({ style: 'tag', length });
const template = (text) => ({ style: 'template', template: text });
const NOON = new Date(2024, 4, 17, 12).getTime();

test.each([
  ['a.tar.gz', insert, `a.tar.${HELLO}.gz`],
  ['README', insert, `README.${HELLO}`],
  ['.bashrc', insert, `.bashrc.${HELLO}`],
  [`a.${HELLO}.txt`, insert, `a.${HELLO}.txt`],
  [`A.${HELLO.toUpperCase()}.TXT`, insert, `A.${HELLO.toUpperCase()}.TXT`],
  ['a.tar.gz', replace, `${HELLO}.gz`],
  ['.config.json', replace, `.${HELLO}.json`],
  ['h.txt', tag(4), 'h.=rwsq.txt'],
  ['h.=0000.txt', tag(4), 'h.=rwsq.txt'],
  ['h.=rwsq.txt', tag(6), 'h.=rwsq3f.txt'],
  ['h.=0000', tag(4), 'h.=rwsq'],
  ['a.txt', template('{date}_{name}-{hash:6}.{ext}'), '2024-05-17_a-rwsq3f.txt'],
  ['a', template('{hash:6}.{ext}'), 'rwsq3f'],
])('%s, named by %j, is %s', (name, naming, expected) => {
  expect(createNamer(naming, 'fgtk').rename(name, HELLO, NOON)).toBe(expected);
});

test('renaming twice is renaming once, and the name then checks', () => {
  const namings = [insert, replace, tag(4), template('{date}-{name}.{hash:8}.{ext}')];
  const names = fc.stringMatching(/^[a-c.=\n -]{1,12}$/);
  fc.assert(
    fc.property(names, fc.constantFrom(...namings), (name, naming) => {
      const namer = createNamer(naming, 'fgtk');
      const once = namer.rename(name, HELLO, NOON);
      expect(namer.rename(once, HELLO, NOON)).toBe(once);
      expect(namer.check(once, HELLO)).toBe('match');
      expect(namer.check(once, hashOf('other'))).toBe('mismatch');
    }),
    { numRuns: 500 },
  );
});

test.each([
  [template('{name}'), 'needs {hash}'],
  [template('{hash}{size}'), '{size} is not one of'],
  [template('../{hash}'), 'no slash'],
  [tag(14), '1 to 13 characters'],
])('%j is refused', (naming, message) => {
  expect(() => createNamer(naming, 'fgtk')).toThrow(message);
});
