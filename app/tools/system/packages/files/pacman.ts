import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Failure } from '../../../../platform/errors';
import { fromBytes } from '../../../../platform/files/name-bytes';
import { readLines, type Entry, type Manifest, type PackageFiles } from './manifest';

const MAX_MTREE_BYTES = 256 * 2 ** 20;
/** The strongest first. */
const ALGORITHMS = ['sha512', 'sha256', 'md5'] as const;

/** mtree writes spaces, and bytes outside ASCII, as a backslash and three octal digits. */
function unescape(word: string): string {
  const toByte = (_: string, octal: string) => String.fromCharCode(parseInt(octal, 8));
  return fromBytes(Buffer.from(word.replace(/\\([0-3][0-7]{2})/g, toByte), 'latin1'));
}

function entryOf(file: string, keys: Map<string, string>): Omit<Entry, 'isConfig'> {
  const [digest] = ALGORITHMS.flatMap((algorithm) => {
    const hex = keys.get(`${algorithm}digest`) ?? keys.get(algorithm);
    return hex ? [{ algorithm, hex }] : [];
  });
  const [type = 'file', link] = [keys.get('type'), keys.get('link')];
  const target = type === 'link' && link ? unescape(link) : undefined;
  return { path: file, type, digest: type === 'file' ? digest : undefined, target };
}

/** `text` has one character for each byte. */
export function parseMtree(text: string, source: string, configs = new Set<string>()): Manifest {
  if (!text.startsWith('#mtree')) throw new Failure(`${source} is not an mtree file`);
  const manifest: Manifest = { entries: [], problems: [] };
  let defaults = new Map<string, string>();
  for (const [index, line] of text.replace(/ \\\n/g, ' ').split('\n').entries()) {
    const [first = '#', ...words] = line.match(/[^ \t\r]+/g) ?? [];
    const pairs = words.map((word): [string, string] => {
      const [key = '', ...value] = word.split('=');
      return [key, value.join('=')];
    });
    // Names such as .PKGINFO describe the package, and are not installed.
    if (/^(#|\.$|\.\/\.[A-Z]+$)/.test(first)) continue;
    if (first === '/set') defaults = new Map([...defaults, ...pairs]);
    else if (first === '/unset') for (const word of words) defaults.delete(word);
    else if (first.startsWith('./')) {
      const file = unescape(first.slice(1));
      const entry = entryOf(file, new Map([...defaults, ...pairs]));
      manifest.entries.push({ ...entry, isConfig: configs.has(file) });
    } else manifest.problems.push(`line ${index + 1} of ${source} is not understood`);
  }
  return manifest;
}

function readMtree(file: string, configs?: Set<string>): Manifest {
  const bytes = fs.readFileSync(file);
  const isPacked = bytes[0] === 0x1f && bytes[1] === 0x8b;
  const plain = isPacked ? gunzipSync(bytes, { maxOutputLength: MAX_MTREE_BYTES }) : bytes;
  return parseMtree(plain.toString('latin1'), file, configs);
}

/** The lines under `%TITLE%` in a file such as `desc`. */
function readSection(file: string, title: string): string[] | undefined {
  const lines = readLines(file);
  const start = lines?.indexOf(`%${title}%`) ?? -1;
  if (!lines || start < 0) return undefined;
  return lines.slice(start + 1, [...lines, ''].indexOf('', start));
}

/** The package of an mtree file, with what the files beside it add. */
export function readPacmanPackage(mtree: string): PackageFiles {
  const isInDatabase = path.basename(mtree) === 'mtree';
  const folder = path.dirname(path.resolve(mtree));
  const section = (file: string, title: string) =>
    isInDatabase ? readSection(path.join(folder, file), title) : undefined;
  function manifest() {
    const backups = section('files', 'BACKUP')?.map((line) => `/${line.replace(/\t.*/, '')}`);
    return readMtree(mtree, new Set(backups));
  }
  const paths = () =>
    section('files', 'FILES')?.map((file) => `/${file.replace(/\/$/, '')}`) ??
    (fs.existsSync(mtree) ? manifest().entries.map((entry) => entry.path) : []);
  const name = section('desc', 'NAME')?.[0] ?? path.basename(isInDatabase ? folder : mtree);
  return { name, paths, manifest };
}

export function isPacmanPackage(folder: string): boolean {
  return ['mtree', 'desc', 'files'].some((file) => fs.existsSync(path.join(folder, file)));
}

/** The packages of a folder such as `/var/lib/pacman/local`. */
export function readPacman(database: string): PackageFiles[] {
  return fs
    .readdirSync(database)
    .sort()
    .map((name) => path.join(database, name))
    .filter(isPacmanPackage)
    .map((folder) => readPacmanPackage(path.join(folder, 'mtree')));
}
