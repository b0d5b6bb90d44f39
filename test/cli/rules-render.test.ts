import fs from 'node:fs';
import { expect, test } from 'vitest';
import { linesOf, recordNotifications, writeRules } from '../app/tools/rules/support';
import { startSysdeck } from '../support/cli';
import { scratch } from '../support/files';

test('a rule renders on a change, and reloads only if the output changed', async () => {
  const { dir: home, at } = scratch({
    'in/t.j2': 'port {{ conf.port }}\n',
    'in/v.yaml': 'port: 1',
  });
  const render = {
    kind: 'render',
    template: 'in/t.j2',
    values: 'in/v.yaml',
    out: 'out.conf',
    reload: 'cat ../out.conf >> ../reloads',
  };
  const done = { kind: 'run', command: 'echo run >> ../runs' };
  writeRules(home, [{ name: 'Site', when: { kind: 'change', paths: ['in'] }, do: [render, done] }]);
  const { env, sent } = recordNotifications();
  startSysdeck(['rules', 'run'], { home, env });
  const runsAfter = (values) => {
    fs.writeFileSync(at('next'), values);
    fs.renameSync(at('next'), at('in/v.yaml'));
    return linesOf(at('runs')).length;
  };
  const slowly = { interval: 500, timeout: 20_000 };
  await expect.poll(() => runsAfter('port: 2'), slowly).toBeGreaterThan(1);
  expect(linesOf(at('reloads'))).toEqual(['port 2']);
  runsAfter('port: 3');
  await expect.poll(() => linesOf(at('reloads'))).toEqual(['port 2', 'port 3']);
  fs.writeFileSync(at('in/t.j2'), '{{ 1 | nope }}');
  await expect.poll(() => sent().at(-1)?.body).toContain('in/t.j2:1:');
  expect(linesOf(at('out.conf'))).toEqual(['port 3']);
});

test("a rule renders a role's template for a host", async () => {
  const { dir: home, at } = scratch({
    'in/web/templates/t.j2': '{{ inventory_hostname }} {{ address }}\n',
    'in/web/defaults/main.yml': 'address: "*:{{ port }}"',
    'in/hosts': 'a\nb',
  });
  const render = {
    kind: 'render',
    role: 'in/web',
    template: 't.j2',
    inventory: 'in/hosts',
    host: 'b',
    out: 'out',
  };
  writeRules(home, [{ name: 'Site', when: { kind: 'change', paths: ['in'] }, do: [render] }]);
  fs.mkdirSync(at('in/host_vars'));
  startSysdeck(['rules', 'run'], { home });
  const outputAfterChange = () => {
    fs.writeFileSync(at('next'), 'port: 0x50');
    fs.renameSync(at('next'), at('in/host_vars/b.yml'));
    return linesOf(at('out'));
  };
  await expect.poll(outputAfterChange, { interval: 500 }).toEqual(['b *:80']);
});
