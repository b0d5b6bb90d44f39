import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { startSysdeck } from '../support/cli';
import { dotfiles } from '../support/dotfiles';
import { lacks, onPath } from '../support/files';

const OWNER = `${process.getuid()}:${process.getgid()}`;

function everyFault() {
  const place = dotfiles({
    'repo/.scim_links': `\uFEFF# mine\r
missing -> ~/new/folder/missing\r
astray +> ~/astray\r
\r
edited -> ~/edited\r
linked > ~/linked\r
my copy > ~/my copy\r
`,
    'repo/.scim_links_exclude': '^README\n',
    'repo/.git/config': '',
    'repo/README.md': '',
    ...Object.fromEntries(
      ['missing', 'astray', 'edited', 'linked', 'my copy'].map((name) => [`repo/${name}`, 'old\n']),
    ),
    edited: 'live\n',
    elsewhere: 'far\n',
    'my copy': 'live\n',
  });
  for (const name of ['astray', 'linked']) fs.symlinkSync('elsewhere', place.at(name));
  return place;
}

test('reports without changing, mends every kind of fault, and undoes it all', async () => {
  const { scim, state, read, at } = everyFault();
  const before = state();
  const report = await scim('-l');
  expect([report.status, report.stderr]).toEqual([1, 'sysdeck: 5 faults\n']);
  expect(report.stdout).toContain(
    `--- my copy\n+++ ${at('my copy')}\n@@ -1,1 +1,1 @@\n-old\n+live\n`,
  );
  expect(await scim('-c')).toMatchObject({ status: 39, stdout: '', stderr: '' });
  expect((await scim('-lsb')).stdout.match(/^\w+/gm)).toEqual(['missing', 'astray']);
  expect((await scim('-ls', '-p', '*ed', '-n1')).stdout.match(/^\w+/gm)).toEqual(['edited']);
  expect(state()).toEqual(before);

  expect((await scim('-f')).status).toBe(0);
  expect(state()).toMatchObject({
    'new/folder/missing': `-> ${at('repo/missing')}`,
    astray: '-> repo/astray',
    edited: `-> ${at('repo/edited')}`,
    linked: expect.stringMatching(/^100.* far\n$/),
    elsewhere: before.elsewhere,
  });
  const contents = ['edited', 'linked', 'my copy'].map((name) => read(`repo/${name}`));
  expect(contents).toEqual(['live\n', 'far\n', 'live\n']);
  expect((await scim('--undo')).status).toBe(0);
  expect(state()).toEqual(before);
});

test('-r sends content outwards, and undo gives the live files back', async () => {
  const { scim, state, read } = everyFault();
  const before = state();
  expect((await scim('-frl')).status).toBe(0);
  expect(['edited', 'linked', 'my copy', 'elsewhere'].map(read)).toEqual([
    ...['old\n', 'old\n', 'old\n'],
    'far\n',
  ]);
  await scim('--undo');
  expect(state()).toEqual(before);
});

test('what needs a person is reported and left alone', async () => {
  const { scim, state, at } = dotfiles({
    'repo/.scim_links':
      'gone -> ~/gone\nnonsense\n../up > ~/up\nconf -> ~/conf\nconf/a -> ~/conf/a\n' +
      'b -> ~/conf/b\nb -> ~/folder\ntwin > ~/one\ntwin > ~/two\n',
    ...{ 'repo/conf/a': 'a', 'repo/conf/b': 'own', 'repo/b': 'b', 'repo/stray': '' },
    ...{ 'repo/twin': 'old', one: 'new', two: 'old', 'folder/x': '' },
  });
  fs.symlinkSync(at('repo/conf'), at('conf'));
  const before = state();
  const { status, stdout } = await scim('-fl', '--json');
  expect(JSON.parse(stdout).faults.map(({ path, problem }) => `${path}: ${problem}`)).toEqual([
    '.scim_links:2: it is not REPO_PATH, one of -> +> >, and LIVE_PATH',
    '.scim_links:3: ../up is outside the repository',
    "gone: the repository's file is missing",
    'b: the live path lies inside the repository',
    'b: the live path is a folder; move it away',
    expect.stringContaining('twin: the copy differs; as there are other copies'),
    'stray: it is not in .scim_links',
  ]);
  expect([status, state()]).toEqual([1, before]);
});

test('links point through the link of the root', async () => {
  const { scim, state, at } = dotfiles({
    'repo/.scim_links': '. -> ~/cfg\na -> ~/a\n',
    'repo/a': '',
  });
  expect((await scim('-fl')).status).toBe(0);
  expect(state()).toMatchObject({ cfg: `-> ${at('repo')}`, a: `-> ${at('cfg/a')}` });
});

test('modes go from the list to the disk, with -w the other way, and from a new live copy', async () => {
  const { scim, at, read } = dotfiles({
    'repo/.scim_links': 'my key > ~/key\n',
    'repo/.scim_meta': `# modes\ngone ${OWNER}:644\n`,
    'repo/my key': 'k',
    key: 'k',
  });
  const modes = () => ['repo/my key', 'key'].map((name) => fs.statSync(at(name)).mode & 0o777);
  fs.chmodSync(at('key'), 0o600);
  await scim('-f', '--numeric-ids');
  expect([read('repo/.scim_meta'), modes()]).toEqual([
    `# modes\nmy key ${OWNER}:600\n`,
    [0o600, 0o600],
  ]);
  fs.chmodSync(at('key'), 0o640);
  await scim('-fm');
  expect(modes()).toEqual([0o600, 0o600]);
  await scim('--undo');
  await scim('-fw', '--numeric-ids');
  expect([read('repo/.scim_meta'), modes()]).toEqual([
    `# modes\nmy key ${OWNER}:640\n`,
    [0o640, 0o640],
  ]);
});

test.skipIf(process.getuid() !== 0 || ['setfattr', 'setfacl', 'setcap'].some(lacks))(
  'capabilities, ACLs and attributes are listed, copied, and kept through a rewrite and its undo',
  async () => {
    const { scim, at, read } = dotfiles({ 'repo/.scim_links': '', tool: 'one' });
    const run = (program, ...args) =>
      execFileSync(onPath(program), [...args, at('tool')]).toString();
    const dump = () => run('getfattr', '--absolute-names', '-dm-', '-ehex') + run('getfacl', '-p');
    fs.chownSync(at('tool'), 1, 1);
    fs.chmodSync(at('tool'), 0o2750);
    run('setfacl', '-m', 'u:bin:r,g:4242:rx');
    run('setfattr', '-n', 'user.note', '-v', 'a b,é');
    run('setcap', 'cap_net_raw,cap_bpf+ep');
    const before = dump();
    await scim('-L', at('tool'));
    expect(read('repo/.scim_meta')).toBe(
      'tool daemon:daemon:2750/EP:net_raw,bpf/u::rwx,u:bin:r--,g::r-x,g:4242:r-x,m::r-x,o::---' +
        '/user.note=:YSBiLMOp\n',
    );
    fs.rmSync(at('tool'));
    expect([(await scim('-f')).status, dump()]).toEqual([0, before]);
    fs.writeFileSync(at('repo/tool'), 'two');
    expect([(await scim('-frl')).status, read('tool'), dump()]).toEqual([0, 'two', before]);
    expect([(await scim('--undo')).status, read('tool'), dump()]).toEqual([0, 'one', before]);
  },
);

test('adopts files, sorts the list, refuses what it should, and undoes', async () => {
  const { scim, state, read, at } = dotfiles({
    'repo/.scim_links': '# top\nz > ~/z\n# about m\nm > ~/m\n',
    ...{ 'repo/z': '', 'repo/m': '', z: '', m: '', '.vimrc': 'set', 'etc/a': 'a', 'etc/z': '' },
  });
  fs.symlinkSync('z', at('link'));
  const before = state();
  const refusals = {
    etc: 'is a folder',
    link: 'is a symbolic link',
    m: 'listed already',
    'etc/z': 'taken',
  };
  for (const [name, reason] of Object.entries(refusals)) {
    expect((await scim('-L', at('.vimrc'), at(name))).stderr).toContain(reason);
  }
  expect(state()).toEqual(before);
  await scim('-L', '--no-tilde', at('etc/a'));
  await scim('-L', '--relative', at('.vimrc'), 'vim/rc');
  expect(read('repo/.scim_links')).toBe(
    `# top\na > ${at('etc/a')}\n# about m\nm > ~/m\nvim/rc +> ~/.vimrc\nz > ~/z\n`,
  );
  expect([state()['.vimrc'], read('.vimrc')]).toEqual(['-> repo/vim/rc', 'set']);
  await scim('--undo');
  await scim('--undo');
  expect(state()).toEqual(before);
});

test('mends although its output is closed', async () => {
  const { read, at } = dotfiles({ 'repo/.scim_links': 'a > ../a', 'repo/a': 'one', a: 'two' });
  const running = startSysdeck(['scim', '-f'], { cwd: at('repo') });
  running.child.stdout.destroy();
  await running.status;
  expect(read('repo/a')).toBe('two');
});
