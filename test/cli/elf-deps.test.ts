import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Failure } from '../../app/platform/errors';
import { readElf } from '../../app/tools/system/elf/headers';
import { sysdeck } from '../support/cli';
import { lacks, scratch } from '../support/files';

const run = (program, args, options) =>
  execFileSync(program, args, { encoding: 'utf8', ...options });
const linesOf = (text) => text.split('\n').filter(Boolean);
const listed = async (...args) => linesOf((await sysdeck(['elf-deps', ...args])).stdout);
const byLdd = (file, env) =>
  run('ldd', [file], { env: { ...process.env, ...env } })
    .match(/\/\S+/g)
    .sort();
const real = (files) => files.map((file) => fs.realpathSync(file)).sort();

/** bin/app needs lib/libouter.so, which needs lib/libinner.so. Running it would leave a file. */
function build(...linkFlags) {
  const folder = scratch({
    'lib/inner.c': 'int inner(void) { return 0; }',
    'lib/outer.c': 'int inner(void); int outer(void) { return inner(); }',
    'bin/app.c':
      '#include <stdio.h>\nint outer(void); int main(void) { fopen("ran", "w"); return outer(); }',
  });
  const gcc = (...args) =>
    run('gcc', [...args, '-Llib', '-Wl,-rpath-link,lib'], { cwd: folder.dir });
  gcc('-shared', '-fPIC', '-o', 'lib/libinner.so', 'lib/inner.c');
  gcc('-shared', '-fPIC', '-o', 'lib/libouter.so', 'lib/outer.c', '-linner');
  gcc('-s', '-o', 'bin/app', 'bin/app.c', '-louter', '-Wl,-rpath,$ORIGIN/../lib', ...linkFlags);
  return folder;
}

describe.skipIf(['gcc', 'ldd', 'readelf', 'dpkg'].some(lacks))('elf-deps', () => {
  test.each(['/bin/ls', '/usr/bin/dpkg-deb', '/usr/bin/readelf'])(
    'agrees with ldd and readelf on %s',
    async (file) => {
      expect(await listed('ldd-deep', file)).toEqual(byLdd(file));
      const needed = run('readelf', ['-d', file]).match(/(?<=NEEDED.*\[).*(?=\])/g);
      const direct = await listed('objdump-deps', file);
      expect(direct.map((found) => found.replace(/.*\//, '')).sort()).toEqual(needed.sort());
    },
  );

  test('names the packages that dpkg names', async () => {
    const patterns = byLdd('/bin/ls').map((file) => `*${file}`);
    const owners = run('dpkg', ['-S', ...patterns]).match(/^[^: ]+(?=:)/gm);
    expect(await listed('ldd-deep-pkgs', '/bin/ls', 'ls')).toEqual([...new Set(owners)].sort());
  });

  test('RPATH is inherited, from where the program really lies, and nothing is run', async () => {
    const { dir, at } = build('-Wl,--disable-new-dtags');
    const link = scratch().at('link');
    fs.symlinkSync(at('bin/app'), link);
    const { status, stdout } = await sysdeck(['elf-deps', 'ldd-deep', link], { cwd: dir });
    expect([status, fs.existsSync(at('ran'))]).toEqual([0, false]);
    expect(linesOf(stdout)).toContain(at('lib/libinner.so'));
    expect(real(linesOf(stdout))).toEqual(real(byLdd(at('bin/app'))));
  });

  test('RUNPATH is not, so a library is missing until LD_LIBRARY_PATH leads to one that fits', async () => {
    const { at } = build('-Wl,--enable-new-dtags');
    expect(await sysdeck(['elf-deps', 'ldd-deep', at('bin/app')])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(at('lib/libouter.so')),
      stderr: 'sysdeck: libinner.so is not found; libouter.so needs it\n',
    });
    const foreign = fs.readFileSync(at('lib/libinner.so'));
    foreign[18]++;
    const env = { LD_LIBRARY_PATH: `${scratch({ 'libinner.so': foreign }).dir}:${at('lib')}` };
    const { stdout } = await sysdeck(['elf-deps', 'ldd-deep', at('bin/app')], { env });
    expect(linesOf(stdout)).toEqual(byLdd(at('bin/app'), env));
  });

  test.runIf(process.arch === 'x64')('reads a 32-bit library', () => {
    const { dir, at } = scratch({ 'a.c': 'int a;' });
    const gcc = (...args) =>
      run('gcc', ['-m32', '-nostdlib', '-shared', 'a.c', ...args], { cwd: dir });
    gcc('-o', 'liba.so');
    gcc('-o', 'libb.so', '-Wl,--no-as-needed,-soname,libb.so.1', '-L.', '-la');
    expect(readElf(at('libb.so'))).toMatchObject({ soname: 'libb.so.1', needed: ['liba.so'] });
  });

  test('says what is wrong with a file, and goes on with the others', async () => {
    const { dir } = scratch({
      script: '#!/bin/sh\n',
      cut: fs.readFileSync('/bin/ls').subarray(0, 2000),
    });
    run('mkfifo', ['fifo'], { cwd: dir });
    const args = ['elf-deps', 'objdump-deps', 'script', './cut', './fifo', '/bin/ls'];
    const { status, stdout, stderr } = await sysdeck(args, { cwd: dir });
    expect([status, stdout]).toEqual([1, expect.stringContaining('libc.so')]);
    expect(linesOf(stderr)).toEqual([
      `sysdeck: ${dir}/script: a script, and not an ELF file`,
      'sysdeck: ./cut: its ELF headers are damaged or cut short',
      'sysdeck: ./fifo: not a regular file',
    ]);
  });

  test('damaged headers are read or refused, and never crash', () => {
    const [sound, file] = [fs.readFileSync('/bin/true'), scratch().at('damaged')];
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(800), fc.nat(255)), { maxLength: 40 }), (changes) => {
        const bytes = Buffer.from(sound);
        for (const [at, value] of changes) bytes[at] = value;
        fs.writeFileSync(file, bytes);
        try {
          expect(readElf(file).needed).toBeInstanceOf(Array);
        } catch (error) {
          expect(error).toBeInstanceOf(Failure);
        }
      }),
    );
  });
});
