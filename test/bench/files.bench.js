// The file tools beside their references, as whole commands on a warm cache; medians of 7 runs in turn.
//   hashname: 8 files of 128 MiB, and 20,000 files of 0.1 to 8 KiB, beside a Python hashlib loop
//     that gives the same names. Both are timed hashing only, and renaming too. Memory is flat if
//     the peak on 1 GiB is about that on 256 MiB.
//   rename: 20,000 files get a counter and a regex's group, beside a Python loop with no clash check
//     and no journal; previewing only, and renaming too.
//   dupes: 20,000 small and 48 large files (0.8 GiB), a third of them copies, beside `jdupes -r`.
//   du: 200,000 files in 2,040 folders, beside GNU `du -s`.
//   kills: 200 times, hashname (or its undo) gets SIGKILL around a random one of its writes.
// FILES_BENCH=du,kills runs only those parts.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { killRounds } from '../app/tools/files/kills.js';
import { dataFolder, report, SYSDECK, timeCommand, timeInTurns } from './measure.js';

const MIB = 2 ** 20;

const PYTHON_LOOP = `
import base64, hashlib, os, sys
crockford = bytes.maketrans(b'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567', b'0123456789abcdefghjkmnpqrstvwxyz')
folder, rename = sys.argv[1], sys.argv[2] == 'rename'
for name in sorted(os.listdir(folder)):
    digest = hashlib.blake2b(digest_size=8, person=b'hashname.1')
    with open(os.path.join(folder, name), 'rb') as file:
        while chunk := file.read(2**20):
            digest.update(chunk)
    text = base64.b32encode(digest.digest()).translate(crockford).decode().rstrip('=')
    stem, ext = os.path.splitext(name)
    new = f'{stem}.{text}{ext}'
    print(name, '->', new)
    if rename:
        os.rename(os.path.join(folder, name), os.path.join(folder, new))
`;

function generated(name, fill) {
  const folder = dataFolder(`files/${name}`);
  const write = (file, content) => {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), content);
  };
  if (!fs.existsSync(`${folder}.done`)) fill(write);
  fs.writeFileSync(`${folder}.done`, '');
  return folder;
}

const times = (count, action) => Array.from({ length: count }, (_, index) => action(index));
const smallContent = (index) => randomBytes(100 + ((index * 7919) % 8000));

function stripHashes(folder) {
  for (const name of fs.readdirSync(folder)) {
    const plain = name.replace(/\.\w{13}\./, '.');
    if (plain !== name) fs.renameSync(path.join(folder, name), path.join(folder, plain));
  }
  execFileSync('sync', ['-f', folder]);
}

/** A version manager's shim would add its own start-up to Python's time. */
const pythonItself = () =>
  String(execFileSync('python3', ['-c', 'import sys; print(sys.executable, end="")']));

function compareHashname(label, folder, atLeast) {
  const before = () => stripHashes(folder);
  for (const mode of ['hash', 'rename']) {
    const flags = mode === 'hash' ? '-Rp' : '-R';
    const [theirs, ours] = timeInTurns(
      [
        [pythonItself(), '-c', PYTHON_LOOP, folder, mode],
        [...SYSDECK, 'hashname', flags, folder],
      ],
      { before },
    );
    if (ours.stdout !== theirs.stdout) throw new Error('hashname and Python gave different names');
    report(`${label}, ${mode}: Python`, theirs.seconds, 's');
    report(`${label}, ${mode}: hashname (${Math.round(ours.mb)} MB)`, ours.seconds, 's');
    report(`${label}, ${mode}: speed beside Python`, theirs.seconds / ours.seconds, 'x', {
      atLeast,
    });
  }
  before();
}

function hashname() {
  const large = generated('large', (write) =>
    times(8, (n) => write(`${n}.bin`, randomBytes(128 * MIB))),
  );
  const small = generated('small', (write) =>
    times(20_000, (n) => write(`${n}.dat`, smallContent(n))),
  );
  compareHashname('1 GiB in 8 files', large, 1.5);
  compareHashname('20,000 small files', small, 1);
  const peak = (...paths) => timeCommand([...SYSDECK, 'hashname', '-Rp', ...paths], { runs: 1 }).mb;
  const two = ['0.bin', '1.bin'].map((name) => path.join(large, name));
  report('peak memory on 1 GiB over that on 256 MiB', peak(large) / peak(...two), 'x', {
    atMost: 1.2,
  });
}

const PYTHON_RENAME = String.raw`
import os, re, sys
folder, rename = sys.argv[1], sys.argv[2] == 'rename'
number = lambda name: int(re.search(r'\d+', name)[0])
for count, name in enumerate(sorted(os.listdir(folder), key=number), 1):
    new = re.sub(r'IMG_(\d+)', rf'trip-{count:05}-\1', name)
    print(name, '->', new)
    if rename:
        os.rename(os.path.join(folder, name), os.path.join(folder, new))
`;

function rename() {
  const folder = generated('series', (write) => times(20_000, (n) => write(`IMG_${n}.jpg`, '')));
  function before() {
    for (const name of fs.readdirSync(folder).filter((one) => one.startsWith('trip'))) {
      fs.renameSync(path.join(folder, name), path.join(folder, name.replace(/trip-\d+-/, 'IMG_')));
    }
  }
  for (const mode of ['preview', 'rename']) {
    const flag = mode === 'rename' ? '-x' : '-p';
    const [theirs, ours] = timeInTurns(
      [
        [pythonItself(), '-c', PYTHON_RENAME, folder, mode],
        [...SYSDECK, 'rename', flag, String.raw`IMG_(\d+)`, 'trip-{n:5}-$1', folder],
      ],
      { before },
    );
    if (ours.stdout !== theirs.stdout) throw new Error('rename and Python gave different names');
    report(`20,000 files, ${mode}: Python`, theirs.seconds, 's');
    report(`20,000 files, ${mode}: rename (${Math.round(ours.mb)} MB)`, ours.seconds, 's');
  }
}

function dupes() {
  const folder = generated('dupes', (write) => {
    const withCopies = (kind, count, make) => {
      let content;
      times(count, (n) =>
        write(`${n % 200}/${kind}${n}`, n % 3 === 2 ? content : (content = make(n))),
      );
    };
    withCopies('small', 20_000, smallContent);
    withCopies('large', 48, () => randomBytes(16 * MIB));
  });
  const [theirs, ours] = timeInTurns([
    ['jdupes', '-rq', folder],
    [...SYSDECK, 'dupes', folder],
  ]);
  const sets = (text) => text.trim().split('\n\n').length;
  if (sets(ours.stdout) !== sets(theirs.stdout)) throw new Error('dupes and jdupes disagree');
  report('jdupes', theirs.seconds, 's');
  report(`dupes (${Math.round(ours.mb)} MB)`, ours.seconds, 's');
  report('time beside jdupes', ours.seconds / theirs.seconds, 'x', { atMost: 1.5 });
}

function du() {
  const folder = generated('tree', (write) =>
    times(200_000, (n) => write(`${n % 40}/${n % 2000}/file-${n}.txt`, n % 10 ? '' : 'content')),
  );
  const [theirs, ours] = timeInTurns([
    ['du', '-s', '-B1', folder],
    [...SYSDECK, 'du', '-s', '--exact', folder],
  ]);
  if (ours.stdout !== theirs.stdout) throw new Error('the two totals differ');
  report('GNU du', theirs.seconds, 's');
  report(`du (${Math.round(ours.mb)} MB)`, ours.seconds, 's');
  report('time beside GNU du', ours.seconds / theirs.seconds, 'x', { atMost: 2 });
}

async function kills() {
  const result = await killRounds({ kills: 200, seed: 1 });
  report('kills during a batch or an undo', result.kills, '', { atLeast: 200 });
  report('  of them, in a move across devices', result.acrossDevices, '');
  report('  of them, in an undo', result.inUndo, '');
  report('rounds that lost content', result.lost, '', { atMost: 0 });
  report('rounds that undo did not restore exactly', result.notRestored, '', { atMost: 0 });
}

export async function run() {
  const parts = { hashname, rename, dupes, du, kills };
  for (const name of process.env.FILES_BENCH?.split(',') ?? Object.keys(parts)) await parts[name]();
}
