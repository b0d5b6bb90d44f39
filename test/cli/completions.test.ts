import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { SYSDECK, sysdeck } from '../support/cli';
import { lacks, scratch } from '../support/files';

const wordsOf = (text) => text.match(/^[^\t\r\n]+/gm) ?? [];

test.each([
  ['yaml-f', ['yaml-flatten']],
  ['lia', ['liac']],
  ['help tpi', ['tping']],
  ['liac --fol', ['--follow']],
  ['rules ', ['run', 'list', 'check', 'preview', 'outbox', 'test']],
  ['rules run --', ['--json', '--retry', '--help']],
  ['hashname --algo fg', ['fgtk']],
  ['completions ', ['bash', 'zsh', 'fish']],
  ['logs ', []],
  ['logs --grep -', []],
  ['watch . -- ls -', []],
  ['nope -', []],
])('"%s" becomes %j', async (typed, expected) => {
  const { status, stdout } = await sysdeck(['completions', '--suggest', '--', ...typed.split(' ')]);
  expect([status, wordsOf(stdout)]).toEqual([0, expected]);
});

test('an unknown shell is wrong usage', async () => {
  expect(await sysdeck(['completions', 'csh'])).toMatchObject({
    status: 2,
    stderr: 'sysdeck: name one shell: bash, zsh, fish\n',
  });
});

/** Types `$TYPED`, Tab and Enter into an interactive shell, with `echo` put in front. */
const pressTab = (shell, setUp) => `
  zmodload zsh/zpty
  zpty shell ${shell}
  zpty -w shell '${setUp}; echo RE""ADY'
  zpty -r shell out '*READY*'
  zpty -w shell "$TYPED"$'\\t\\C-aecho GOT"": '
  zpty -r shell out '*GOT: *'$'\\n'
  print -r -- "\${out##*GOT: }"`;

const SHELLS = {
  bash: ['zsh', '-fc', pressTab('bash --norc -i', 'source ./script')],
  zsh: [
    'zsh',
    '-fc',
    pressTab('zsh -fi', 'bindkey -e; autoload compinit; compinit -uD; . ./script'),
  ],
  fish: ['fish', '-c', 'source ./script; complete -C "$TYPED"'],
};

for (const [shell, [program, ...args]] of Object.entries(SHELLS)) {
  test.skipIf([shell, program].some(lacks))(
    `${shell} completes commands, options and files`,
    async () => {
      const script = (await sysdeck(['completions', shell])).stdout;
      const { dir, at } = scratch({ script, 'gateway.log': '' });
      fs.symlinkSync(SYSDECK, at('sysdeck'));
      const env = { HOME: dir, TERM: 'dumb', PATH: `${dir}:${process.env.PATH}` };
      const complete = (TYPED) =>
        execFileSync(program, args, {
          cwd: dir,
          env: { ...env, TYPED },
          timeout: 60_000,
        }).toString();
      expect(complete('sysdeck yaml-f')).toContain('yaml-flatten');
      expect(complete('sysdeck logs --fol')).toContain('--follow');
      expect(complete('sysdeck logs gate')).toContain('gateway.log');
    },
  );
}
