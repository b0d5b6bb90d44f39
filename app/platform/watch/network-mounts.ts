import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { isWithin } from './event-path';

/** File systems that can change without this kernel's knowing. Most of FUSE's are such. */
const REMOTE =
  /^(nfs4?|cifs|smb3|smbfs|9p|drvfs|afs|ceph|glusterfs|lustre|gpfs|gfs2|ocfs2|vboxsf|virtiofs|prl_fs|fuse(\.(?!fuse-overlayfs|lxcfs|portal).*)?)$/;

interface Mount {
  point: string;
  type: string;
  remote: boolean;
}

/** Reads /proc/self/mounts, where a space in a path is `\040`. */
export function linuxMounts(table: string): Mount[] {
  const unescape = (_: string, octal: string) => String.fromCharCode(parseInt(octal, 8));
  return [...table.matchAll(/^\S+ (\S+) (\S+)/gm)].map(([, point = '', type = '']) => ({
    point: point.replace(/\\([0-7]{3})/g, unescape),
    type,
    remote: REMOTE.test(type),
  }));
}

/** Reads the output of macOS's `mount`, which marks what is local. */
export function macMounts(output: string): Mount[] {
  return [...output.matchAll(/^.+? on (\/.*) \((\w+)(.*)\)$/gm)].map(
    ([, point = '', type = '', flags = '']) => ({
      point,
      type,
      remote: type !== 'autofs' && !flags.includes(', local'),
    }),
  );
}

function readMounts(): Mount[] {
  try {
    return process.platform === 'darwin'
      ? macMounts(execFileSync('/sbin/mount', { encoding: 'utf8' }))
      : linuxMounts(fs.readFileSync('/proc/self/mounts', 'utf8'));
  } catch {
    return [];
  }
}

/** The type of a network file system that holds a real path, or is mounted under it. */
export function networkMountAt(real: string, mounts?: Mount[]): string | undefined {
  // The real path of a mapped drive is that of its share.
  if (process.platform === 'win32') return real.startsWith('\\\\') ? 'a share' : undefined;
  const all = mounts ?? readMounts();
  // Of two on one point, the later hides the earlier.
  const above = all.filter(({ point }) => isWithin(point, real));
  const holder = above.sort((a, b) => a.point.length - b.point.length).at(-1);
  const below = all.filter(({ point }) => point !== real && isWithin(real, point));
  return [holder, ...below].find((mount) => mount?.remote)?.type;
}
