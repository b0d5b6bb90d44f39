import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { sandboxFault } from '../../../app/cli/open/sandbox';
import { scratch } from '../../support/files';

const FATAL = '[FATAL:zygote_host_impl_linux.cc(128)] No usable sandbox! If you are running on';

test.skipIf(process.platform !== 'linux')('under AppArmor, the advice makes a profile', () => {
  const { dir, at } = scratch({ "it's [mine]/electron": '', restrict: '1\n' });
  const { problem, advice } = sandboxFault(at("it's [mine]/electron"), FATAL, at('restrict'));
  expect(problem).toBe('AppArmor denies Electron its sandbox');
  const [print] = /printf .*(?= \| sudo tee)/.exec(advice);
  expect(execFileSync('sh', ['-c', print]).toString()).toBe(
    `abi <abi/4.0>, profile sysdeck-electron "${dir}/it's \\[mine\\]/electron" flags=(unconfined) { userns, }\n`,
  );
});

test('AppArmor is not blamed for another crash, nor when it allows namespaces', () => {
  const { at } = scratch({ electron: '', on: '1\n', off: '0\n' });
  expect(sandboxFault(at('electron'), 'Missing X server', at('on'))).toBeUndefined();
  expect(sandboxFault(at('electron'), FATAL, at('off')).advice).toContain('chmod 4755');
});
