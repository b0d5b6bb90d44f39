// Whole runs of `resolve-conf`, start-up included, beside Debian's Jinja2 and PyYAML (its C loader)
// on the same files, and beside `ansible-playbook` on a role. Each figure is the median wall time
// of runs taken in turns; the outputs must be equal.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { dataFolder, report, ROOT, SYSDECK, timeInTurns } from './measure.js';

const REFERENCE = `
import sys, jinja2
template, values = sys.argv[1:]
if values.endswith('.json'):
    import json; conf = json.load(open(values))
else:
    import yaml; conf = yaml.load(open(values), yaml.CSafeLoader)
environment = jinja2.Environment(line_statement_prefix='%%', keep_trailing_newline=True)
sys.stdout.write(environment.from_string(open(template).read()).render(conf=conf))
`;

const ZONE = `{% macro record(host) %}{{ '%-24s' % host.name|upper }} A {{ host.address }}{% endmacro %}
%% for host in conf.hosts|sort(attribute='name') if host.port > 1000
{{ record(host) }} ; {{ loop.index }} {{ host.tags|join(',') }} {{ host.port // 2 }}
%% endfor
`;

function hosts(length) {
  return Array.from({ length }, (_, index) => ({
    name: `host-${(index * 7919) % length}`,
    address: `10.${index >> 16}.${(index >> 8) & 255}.${index & 255}`,
    port: 900 + (index % 5000),
    tags: ['web', `rack${index % 40}`],
  }));
}

export async function run() {
  const { stringify } = await import('yaml');
  const folder = dataFolder('templates');
  const file = (name, text) => {
    fs.writeFileSync(path.join(folder, name), text);
    return path.join(folder, name);
  };
  const sample = (name) => path.join(ROOT, 'samples/templates', name);
  const zone = file('zone.j2', ZONE);
  const cases = [
    ['the nftables example', sample('nftables.conf.j2'), sample('nftables.yaml')],
    ['100,000 hosts from JSON', zone, file('hosts.json', JSON.stringify({ hosts: hosts(1e5) }))],
    ['10,000 hosts from YAML', zone, file('hosts.yaml', stringify({ hosts: hosts(1e4) }))],
  ];
  for (const [label, template, values] of cases) {
    const [ours, theirs] = timeInTurns([
      [...SYSDECK, 'resolve-conf', '-f', template, '-c', values],
      ['/usr/bin/python3', '-c', REFERENCE, template, values],
    ]);
    assert.ok(ours.stdout === theirs.stdout, `${label}: the outputs differ`);
    report(label, ours.seconds, 's');
    report('  peak memory', ours.mb, 'MB');
    report("  of Jinja2's time", ours.seconds / theirs.seconds, '×', { atMost: 1 });
  }
  besideAnsible(sample('roles/web'), file);
}

/** Ansible is given its quickest way: one task, a local connection and no facts. */
function besideAnsible(role, file) {
  const out = file('site.conf', '');
  const task = { template: { src: path.join(role, 'templates/site.conf.j2'), dest: out } };
  const play = { hosts: 'localhost', gather_facts: false, roles: [role], tasks: [task] };
  const [ours, theirs] = timeInTurns(
    [
      [...SYSDECK, 'resolve-conf', '--role', role, '-f', 'site.conf.j2'],
      ['ansible-playbook', file('play.json', JSON.stringify([play]))],
    ],
    { env: { ANSIBLE_HOME: dataFolder('ansible'), LC_ALL: 'C.UTF-8' } },
  );
  assert.equal(ours.stdout, fs.readFileSync(out, 'utf8'));
  report("a role's template", ours.seconds, 's');
  report('  faster than ansible-playbook', theirs.seconds / ours.seconds, '×', { atLeast: 10 });
}
