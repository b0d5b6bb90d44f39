// Packs the build in dist/ as a deb, and prints its path. `--offline` makes a test build on the
// test runtime; `--out FOLDER` replaces release/.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { layOut } from './deb/tree.js';
import { unpackedApp } from './deb/unpacked-app.js';

const root = path.dirname(import.meta.dirname);
const { version } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));

function describeRelease(testBuild) {
  const { DEBFULLNAME, DEBEMAIL } = process.env;
  const [name, address] = [
    DEBFULLNAME || 'The Sysdeck contributors',
    DEBEMAIL || 'sysdeck@example.org',
  ];
  return {
    testBuild,
    // A tilde sorts first, so apt replaces a test build or a pre-release with the release.
    version: version.replaceAll('-', '~') + (testBuild ? '~test' : ''),
    architecture: execFileSync('dpkg', ['--print-architecture']).toString().trim(),
    maintainer: `${name} <${address}>`,
    date: new Date(),
  };
}

function packageDeb({ offline = false, out = path.join(root, 'release') }) {
  const release = describeRelease(offline);
  const deb = path.resolve(out, `sysdeck_${release.version}_${release.architecture}.deb`);
  fs.mkdirSync(out, { recursive: true });
  const work = fs.mkdtempSync(path.resolve(out, 'deb-'));
  try {
    const tree = path.join(work, 'tree');
    layOut(tree, unpackedApp(work, offline), release);
    // xz takes minutes, which a test build is not worth.
    const compression = offline ? ['-Zgzip', '-z1'] : ['-Zxz'];
    execFileSync('dpkg-deb', ['--root-owner-group', ...compression, '--build', tree, deb]);
  } finally {
    fs.rmSync(work, { recursive: true, force: true });
  }
  return deb;
}

process.umask(0o022);
try {
  const options = { offline: { type: 'boolean' }, out: { type: 'string' } };
  console.log(packageDeb(parseArgs({ options }).values));
} catch (error) {
  const lacksDpkg = error.code === 'ENOENT' && error.path?.startsWith('dpkg');
  console.error(`No deb was made: ${lacksDpkg ? 'install dpkg first' : error.message}`);
  process.exitCode = 1;
}
