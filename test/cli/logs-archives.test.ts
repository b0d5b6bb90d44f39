import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import zlib from 'node:zlib';
import fc from 'fast-check';
import { pack } from 'tar-stream';
import { describe, expect, test } from 'vitest';
import { LogSet } from '../../app/logs/sink/follow/log-set';
import { SourceSet } from '../../app/logs/source/source-set';
import { sysdeck } from '../support/cli';
import { lacks, localPaths, scratch } from '../support/files';
import { watching } from '../support/log-sources';
import { jsonLines, line, openLogs } from '../support/logs';
import { messagesIn } from '../support/rotations';

const PICTURE = Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1');
const BUNDLE = {
  'b/var/log/app.log': line(1, 'm1') + line(4, 'm4'),
  'b/var/log/app.log.1.gz': zlib.gzipSync(line(0, 'm0')),
  'b/größe db.log': line(2, 'm2'),
  'b/export.csv': `time,text\n${line(3, 'm3').replace(' ', ',')}`,
  'b/shot.png': PICTURE,
  'b/empty.log': '',
};

async function tarOf(members) {
  const archive = pack();
  for (const [name, content, header = {}] of members) archive.entry({ name, ...header }, content);
  archive.finalize();
  const chunks = [];
  for await (const chunk of archive) chunks.push(chunk);
  return Buffer.concat(chunks);
}

function made(command, files = BUNDLE) {
  const folder = scratch(files);
  execFileSync('sh', ['-c', command], { cwd: folder.dir });
  return { ...folder, logs: (...args) => sysdeck(['logs', ...args], { cwd: folder.dir }) };
}

describe.skipIf(['zip', 'tar', 'xz', 'zstd', 'bzip2'].some(lacks))(
  'made by the real programs',
  () => {
    test.each([
      'zip -qr - b >bundle',
      'zip -qr -fz -0 x.zip b && mv x.zip bundle',
      'tar cf bundle b',
      'tar czf bundle --format=pax ./b',
      'tar cJf bundle b',
      'tar cjf bundle b',
      'tar --zstd -cf bundle b',
    ])('each log inside is a source, named by its path there: %s', async (command) => {
      const { status, stdout, stderr } = await made(command).logs('--json', 'bundle');
      expect(jsonLines(stdout).map(({ source }) => source)).toEqual(
        [
          'var/log/app.log.1.gz',
          'var/log/app.log',
          'größe db.log',
          'export.csv',
          'var/log/app.log',
        ].map((name) => `bundle/b/${name}`),
      );
      expect([status, stderr]).toEqual([
        0,
        expect.stringMatching(/^[^\n]*as not text: b\/shot.png\n$/),
      ]);
    });

    test('archives nest three deep, and no deeper', async () => {
      const { logs } = made(
        'tar czf 1.tgz b && zip -q 2.zip 1.tgz && tar cf 3.tar 2.zip && zip -q 4.zip 3.tar',
      );
      const [, db] = jsonLines((await logs('--stats', '--json', '3.tar')).stdout);
      expect(db).toMatchObject({
        source: '3.tar/2.zip/1.tgz/b/größe db.log',
        steps: ['tar', 'zip', 'tar'],
      });
      expect(await logs('4.zip')).toMatchObject({
        status: 1,
        stdout: '',
        stderr: 'sysdeck: 4.zip: it nests more than 3 archives in each other\n',
      });
    });

    test('what cannot be read is named', async () => {
      const { logs, at } = made(
        'zip -q -P word locked.zip b/export.csv && zip -q doc.docx mimetype && zip -q shots.zip b/shot.png && zip -q0 bad.zip b/var/log/app.log && head -c 100 bad.zip >cut.zip',
        { ...BUNDLE, mimetype: 'x' },
      );
      fs.writeFileSync(
        at('bad.zip'),
        fs.readFileSync(at('bad.zip'), 'latin1').replace('m4', 'm5'),
        'latin1',
      );
      const { status, stderr } = await logs(
        'locked.zip',
        'doc.docx',
        'shots.zip',
        'bad.zip',
        'cut.zip',
      );
      expect([status, stderr.trim().split('\n').sort()]).toEqual([
        1,
        [
          'sysdeck: bad.zip/b/var/log/app.log: it is damaged: its checksum is wrong',
          expect.stringContaining('sysdeck: cut.zip: truncated or damaged zip archive'),
          'sysdeck: doc.docx: not a text file',
          'sysdeck: locked.zip/b/export.csv: it is encrypted; unpack it first',
          'sysdeck: shots.zip: the archive holds no text file',
        ],
      ]);
      const piped = await sysdeck(['logs'], { input: fs.readFileSync(at('bad.zip')) });
      expect(piped.stderr).toContain('a zip archive is read only as a local file');
    });

    test('the window reads them, and says how', async () => {
      const { messages, api } = await openLogs([made('zip -qr bundle.zip b').at('bundle.zip')]);
      expect(await messages()).toEqual(['m0', 'm1', 'm2', 'm3', 'm4']);
      const { sources } = await api.state();
      expect(sources.map(({ steps }) => steps.join())).toEqual(['zip', 'zip', 'zip', 'zip,gzip']);
    });

    test('damaged anywhere, one gives sources or an error, and ends', async () => {
      const { at } = made('zip -qr a.zip b && tar czf a.tgz b && tar cf a.tar b');
      const kinds = fc.constantFrom(
        ...['a.zip', 'a.tgz', 'a.tar'].map((name) => fs.readFileSync(at(name))),
      );
      const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
      await fc.assert(
        fc.asyncProperty(kinds, changes, fc.nat(), async (whole, changed, cut) => {
          const bytes = Buffer.from(
            changed.length > 0 ? whole : whole.subarray(0, cut % whole.length),
          );
          for (const [place, byte] of changed) bytes[place % bytes.length] = byte;
          fs.writeFileSync(at('damaged'), bytes);
          const set = new SourceSet();
          await set.setAddresses([{ address: at('damaged') }]);
          await set.update();
          expect(set.all.length).toBeGreaterThan(0);
          for (const { status } of set.all)
            expect(status.state === 'failed').toBe(Boolean(status.reason));
          await set.close();
        }),
        { numRuns: 150 },
      );
    });
  },
);

test('nothing is written at a path that the archive chooses, and no link is followed', async () => {
  const { dir, at } = scratch({ secret: line(9, 'm9') });
  const members = [
    ['../out', line(1, 'm1')],
    [at('abs'), line(2, 'm2')],
    ['link', '', { type: 'symlink', linkname: at('secret') }],
    ['../out', line(3, 'm3')],
  ];
  fs.mkdirSync(at('in'));
  fs.writeFileSync(at('in/a.tar'), await tarOf(members));
  const { stdout } = await sysdeck(['logs', 'a.tar'], { cwd: at('in') });
  expect(messagesIn(stdout)).toBe('m1 m2 m3');
  expect(fs.readdirSync(dir, { recursive: true }).sort()).toEqual([
    'in',
    localPaths('in/a.tar'),
    'secret',
  ]);
});

test('a bomb, or too many files, is refused by what the archive declares', async () => {
  const header = (await tarOf([['zeros', 'x']])).subarray(0, 512);
  header.write((2 ** 32).toString(8).padStart(11, '0'), 124);
  header.fill(' ', 148, 156).write(
    `${header
      .reduce((sum, byte) => sum + byte)
      .toString(8)
      .padStart(6, '0')}\0`,
    148,
  );
  const many = await tarOf(Array.from({ length: 1001 }, (_, n) => [`${n}.log`, '']));
  const { dir } = scratch({
    bomb: zlib.gzipSync(Buffer.concat([header, Buffer.alloc(2 ** 20)])),
    many,
  });
  expect(await sysdeck(['logs', 'bomb', 'many'], { cwd: dir })).toMatchObject({
    status: 1,
    stderr:
      'sysdeck: bomb: it unpacks to more than the limit of 250 times its size, like a bomb\nsysdeck: many: it holds more than the limit of 1000 files\n',
  });
});

test('one that turns up in a followed folder is read once it is whole, also by a rule', async () => {
  const [old, fresh] = await Promise.all(
    [1, 2].map((n) =>
      tarOf([
        ['a.log', line(n, `m${n}`)],
        ['b.log', line(n + 2, `m${n + 2}`)],
      ]),
    ),
  );
  const { dir, at } = scratch({ 'old.tar': old });
  const rule = new LogSet({ patterns: [dir], terms: [] });
  const alerts = (await rule.start()).matches;
  const following = watching(['logs', '-F', dir]);
  await following.sees('m1 m3');
  fs.writeFileSync(at('new.tar'), fresh.subarray(0, 1300));
  alerts.push(...(await rule.next()).matches);
  fs.appendFileSync(at('new.tar'), fresh.subarray(1300));
  await following.sees('m1 m3 m2 m4');
  while (alerts.length < 2) alerts.push(...(await rule.next()).matches);
  await rule.close();
  expect(messagesIn(alerts.map(({ text }) => `${text}\n`).join(''))).toBe('m2 m4');
});
