// Gathers the licences of the packages that a bundle took code, fonts or data from.
import { readdir, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';

const PACKAGE_FOLDER = /^\0?(.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+)/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;
const RULE = `\n\n${'-'.repeat(80)}\n\n`;

/** What a package carries that its name does not tell. */
const REMARKS = {
  '@scure/bip39': 'Sysdeck uses its copy of the English word list of BIP 39.',
  'xz-decompress': 'Its WebAssembly is built from XZ Embedded.',
  'zxing-wasm': 'Its WebAssembly is built from ZXing-C++ (Apache-2.0) and stb_image.',
  zstddec: 'Its WebAssembly is built from Zstandard.',
};

async function noticeFor(folder) {
  const read = (file) => readFile(path.join(folder, file), 'utf8');
  const { name, version, license, author } = JSON.parse(await read('package.json'));
  const files = (await readdir(folder)).filter((file) => LICENCE_FILE.test(file));
  if (files.length === 0 && !license) throw new Error(`${name} is bundled, but has no licence`);
  const texts = await Promise.all(files.map(read));
  const credit = files.length === 0 && author && `By ${author.name ?? author}.`;
  return [`${name} ${version} (${license ?? 'see below'})`, REMARKS[name], credit, ...texts]
    .filter(Boolean)
    .map((text) => text.trim())
    .join('\n\n');
}

/** Writes NOTICES.txt into `folder`, for the output of Rolldown or Vite built from `root`. */
export async function writeNotices(folder, root, output) {
  const sources = output.flatMap(
    (file) => file.moduleIds ?? file.originalFileNames.map((name) => path.resolve(root, name)),
  );
  const packages = new Set(sources.flatMap((source) => PACKAGE_FOLDER.exec(source)?.[1] ?? []));
  const notices = new Set(await Promise.all([...packages].map(noticeFor)));
  const title = 'The files in this folder include parts of these packages.';
  await writeFile(
    path.join(folder, 'NOTICES.txt'),
    `${[title, ...[...notices].sort()].join(RULE)}\n`,
  );
}
