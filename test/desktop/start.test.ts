import fs from 'node:fs';
import { expect, test } from 'vitest';
import { rulesText } from '../app/tools/rules/support';
import { launchApp } from '../support/desktop';
import { scratch } from '../support/files';

test.skipIf(process.platform === 'win32')(
  "started from a menu, a rule finds the login shell's programs and agent",
  async () => {
    const { dir, at } = scratch({
      'bin/kubectl': '#!/bin/sh\necho "$SSH_AUTH_SOCK" > found\n',
      'rules.yaml': rulesText([
        {
          name: 'Pods',
          when: { kind: 'log', files: ['app.log'] },
          do: [{ kind: 'run', command: ['kubectl'] }],
        },
      ]),
      'app.log': '',
      found: '',
    });
    fs.chmodSync(at('bin/kubectl'), 0o755);
    const profile = `export PATH="${at('bin')}:$PATH" SSH_AUTH_SOCK=/agent`;
    fs.writeFileSync(at('shell'), `#!/bin/sh\n${profile}\neval "$2"\n`, { mode: 0o755 });
    await launchApp({ home: dir, env: { TERM: '', SHELL: at('shell') } });
    const found = () => {
      fs.appendFileSync(at('app.log'), 'news\n');
      return fs.readFileSync(at('found'), 'utf8');
    };
    await expect.poll(found).toBe('/agent\n');
  },
);
