import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { describe, expect, test } from 'vitest';
import { sysdeck } from '../support/cli';
import { lacks, scratch } from '../support/files';

function project(files) {
  const { dir, at } = scratch(files);
  const run = (args, options) =>
    sysdeck(['resolve-conf', ...args.split(' ')], { cwd: dir, ...options });
  function ansible(program, args) {
    const env = {
      ...process.env,
      ANSIBLE_HOME: at('.ansible'),
      ANSIBLE_LOCAL_TEMP: at('.tmp'),
      ANSIBLE_REMOTE_TEMP: at('.tmp'),
      LC_ALL: 'C.UTF-8',
    };
    // Ansible refuses the pipes of Node, which do not block.
    const output = fs.openSync(at('ansible.log'), 'w');
    const { status } = spawnSync(program, args.split(' '), {
      cwd: dir,
      env,
      stdio: ['ignore', output, output],
    });
    fs.closeSync(output);
    const log = fs.readFileSync(at('ansible.log'), 'utf8');
    if (status !== 0) throw new Error(log);
    return log;
  }
  return { at, run, ansible, read: (name) => fs.readFileSync(at(name), 'utf8') };
}

/** Each place sets its own variable and those of all stronger places, so each boundary shows. */
const PLACES = [
  'roles/base/defaults/main.yml',
  'roles/web/defaults/main/a.yml',
  'prod/group_vars/all.yml',
  'group_vars/all/x.yaml',
  'prod/group_vars/eu',
  'prod/group_vars/blue.json',
  'prod/group_vars/web.yml',
  'group_vars/eu.yml',
  'prod/host_vars/web01.example.org/1.yml',
  'host_vars/web01.example.org.yml',
  'roles/base/vars/main.yml',
  'roles/web/vars/main.yaml',
  'first.yml',
  'second.yml',
];
const layered = (place, index) => [
  place,
  JSON.stringify(Object.fromEntries(PLACES.map((_, n) => [`v${n}`, { [place]: n }]).slice(index))),
];

const SITE = {
  ...Object.fromEntries(PLACES.map(layered)),
  'ansible.cfg': '[defaults]\nansible_managed = {file} of %Y, by Ansible ; note\n',
  'site.yml': '- {hosts: all, connection: local, gather_facts: false, roles: [web]}',
  password: 'open sesame\n',
  'prod/hosts': `lone:2222
[eu:children]
web
blue
[web]
web[01:02].example.org v7=inventory port=8080 tags="['a', 'b c']" on=yes ratio=1.5 # note
[blue]
web01.example.org
[db]
db-[a:b] address="{{ inventory_hostname }}.lan" lost="{{ nowhere }}"
[web:vars]
v2=inventory
tier = "front"
[eu:vars]
tier=any
quiet=True
`,
  'prod/hosts.yml': `all:
  hosts: {lone: {ansible_port: 2222}}
  children:
    eu:
      vars: {tier: any, quiet: yes}
      children:
        web: {hosts: {'web[01:02].example.org': {port: 0644, tags: [], 'on': on, ratio: 1}}, vars: {tier: a}}
        blue: {hosts: web01.example.org, vars: {tier: b, ansible_group_priority: 5}}
    db:
      hosts: {db-a: {address: a, lost: b}}
`,
  'roles/web/meta/main.yml': 'dependencies: [{role: base}]',
  'roles/web/tasks/main.yml':
    '- template: {src: conf/site.j2, dest: "{{ playbook_dir }}/expected"}',
  'roles/web/defaults/main/b.yml':
    'logdir: /var/log/{{ role_name }}\nlogfile: "{{ logdir }}/main.log"',
  'roles/web/files/motd': 'hello\n',
  'roles/web/templates/part.j2': 'part {{ logfile }}\n',
  'roles/web/templates/conf/site.j2': `{{ ansible_managed | comment }}
${PLACES.map((_, n) => `{{ v${n} }}`).join('\n')}
{{ [port, tags, on, ratio, tier, quiet] }}
{{ groups }} {{ group_names }} {{ inventory_hostname_short }} {{ inventory_dir }} {{ role_path }}
{% for host in groups.db %}
{{ hostvars[host].address }} {{ hostvars[host].lost }} {{ hostvars[host].logdir is defined }}
{% endfor %}
{{ hostvars.lone.ansible_port }} {{ hostvars.lone.group_names }} {{ hostvars | list }} {{ vars.logfile }}
{% include 'part.j2' %} {{ lookup('file', 'motd') }} {{ lookup('file', role_path ~ '/files/motd') }}
{{ secret }} {{ inline }} {{ inline is vault_encrypted }} {{ ansible_hostname is defined }}
`,
};

describe.skipIf(lacks('ansible-playbook'))('beside Ansible', () => {
  test.each(['prod/hosts', 'prod/hosts.yml'])(
    'a role renders alike with the inventory %s',
    async (inventory) => {
      const { run, ansible, read, at } = project({
        ...SITE,
        'group_vars/web/vault.yml': 'secret: "{{ port }}!"',
      });
      const vault = '--vault-password-file password';
      ansible('ansible-vault', `encrypt ${vault} group_vars/web/vault.yml`);
      ansible(
        'ansible-vault',
        `encrypt_string ${vault} --output group_vars/web/inline.yml --name inline {{x}}`,
      );
      fs.renameSync(at('group_vars/web'), at('group_vars/blue'));
      ansible(
        'ansible-playbook',
        `site.yml -i ${inventory} -l web01.example.org -e @first.yml -e @second.yml ${vault}`,
      );
      const args = `--role roles/web -f conf/site.j2 -i ${inventory} --host web01.example.org -c first.yml -c second.yml --no-facts`;
      expect(await run(`${args} ${vault}`)).toMatchObject({ stdout: read('expected'), stderr: '' });
      expect((await run(args)).stderr).toMatch(/vault.yml: a vault needs its password/);
      expect((await run(`${args} --vault-password-file first.yml`)).stderr).toContain(
        'does not open',
      );
    },
  );

  test("this machine's facts are those that Ansible gathers", async () => {
    const names = `hostname nodename system kernel architecture distribution distribution_version
      distribution_major_version distribution_release os_family pkg_mgr processor_vcpus processor_nproc
      apparmor selinux.status fips kernel_version userspace_bits memtotal_mb swaptotal_mb user_id user_uid user_dir lo.ipv4 date_time.year date_time.tz_offset`.split(
      /\s+/,
    );
    const lines = names.map((name) => `${name} {{ [ansible_${name}, ansible_facts.${name}] }}\n`);
    const { run, ansible } = project({
      t: `${lines.join('')}{{ ansible_default_ipv4.address | default }}`,
    });
    ansible('ansible', 'localhost -m setup -a gather_subset=min,hardware,network --tree facts');
    const gathered = await run('-f t --facts facts');
    expect(gathered.stdout).toContain(`nodename ['${os.hostname()}'`);
    expect((await run('-f t --ansible')).stdout).toBe(gathered.stdout);
  });
});

describe('resolve-conf --ansible', () => {
  const ROLE = {
    'web/defaults/main.yml':
      'a: "{{ b }}"\nb: ["{{ a }}"]\nlog: "{{ dir }}/x"\ndb: {host: h, port: 1}',
    'web/vars/Debian.yml': 'package: nginx',
    'web/templates/site.j2': '{{ db }}',
    'web/templates/conf.d/tls.j2': '',
    'web/templates/site.j2~': '',
    hosts: 'web1\nweb2',
    secret: 's',
  };
  const render = (input, more = '') => project(ROLE).run(`--role web -f -${more}`, { input });

  test('says so when a template asks for a fact that is not gathered', async () => {
    const asked = await render('{{ ansible_virtualization_type | default("none") }}');
    expect(asked).toMatchObject({
      stdout: 'none',
      stderr: expect.stringContaining('taken as undefined'),
    });
    expect((await render('{{ ansible_mounts }}')).stderr).toContain('give a file of facts');
    expect((await render('{{ ansible_mounts is defined }}', ' --no-facts')).stderr).toBe('');
  });

  test('--role alone lists its templates', async () => {
    expect((await project(ROLE).run('--role web')).stdout).toBe('conf.d/tls.j2\nsite.j2\n');
  });

  test('--set changes one key, or all of a variable', async () => {
    const { run } = project(ROLE);
    expect((await run('--role web -f site.j2 --set db.port={{1+1}}')).stdout).toBe(
      "{'host': 'h', 'port': '2'}",
    );
    expect((await run('--role web -f site.j2 --set db={"x":1}')).stdout).toBe("{'x': 1}");
  });

  test.each([
    ['{{ a | default(1) }}', /^sysdeck: stdin:1:\d+: a value depends on itself: a → b → a/],
    [
      '#jinja2: trim_blocks: False\n {{ log }}',
      /stdin:2:5: 'dir' is undefined, in the value of log \(web.defaults.main.yml\)/,
    ],
    ['{{ package }}', /'package' is undefined; the role sets it in vars.Debian.yml/],
    ['{{ [db.user] }}', /db has no key 'user'/],
    [
      "{{ lookup('pipe', 'id', errors='ignore') }}",
      /the lookup 'pipe' is refused, as it runs a command/,
    ],
    [
      "{{ query('ansible.builtin.url', 'x') }}",
      /the lookup 'ansible.builtin.url' is refused, as it reaches the network/,
    ],
    ["{{ lookup('file', '../secret', errors='ignore') }}", /'..\/secret' is outside the role/],
    ["{{ lookup('file', role_path ~ '/../secret') }}", /is outside the role/],
    ["{{ lookup('first_found', '../../hosts') }}", /is outside the role/],
    ['#jinja2: trim_blocks\n', /stdin:1:1: the header needs name: value/],
  ])('refuses %j', async (input, message) => {
    expect(await render(input)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });

  test('says when it picks the host, and when this machine stands in for it', async () => {
    const { stdout, stderr } = await render(
      '{{ inventory_hostname }} {{ ansible_nodename }}',
      ' -i hosts',
    );
    expect(stdout).toBe(`web1 ${os.hostname()}`);
    expect(stderr).toMatch(
      /rendered for web1, the first of 2 hosts.*\n.*ansible_nodename came from this machine/,
    );
    expect((await render('', ' -i hosts --host web3')).stderr).toContain(
      'hosts has no host web3; it has web1, web2',
    );
  });

  test('takes facts as `ansible -m setup` prints them, and never renders them', async () => {
    const { run } = project({
      f: 'web1 | SUCCESS => {"ansible_facts": {"ansible_fqdn": "{{ x }}"}}',
    });
    const input = '{{ ansible_fqdn }} {{ ansible_facts }} {{ ansible_kernel is defined }}';
    expect((await run('--facts f', { input })).stdout).toBe("{{ x }} {'fqdn': '{{ x }}'} False");
  });

  test('reads a role however its files were saved', async () => {
    const { run } = project({
      'r/defaults/main.yml': Buffer.from('\uFEFFa: é\r\nb: |\r\n  x\r\n', 'utf16le'),
      'r/files/f': Buffer.from('\uFEFFü', 'utf16le'),
      'r/templates/t':
        "\uFEFF#jinja2: lstrip_blocks: True\r\n{{ a }}{{ b }}{{ lookup('file', 'f') }}\r\n",
    });
    expect(await run('--role r -f t')).toMatchObject({ stdout: 'éx\nü\n', stderr: '' });
  });

  test.each([
    [
      '# {{ ansible_managed }}',
      '',
      /hint: this looks like an Ansible template, as it uses ansible_managed; add --ansible\n/,
    ],
    ["{{ lookup('env', 'A') }}", '', /hint: .* it uses lookup/],
    ['{{ log }}', ' --top-level', /hint: .* its values have \{\{ \}\} in them/],
    ['{{ db }}', '', /hint: db is among the values, as conf.db; --top-level/],
    ['{{ conf.log }} ansible_managed', '', /^$/],
  ])('without it, %j gets a hint', async (input, more, hint) => {
    const { stderr } = await project(ROLE).run(`-c web/defaults/main.yml${more}`, { input });
    expect(stderr).toMatch(hint);
  });
});
