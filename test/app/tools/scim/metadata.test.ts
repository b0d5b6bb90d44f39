import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatAccess, parseAccess } from '../../../../app/tools/scim/metadata/text';

test('any value of an attribute survives the list', () => {
  const values = fc.oneof(fc.uint8Array(), fc.string()).map((v) => Buffer.from(v).toString('hex'));
  const xattrs = fc.dictionary(fc.constantFrom('user.a', 'user.b/c', 'trusted.d'), values);
  fc.assert(
    fc.property(xattrs, fc.nat(0o7777), (pairs, mode) => {
      const access = { uid: 4242, gid: 0, mode, xattrs: { ...pairs } };
      const text = formatAccess(access);
      expect([text.includes(' '), parseAccess(text)]).toEqual([false, access]);
    }),
  );
});

test.each([
  ['0:0:0640/u:7:r--', '0:0:640//u::rw-,u:7:r--,g::r--,m::r--,o::---'],
  ['0:0:755//d:g:7:rwx', '0:0:755//d:u::rwx,d:g::r-x,d:g:7:rwx,d:m::r-x,d:o::r-x'],
  ['0:0:755/P:chown;I:cap_bpf/user.a=/x', '0:0:755/P:chown;I:bpf//user.a=/x'],
])('%s is read as %s', (written, whole) => {
  expect(formatAccess(parseAccess(written), true)).toBe(whole);
});

test.each(['0:0', '0:0:888', '0:0:644/EP:flying', '0:0:644//u:7:all', '0:0:644/what'])(
  '%s is refused',
  (text) => expect(() => parseAccess(text)).toThrow(/is no/),
);
