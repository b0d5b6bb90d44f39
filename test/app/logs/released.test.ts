// What the first release stored of logs and rules opens whole.
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ROOT, scratch } from '../../support/files';
import { onlyPrograms, watching } from '../../support/log-sources';
import { line, openLogs } from '../../support/logs';
import { startRules } from '../tools/rules/support';

function layOut() {
  const { dir, at } = scratch();
  fs.cpSync(path.join(ROOT, 'test/fixtures/released/logs'), dir, { recursive: true });
  for (const name of fs.readdirSync(at('home'), { recursive: true })) {
    const file = at(`home/${name}`);
    if (fs.statSync(file).isFile())
      fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replaceAll('/DIR', dir));
  }
  return { home: at('home'), log: at('logs/app.log') };
}

test('open logs, their settings and bookmarks come back', async () => {
  const { api, rows } = await openLogs([], { home: layOut().home });
  await expect
    .poll(async () => (await rows()).map(({ text }) => text))
    .toEqual(['started', 'timeout', 'from a command', 'slow query']);
  const { workspace, savedWorkspaces } = await api.state();
  expect([savedWorkspaces, workspace.highlights]).toEqual([['Incident', 'Live'], ['timeout']]);
  const shown = await rows();
  expect(shown[3].time).toBe(Date.UTC(2024, 2, 5, 10, 0, 5, 500) * 1000);
  const marked = await Promise.all(
    workspace.bookmarks.map((bookmark) => api.locate({ kind: 'bookmark', bookmark })),
  );
  expect(marked.map(({ id }) => id)).toEqual([shown[1].id, shown[2].id]);
});

test('live sources keep the keys under which their settings are stored', async () => {
  const pod = {
    metadata: { name: 'api', namespace: 'shop' },
    spec: { containers: [{ name: 'app' }] },
  };
  const stamped = `echo '${line(1, 'm1').trim()}'`;
  const { PATH } = onlyPrograms({
    journalctl: '#!/bin/sh\n',
    docker: `#!/bin/sh\n[ "$1" = ps ] || ${stamped}\n`,
    kubectl: `#!/bin/sh\nif [ "$1" = get ]; then echo '${JSON.stringify(pod)}'; else ${stamped}; fi\n`,
    ssh: '#!/bin/sh\necho "$@" >&2; exit 255\n',
  });
  vi.stubEnv('PATH', PATH);
  onTestFinished(() => vi.unstubAllEnvs());
  const { api, rows } = await openLogs([], { home: layOut().home });
  await api.loadWorkspace({ name: 'Live' });
  await expect
    .poll(async () => (await rows()).map(({ time }) => time))
    .toEqual([2, 2].map((second) => Date.UTC(2024, 2, 5, 10, 0, second) * 1000));
  const { sources, workspace } = await api.state();
  expect(sources.map(({ key }) => key)).toEqual(Object.keys(workspace.settings));
  expect(sources[3].status.reason).toMatch(/-p 2222 .* deploy@web1 sh$/);
});

test('a rule goes on from its position, and its inbox is kept', async () => {
  const { home, log } = layOut();
  fs.appendFileSync(log, line(4, 'ERROR while it was off'));
  const { texts } = await startRules(undefined, home);
  await expect
    .poll(texts)
    .toEqual(['2024-03-05T10:00:03Z ERROR timeout', line(4, 'ERROR while it was off').trim()]);
});

test('logtail goes on from its position', async () => {
  const { home, log } = layOut();
  fs.appendFileSync(log, line(4, 'm4'));
  const { sees, stdout } = watching(['logtail', '--keep-pos', '--print', log], { home });
  await sees('m4');
  expect(stdout().trim().split('\n')).toHaveLength(1);
});
