import fs from 'node:fs';
import path from 'node:path';
import { Failure } from '../../../../platform/errors';
import { readLines, type Entry, type Manifest, type PackageFiles } from './manifest';

/** By the path that is diverted: where it goes, for every package but the one that asked. */
type Diversions = Map<string, { to: string; by: string }>;

function readDiversions(database: string): Diversions {
  const lines = readLines(path.join(database, 'diversions')) ?? [];
  const diversions: Diversions = new Map();
  for (let at = 0; at + 2 < lines.length; at += 3) {
    const [from = '', to = '', by = ''] = lines.slice(at, at + 3);
    diversions.set(from, { to, by });
  }
  return diversions;
}

/** The MD5 of each path in a `.md5sums` file. */
function readSums(file: string) {
  const sums = new Map<string, string>();
  const problems: string[] = [];
  for (const [index, line] of (readLines(file) ?? []).entries()) {
    const [, hex, name] = /^([\da-f]{32}) [ *](?:\.?\/)?(.+?)\r?$/i.exec(line) ?? [];
    if (hex && name) sums.set(`/${name}`, hex);
    else if (line.trim()) problems.push(`line ${index + 1} of ${file} is no checksum and path`);
  }
  return { sums, problems };
}

/** A file that was never installed has a word in place of its checksum. */
function conffilesIn(paragraph: string): Map<string, string | undefined> {
  const field = /^Conffiles:\n((?: .*\n?)*)/m.exec(paragraph)?.[1] ?? '';
  const lines = field.matchAll(/^ (.+) (?:([\da-f]{32})|newconffile)(?: [a-z-]+)*$/gm);
  return new Map([...lines].map(([, file = '', hex]) => [file, hex]));
}

const md5 = (hex: string | undefined): Entry['digest'] =>
  hex ? { algorithm: 'md5', hex } : undefined;

const fieldOf = (paragraph: string, name: string) =>
  new RegExp(`^${name}: *(.*)`, 'm').exec(paragraph)?.[1] ?? '';

function packageOf(database: string, paragraph: string, diversions: Diversions) {
  const [name, architecture] = [fieldOf(paragraph, 'Package'), fieldOf(paragraph, 'Architecture')];
  const info = (id: string) => path.join(database, 'info', id);
  const qualified = info(`${name}:${architecture}`);
  const stem = fs.existsSync(`${qualified}.list`) ? qualified : info(name);
  const isRemoved = fieldOf(paragraph, 'Status').endsWith(' config-files');

  // The list decides, and not the checksums: a file that another package took over leaves only it.
  const listed = () => readLines(`${stem}.list`)?.filter((file) => file !== '' && file !== '/.');
  function placeOf(file: string): string {
    const diversion = diversions.get(file);
    return diversion && diversion.by !== name ? diversion.to : file;
  }

  function manifest(): Manifest {
    if (isRemoved) return { entries: [], problems: [] };
    const files = listed();
    if (!files) throw new Failure(`${stem}.list is missing`);
    const { sums, problems } = readSums(`${stem}.md5sums`);
    const conffiles = conffilesIn(paragraph);
    const entries = files.map((file) => ({
      path: placeOf(file),
      digest: md5(conffiles.get(file) ?? sums.get(file)),
      isConfig: conffiles.has(file),
    }));
    return { entries, problems };
  }

  return { name, architecture, stem, manifest, paths: () => listed()?.map(placeOf) ?? [] };
}

/** The packages of a folder such as `/var/lib/dpkg`. `stem` starts the names of each one's lists. */
export function readDpkg(database: string): (PackageFiles & { stem: string })[] {
  const diversions = readDiversions(database);
  const packages = fs
    .readFileSync(path.join(database, 'status'), 'utf8')
    .split(/\n{2,}/)
    .filter((paragraph) => /^Status: \S+ \S+ (?!not-installed)/m.test(paragraph))
    .map((paragraph) => packageOf(database, paragraph, diversions));
  const own = packages.find(({ name }) => name === 'dpkg')?.architecture;
  return packages.map((one) => {
    const isForeign = own !== undefined && ![own, 'all'].includes(one.architecture);
    return isForeign ? { ...one, name: `${one.name}:${one.architecture}` } : one;
  });
}

/** A `.md5sums` file that is outside any database. */
export function readMd5sums(file: string): PackageFiles {
  const { sums, problems } = readSums(file);
  const entries = [...sums].map(([name, hex]) => ({
    path: name,
    digest: md5(hex),
    isConfig: false,
  }));
  const name = path.basename(file, '.md5sums');
  return { name, paths: () => [...sums.keys()], manifest: () => ({ entries, problems }) };
}
