import { expect, test } from 'vitest';
import { ours } from './support';

// The results are those of ansible.utils 2.10 with netaddr 0.8.
test.each([
  ["'192.0.2.9/24' | ipaddr('address')", "'192.0.2.9'"],
  ["'192.0.2.0/24' | ipaddr('address')", 'None'],
  ["'192.0.2.9/255.255.255.0' | ipaddr('subnet')", "'192.0.2.0/24'"],
  ["'192.0.2.9/24' | ipaddr('broadcast')", "'192.0.2.255'"],
  ["'192.0.2.0/24' | ipaddr('-2')", "'192.0.2.254/24'"],
  ["'192.0.2.0/24' | ipaddr('range_usable')", "'192.0.2.1-192.0.2.254'"],
  ["'192.0.2.9' | ipaddr('revdns')", "'9.2.0.192.in-addr.arpa.'"],
  ["'2001:DB8:0:0:1::5/64' | ipaddr('host/prefix')", "'2001:db8::1:0:0:5/64'"],
  ["'2001:db8::5/64' | ipaddr('netmask')", "'ffff:ffff:ffff:ffff::'"],
  ['3232235521 | ipaddr', "'192.168.0.1'"],
  ["'host' | ipaddr", 'False'],
  ["['10.0.0.1', 'x', '8.8.8.8', '::1'] | ipaddr('private')", "['10.0.0.1']"],
  ["['10.0.0.1', '10.1.0.1'] | ipaddr('10.0.0.0/16')", "['10.0.0.1']"],
  ["['10.0.0.1', '::1/64'] | ipv6", "['::1/64']"],
  ["'10.0.0.1' | ipv4('ipv6')", "'::ffff:10.0.0.1/128'"],
  ["['host', '::1', '10.0.0.1'] | ipwrap", "['host', '[::1]', '10.0.0.1']"],
  ["'10.0.0.255/8' | ipmath(2)", "'10.0.1.1'"],
  ["'10.0.0.0/16' | ipsubnet(20, -1)", "'10.0.240.0/20'"],
  ["'10.0.0.0/16' | ipsubnet(20)", "'16'"],
  ["'10.0.7.9' | ipsubnet(22)", "'10.0.4.0/22'"],
  ["'10.0.0.0/8' | nthhost(305)", "'10.0.1.49'"],
  ["'10.0.0.1/24' | next_nth_usable(2)", "'10.0.0.3'"],
  ["'10.0.0.0/24' | network_in_network('10.0.0.9')", 'True'],
  [
    "['10.0.0.128/25', '10.0.1.0/24', '10.0.0.0/25', '10.0.2.1'] | cidr_merge",
    "['10.0.0.0/23', '10.0.2.1/32']",
  ],
  ["['10.0.0.0/25', '10.0.3.0/24'] | cidr_merge('span')", "'10.0.0.0/22'"],
  ["'10.0.0.0/24' | network_in_usable('10.0.0.255')", 'False'],
  ["['10.0.0.1', '10.0.0.0/24'] | reduce_on_network('10.0.0.0/25')", "['10.0.0.1']"],
  [
    "'fdcf:1894:23b5:d38c::' | slaac('c2:31:b3:83:bf:2b')",
    "'fdcf:1894:23b5:d38c:c031:b3ff:fe83:bf2b'",
  ],
  ["'10.0.0.0/8' is ansible.utils.ipv4, '10.0.0.0/8' is ansible.utils.ipv4_address", 'True, False'],
  ["'1A:2B:03:4D:5E:6F' | hwaddr('cisco')", "'1a2b.034d.5e6f'"],
])('%s gives %s', async (expression, expected) => {
  expect((await ours({ template: `{{ [${expression}] }}` })).text).toBe(`[${expected}]`);
});
