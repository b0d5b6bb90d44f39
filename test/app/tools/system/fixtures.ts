import { once } from 'node:events';
import { scratch } from '../../../support/files';
import { fakePrograms, startChild } from '../wait/fixtures';

const printing = (text) => `printf '%s' '${text}'`;

/** A PATH on which all four package managers answer in their own formats. */
export function fakePackageManagers(overrides = {}) {
  return fakePrograms({
    'dpkg-query': printing(
      'installed\tlibssl-dev:amd64\t3.0.11-1\t12\tSSL toolkit - development files\n' +
        'installed\tcurl\t7.88.1\t500\ttransfer tool (SSL flavour) for developers\n' +
        'config-files\tlibssl1.1\t1.1.1\t4\tremoved SSL development library\n',
    ),
    rpm: printing(
      'gpg-pubkey\t1-2\t0\ta key\nopenssl-devel\t1:3.1.1-4.fc39\t2048\tFiles for OpenSSL\n',
    ),
    snap: printing(
      'Name     Version  Rev   Tracking       Publisher  Notes\n' +
        'firefox  128.0-2  4539  latest/stable  mozilla**  -\n',
    ),
    pacman: printing(
      'Name            : zstd\nVersion         : 1.5.6-1\nDescription     : Zstandard: fast\n' +
        'Optional Deps   : lz4\n                  xz\nInstalled Size  : 1.50 MiB\n\n',
    ),
    ...overrides,
  });
}

const UNITS = `UNIT               LOAD      ACTIVE     SUB     JOB   DESCRIPTION
dev-vda.device     loaded    active     plugged       /dev/vda
-.mount            loaded    active     mounted       Root Mount
apt-daily.service  loaded    inactive   dead          Daily apt download
cron.service       loaded    active     running       start jobs on time
db@15-main.service loaded    activating start   start Cluster 15-main
gone.service       not-found inactive   dead          gone.service
nginx.service      loaded    failed     failed        A web server

LOAD   = Reflects whether the unit definition was properly loaded.
7 loaded units listed.
`;

/** A folder for PATH, with a systemctl that lists a few units. */
export function fakeSystemctl() {
  const failed = `${printing(UNITS)} | grep -e ^UNIT -e ' failed '`;
  return fakePrograms({
    systemctl: `case "$*" in *--failed*) ${failed};; *) ${printing(UNITS)};; esac`,
  });
}

const SERVER = `
  const fs = require('fs');
  fs.writeSync(fs.openSync('app.log', 'w'), '2026-03-05T14:00:00Z INFO serving orders\\n');
  fs.openSync('gone.log', 'w');
  fs.unlinkSync('gone.log');
  fs.openSync('my data.db', 'r');
  const child = require('child_process').spawn('cat', { cwd: '/' });
  const server = require('net').createServer().listen(0, '127.0.0.1', () => {
    console.log(JSON.stringify({ port: server.address().port, child: child.pid }));
  });`;

/** A process with a port, a child, a log, a deleted file, another file and a secret. */
export async function startServer() {
  const folder = scratch({ 'server.cjs': SERVER, 'my data.db': 'data' });
  const env = { PATH: process.env.PATH, TOKEN: 'a=b c' };
  const server = startChild(process.execPath, ['server.cjs', 'two words', '', '<b>'], {
    cwd: folder.dir,
    env,
  });
  const [line] = await once(server.stdout, 'data');
  return { ...folder, ...JSON.parse(line), pid: server.pid, server };
}

/** A dump in systemd's form, of active units with these further properties. */
export function dumpOf(units, arrow = '→') {
  const blocks = Object.entries(units).map(([name, own]) => {
    const properties = {
      Description: `About ${name}`,
      'Unit Load State': 'loaded',
      'Unit Active State': 'active',
      ...own,
    };
    const lines = Object.entries(properties).map(([key, value]) => `\t${key}: ${value}\n`);
    return `${arrow} Unit ${name}:\n${lines.join('')}`;
  });
  return `Manager: systemd 252\nTimestamp userspace: n/a\n${blocks.join('')}`;
}
