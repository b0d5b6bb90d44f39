// POSIX ACLs, between getfacl's short text and the bytes of their extended attributes.
import { Failure } from '../../../platform/errors';
import type { Xattrs } from '../../../platform/files/xattrs';
import { idOf, nameOf } from './names';

export const ACCESS_ACL = 'system.posix_acl_access';
export const DEFAULT_ACL = 'system.posix_acl_default';

const VERSION = '02000000';
const ENTRY_BYTES = 8;
const NO_ID = 0xffffffff;
const [OWNER, USER, OWNING_GROUP, GROUP, MASK, OTHERS] = [1, 2, 4, 8, 16, 32];
const LETTERS = { [OWNER]: 'u', [USER]: 'u', [OWNING_GROUP]: 'g', [GROUP]: 'g', [MASK]: 'm' };
const UNNAMED: Record<string, number> = { u: OWNER, g: OWNING_GROUP, m: MASK, o: OTHERS };

interface Entry {
  tag: number;
  id: number;
  permissions: number;
}

function formatEntries(hex: string | undefined, prefix: string, numeric: boolean): string[] {
  const bytes = Buffer.from(hex?.slice(VERSION.length) ?? '', 'hex');
  return Array.from({ length: bytes.length / ENTRY_BYTES }, (_, index) => {
    const entry = bytes.subarray(index * ENTRY_BYTES);
    const [tag, bits, id] = [entry.readUInt16LE(0), entry.readUInt16LE(2), entry.readUInt32LE(4)];
    const named = tag === USER || tag === GROUP;
    const name = named ? nameOf(tag === USER ? 'passwd' : 'group', id, numeric) : '';
    const permissions = ['r', 'w', 'x'].map((letter, place) =>
      bits & (4 >> place) ? letter : '-',
    );
    return `${prefix}${LETTERS[tag] ?? 'o'}:${name}:${permissions.join('')}`;
  });
}

export function formatAcl(xattrs: Xattrs, numeric: boolean): string {
  return [
    ...formatEntries(xattrs[ACCESS_ACL], '', numeric),
    ...formatEntries(xattrs[DEFAULT_ACL], 'd:', numeric),
  ].join();
}

function parseEntry(text: string): Entry {
  const [, letter, name, letters = ''] = /^([ugmo]):([^:]*):([rwx-]{1,3})$/.exec(text) ?? [];
  const tag = UNNAMED[letter ?? ''];
  if (!tag || (name && tag >= MASK)) throw new Failure(`${text} is no ACL entry`);
  const has = (one: string) => Number(letters.includes(one));
  const permissions = has('r') * 4 + has('w') * 2 + has('x');
  if (!name) return { tag, id: NO_ID, permissions };
  if (tag === OWNER) return { tag: USER, id: idOf('passwd', name), permissions };
  return { tag: GROUP, id: idOf('group', name), permissions };
}

/** Of entries for one subject, the last counts. The kernel wants them in order. */
function encode(entries: Entry[]): string {
  const unique = new Map(entries.map((entry) => [`${entry.tag}:${entry.id}`, entry]));
  const sorted = [...unique.values()].sort((a, b) => a.tag - b.tag || a.id - b.id);
  const bytes = Buffer.alloc(sorted.length * ENTRY_BYTES);
  sorted.forEach(({ tag, permissions, id }, index) => {
    bytes.writeUInt16LE(tag, index * ENTRY_BYTES);
    bytes.writeUInt16LE(permissions, index * ENTRY_BYTES + 2);
    bytes.writeUInt32LE(id, index * ENTRY_BYTES + 4);
  });
  return VERSION + bytes.toString('hex');
}

/** Entries that are left out follow from the mode, which for a file's own ACL has the last word. */
export function parseAcl(text: string, mode: number): Xattrs {
  const words = text.split(',');
  const own = words.filter((word) => !word.startsWith('d:')).map(parseEntry);
  const inherited = words.flatMap((word) =>
    word.startsWith('d:') ? parseEntry(word.slice(2)) : [],
  );
  const fromMode = (tag: number, shift: number) => ({
    tag,
    id: NO_ID,
    permissions: (mode >> shift) & 7,
  });
  const base = [fromMode(OWNER, 6), fromMode(OTHERS, 0)];
  const [group, mask] = [fromMode(OWNING_GROUP, 3), fromMode(MASK, 3)];
  const needsMask = (entries: Entry[]) =>
    entries.some(({ tag, id }) => tag === MASK || id !== NO_ID);
  const xattrs: Xattrs = {};
  if (needsMask(own)) xattrs[ACCESS_ACL] = encode([group, ...own, ...base, mask]);
  if (inherited.length > 0) {
    xattrs[DEFAULT_ACL] = encode([
      group,
      ...base,
      ...(needsMask(inherited) ? [mask] : []),
      ...inherited,
    ]);
  }
  return xattrs;
}
