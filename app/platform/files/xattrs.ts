// Extended attributes, which on Linux also hold ACLs and capabilities. Node has no calls for them.
import { spawnSync } from 'node:child_process';
import { errorCode, Failure } from '../errors';
import { lastLine } from '../run-program';

/** Values in hex, by name. */
export type Xattrs = Record<string, string>;

export const NEEDS_ATTR = 'this needs getfattr and setfattr; install the attr package';
const FILES_AT_ONCE = 200;
const OPTIONS = { encoding: 'latin1', maxBuffer: 2 ** 28 } as const;

/** getfattr writes odd bytes of names as `\ooo`. */
function unescape(latin1: string): string {
  const byte = (_: string, octal: string) => String.fromCharCode(parseInt(octal, 8));
  return Buffer.from(latin1.replace(/\\([0-7]{3})/g, byte), 'latin1').toString();
}

/** Of those among these absolute paths that have any. Undefined if getfattr is not installed. */
export function readXattrs(files: string[]): Map<string, Xattrs> | undefined {
  const found = new Map<string, Xattrs>();
  for (let from = 0; from < files.length; from += FILES_AT_ONCE) {
    const options = ['--absolute-names', '--dump', '--match=-', '--encoding=hex'];
    const some = files.slice(from, from + FILES_AT_ONCE);
    const { error, stdout } = spawnSync('getfattr', [...options, '--', ...some], OPTIONS);
    if (errorCode(error) === 'ENOENT') return undefined;
    if (error) throw error;
    for (const [, file = '', lines = ''] of stdout.matchAll(/^# file: (.*)\n((?:.+\n)*)/gm)) {
      const pairs = [...lines.matchAll(/^([^=\n]+)(?:=(?:0x)?([0-9a-f]*))?.*$/gm)];
      const entries = pairs.map(([, name = '', hex = '']) => [unescape(name), hex] as const);
      found.set(unescape(file), Object.fromEntries(entries));
    }
  }
  return found;
}

/** Sets an attribute, or without a value removes it. */
export function setXattr(file: string, name: string, hex: string | undefined): void {
  const change = hex === undefined ? ['-x', name] : ['-n', name, '-v', hex && `0x${hex}`];
  const { error, status, stderr } = spawnSync('setfattr', [...change, '--', file], OPTIONS);
  if (error) throw errorCode(error) === 'ENOENT' ? new Failure(NEEDS_ATTR) : error;
  if (status !== 0) throw new Failure(`${name}: ${lastLine(stderr).replace(/^.*: /, '')}`);
}
