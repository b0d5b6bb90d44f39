import { createHash, randomInt } from 'node:crypto';
import { hashSync } from 'bcryptjs';
import { fail } from '../../errors';
import { expectCount, expectString, type Value } from '../../values/model';
import { isTrue } from '../../values/sequences';
import { lookUp, takes, type Natives } from '../../values/signature';
import { repr, toText } from '../../values/text';
import { CRYPT_DIGITS, md5Crypt, shaCrypt } from './crypt';
import { isVault, openVault, sealVault } from './vault';

const ANSIBLE_NAMESPACE = '361E6D51-FAEC-444A-9079-341386DA8E2E';
const MAX_KEPT_HASHES = 200;

interface Scheme {
  saltLength: number;
  /** The usual number, the least and the most. */
  rounds: [number, number, number];
  hash: (password: string, salt: string, rounds: number, ident: string) => string;
}

const sha = (algorithm: 'sha256' | 'sha512', usual: number): Scheme => ({
  saltLength: 16,
  rounds: [usual, 1000, 999_999_999],
  hash: (password, salt, rounds) => shaCrypt(algorithm, password, salt, rounds),
});

const BCRYPT: Scheme = {
  saltLength: 22,
  rounds: [12, 4, 31],
  hash(password, salt, rounds, ident) {
    if (salt.length !== 22 || !/^2[aby]$/.test(ident))
      fail('bcrypt takes a salt of 22 characters, and the ident 2a, 2b or 2y');
    return hashSync(password, `$${ident}$${String(rounds).padStart(2, '0')}$${salt}`);
  },
};

/** With the rounds that Ansible gives passlib. */
const SCHEMES: Record<string, Scheme> = {
  md5: { saltLength: 8, rounds: [1000, 1000, 1000], hash: md5Crypt },
  sha256: sha('sha256', 535_000),
  sha512: sha('sha512', 656_000),
  bcrypt: BCRYPT,
  blowfish: BCRYPT,
};

/** A hash takes about a second by design, and a preview asks for it again at each key. */
const keptHashes = new Map<string, string>();

function passwordHash(
  password: Value,
  name: Value = 'sha512',
  ...options: (Value | undefined)[]
): string {
  const [given, saltSize, count, ident] = options.map((option = null) =>
    isTrue(option) ? option : null,
  );
  const scheme =
    lookUp(SCHEMES, toText(name).replace(/_crypt$/, '')) ??
    fail(
      `the password hash ${repr(name)} is not available; there are ${Object.keys(SCHEMES).join(', ')}`,
    );
  const [usual, least, most] = scheme.rounds;
  const rounds = count ? expectCount(count) : usual;
  if (rounds < least || rounds > most) fail(`the rounds must be from ${least} to ${most}`);
  const length = saltSize ? Math.min(expectCount(saltSize), 64) : scheme.saltLength;
  const salt = given
    ? toText(given)
    : Array.from({ length }, () => CRYPT_DIGITS[randomInt(64)]).join('');
  if (salt.length > scheme.saltLength || /[^./\da-z]/i.test(salt)) {
    fail(`the salt takes up to ${scheme.saltLength} letters, digits, dots and slashes`);
  }
  const recipe = [expectString(password), salt, rounds, toText(ident ?? '2b')] as const;
  const key = JSON.stringify([toText(name), ...recipe]);
  const hash = keptHashes.get(key) ?? scheme.hash(...recipe);
  if (keptHashes.size >= MAX_KEPT_HASHES) keptHashes.clear();
  keptHashes.set(key, hash);
  return hash;
}

/** A UUID of version 5. */
function toUuid(value: Value, namespace: Value = ANSIBLE_NAMESPACE): string {
  const digits = expectString(namespace).replace(/urn:|uuid:|[-{}]/g, '');
  if (!/^[\da-f]{32}$/i.test(digits)) fail(`the namespace ${repr(namespace)} is not a UUID`);
  const bytes = createHash('sha1').update(digits, 'hex').update(toText(value)).digest();
  bytes[6] = (bytes.readUInt8(6) & 0x0f) | 0x50;
  bytes[8] = (bytes.readUInt8(8) & 0x3f) | 0x80;
  return bytes.toString('hex', 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

const digest = (algorithm: string) =>
  takes('', (value) => createHash(algorithm).update(toText(value)).digest('hex'));

export const SECRET_FILTERS: Natives = {
  md5: digest('md5'),
  sha1: digest('sha1'),
  checksum: digest('sha1'),
  to_uuid: takes('namespace?', toUuid),
  password_hash: takes('hashtype? salt? salt_size? rounds? ident?', passwordHash),
  vault: takes('secret salt? vaultid?', (value, password, salt = null, id = 'filter_default') =>
    sealVault(
      expectString(value),
      expectString(password),
      toText(id ?? ''),
      salt === null ? undefined : toText(salt),
    ),
  ),
  unvault: takes('secret vaultid?', (value, password) => {
    const text = expectString(value);
    return isVault(text) ? openVault(text, expectString(password)) : text;
  }),
};
