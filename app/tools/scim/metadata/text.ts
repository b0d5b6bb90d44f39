// The lines of the list of metadata: `PATH user:group:octal[/CAPS[/ACL[/XATTRS]]]`.
import { Failure } from '../../../platform/errors';
import type { Xattrs } from '../../../platform/files/xattrs';
import type { Access } from '../../../platform/journal/steps';
import { ACCESS_ACL, DEFAULT_ACL, formatAcl, parseAcl } from './acl';
import { CAPABILITY, formatCapabilities, parseCapabilities } from './capabilities';
import { idOf, nameOf } from './names';

/** Labels such as SELinux's belong to the system, unless the list names them. */
export function isManaged(name: string): boolean {
  return (
    /^(user|trusted)\.[^\s=,]+$/.test(name) || [ACCESS_ACL, DEFAULT_ACL, CAPABILITY].includes(name)
  );
}

function formatValue(hex: string): string {
  const bytes = Buffer.from(hex, 'hex');
  const text = bytes.toString('latin1');
  if (/^[!-~]*$/.test(text) && !/[,:]/.test(text)) return text;
  // Python's reader of URL-safe base64 needs the padding.
  return `:${bytes.toString('base64').replaceAll('+', '-').replaceAll('/', '_')}`;
}

export function formatAccess({ uid, gid, mode, xattrs }: Access, numeric = false): string {
  const capabilities = formatCapabilities(xattrs[CAPABILITY] ?? '') ?? '';
  const spelledApart = [ACCESS_ACL, DEFAULT_ACL, capabilities && CAPABILITY];
  const pairs = Object.entries(xattrs)
    .filter(([name]) => !spelledApart.includes(name))
    .map(([name, hex]) => `${name}=${formatValue(hex)}`);
  const owner = `${nameOf('passwd', uid, numeric)}:${nameOf('group', gid, numeric)}`;
  const parts = [
    `${owner}:${mode.toString(8)}`,
    capabilities,
    formatAcl(xattrs, numeric),
    pairs.sort().join(),
  ];
  while (parts.at(-1) === '') parts.pop();
  return parts.join('/');
}

function parseXattrs(text: string): Xattrs {
  const pairs = text.split(',').map((pair) => {
    const [, name, value = ''] = /^(\w+\.[^=]+)=(.*)$/.exec(pair) ?? [];
    if (!name) throw new Failure(`${pair} is not a capability, an ACL or key=value`);
    const bytes = value.startsWith(':')
      ? Buffer.from(value.slice(1), 'base64')
      : Buffer.from(value);
    return [name, bytes.toString('hex')] as const;
  });
  return Object.fromEntries(pairs);
}

/** Each optional part is known by its look, so those before it may be empty or left out. */
const ACCESS =
  /^([^:/]+):([^:/]+):0?([0-7]{1,4})(?:\/+([EIP]+:[^/]*))?(?:\/+([dugmo]:[^/]*))?(?:\/+(.*))?$/;

export function parseAccess(text: string): Access {
  const [, user, group, octal, capabilities, acl, pairs] = ACCESS.exec(text) ?? [];
  if (!user || !group || !octal) throw new Failure(`${text} is not user:group:octal`);
  const mode = parseInt(octal, 8);
  const xattrs = {
    ...(capabilities && { [CAPABILITY]: parseCapabilities(capabilities) }),
    ...(acl && parseAcl(acl, mode)),
    ...(pairs && parseXattrs(pairs)),
  };
  return { uid: idOf('passwd', user), gid: idOf('group', group), mode, xattrs };
}

export function splitMetaLine(line: string): [path: string, access: string] {
  const text = line.trim();
  const at = text.lastIndexOf(' ');
  return at < 0 ? [text, ''] : [text.slice(0, at), text.slice(at + 1)];
}
