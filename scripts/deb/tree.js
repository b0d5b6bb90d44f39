// Lays out the files of the deb, as dpkg-deb takes them.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { manualPage } from './manual-page.js';

const root = path.join(import.meta.dirname, '../..');

const APP = 'opt/Sysdeck';
const COMMAND = `${APP}/resources/bin/sysdeck`;
const DOCS = 'usr/share/doc/sysdeck';
const ICONS = 'usr/share/icons/hicolor';
const LINKS = {
  'usr/bin/sysdeck': `/${COMMAND}`,
  [`${DOCS}/manual`]: `/${APP}/resources/docs`,
};
const TEST_BUILD = ` .
 TEST BUILD: it runs on an old Electron with known security faults. Do not
 distribute it.
`;
const OTHER_LICENCES = `
The licences of what Sysdeck includes are in /${APP}: LICENSE.electron.txt,
LICENSES.chromium.html, and under resources/app.asar.unpacked, dist/NOTICES.txt,
dist/renderer/NOTICES.txt and each package of node_modules.
`;

const source = (file) => fs.readFileSync(path.join(root, file));
const template = (name) => source(`packaging/deb/${name}`).toString();
const gzip = (text) => gzipSync(text, { level: 9 });
const sysdeck = (...args) =>
  execFileSync(process.execPath, [path.join(root, 'dist/sysdeck.cjs'), ...args]).toString();

function changelog({ version, maintainer, date }) {
  const signature = ` -- ${maintainer}  ${date.toUTCString().replace('GMT', '+0000')}`;
  return `sysdeck (${version}) unstable; urgency=medium\n\n  * Sysdeck ${version}.\n\n${signature}\n`;
}

/** What joins the app to the system, by path. */
function systemFiles(release) {
  const entry = JSON.parse(source('package.json')).desktopName;
  const manual = manualPage(template('sysdeck.1'), { ...release, help: sysdeck('--help') });
  return {
    [`usr/share/applications/${entry}`]: template(entry),
    [`${ICONS}/512x512/apps/sysdeck-app.png`]: source('renderer/public/icon.png'),
    [`${ICONS}/scalable/apps/sysdeck-app.svg`]: source('renderer/public/icon.svg'),
    'usr/share/mime/packages/sysdeck.xml': template('mime.xml'),
    'usr/share/bash-completion/completions/sysdeck': sysdeck('completions', 'bash'),
    'usr/share/zsh/vendor-completions/_sysdeck': sysdeck('completions', 'zsh'),
    'usr/share/fish/vendor_completions.d/sysdeck.fish': sysdeck('completions', 'fish'),
    'usr/share/man/man1/sysdeck.1.gz': gzip(manual),
    'usr/share/sysdeck/apparmor-profile': template('apparmor-profile'),
    'usr/share/lintian/overrides/sysdeck': template('lintian-overrides'),
    [`${DOCS}/copyright`]: source('LICENSE') + OTHER_LICENCES,
    [`${DOCS}/changelog.gz`]: gzip(changelog(release)),
  };
}

function control({ version, architecture, maintainer, testBuild }, bytes) {
  const fields = [
    `Version: ${version}`,
    `Architecture: ${architecture}`,
    `Maintainer: ${maintainer}`,
    `Installed-Size: ${Math.ceil(bytes / 1024)}`,
  ];
  const fixed = template('control').replace('\n', () => `\n${fields.join('\n')}\n`);
  return testBuild ? fixed + TEST_BUILD : fixed;
}

/** npm marks data and scripts for other interpreters as executable, so its modes are not kept. */
function modeOf(name, content) {
  if (name === `${APP}/chrome-sandbox`) return 0o4755;
  const isBinary = content.toString('latin1', 0, 4) === '\x7fELF';
  const isLibrary = /\.(so(\.\d+)*|node)$/.test(name);
  return name === COMMAND || (isBinary && !isLibrary) ? 0o755 : 0o644;
}

/** Moves the folder `app` into the new folder `tree`, and adds all else. */
export function layOut(tree, app, release) {
  const at = (name) => path.join(tree, name);
  function newPath(name) {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    return at(name);
  }
  fs.renameSync(app, newPath(APP));
  for (const [name, content] of Object.entries(systemFiles(release)))
    fs.writeFileSync(newPath(name), content);

  let bytes = 0;
  let sums = '';
  for (const name of ['', ...fs.readdirSync(tree, { recursive: true }).sort()]) {
    const content = fs.statSync(at(name)).isFile() && fs.readFileSync(at(name));
    fs.chmodSync(at(name), content ? modeOf(name, content) : 0o755);
    if (!content) continue;
    bytes += content.length;
    sums += `${createHash('md5').update(content).digest('hex')}  ${name}\n`;
  }
  for (const [name, target] of Object.entries(LINKS)) fs.symlinkSync(target, newPath(name));

  fs.writeFileSync(newPath('DEBIAN/control'), control(release, bytes));
  fs.writeFileSync(at('DEBIAN/md5sums'), sums);
  for (const script of ['postinst', 'prerm'])
    fs.writeFileSync(at(`DEBIAN/${script}`), template(script), { mode: 0o755 });
}
