import net from 'node:net';
import path from 'node:path';
import type { HostsLayout } from '../../../contract/templates';
import { fail } from '../../../jinja/errors';
import { Dict } from '../../../jinja/values/dict';
import type { Value } from '../../../jinja/values/model';
import { repr } from '../../../jinja/values/text';

export const SYSTEM_HOSTS_FILE =
  process.platform === 'win32'
    ? path.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32/drivers/etc/hosts')
    : '/etc/hosts';

/** The keys that lead to a name's address, from the labels of the name. */
const LAYOUTS: Record<HostsLayout, (labels: string[]) => string[]> = {
  fwd: (labels) => [labels.join('.')],
  rev: (labels) => [[...labels].reverse().join('.')],
  'fwd-deep': (labels) => labels,
  'rev-deep': (labels) => [...labels].reverse(),
  'fwd-rev1': ([first = '', ...domain]) => (domain.length > 1 ? [domain.join('.'), first] : []),
};

/** A name with names under it. It may have an address too, and then prints as that. */
export class Domain extends Dict {
  address?: string;

  constructor(readonly spelling: string) {
    super();
  }

  // A host may be called `items` or `update`, so names come before a dict's methods.
  override attribute(name: string) {
    return this.get(name);
  }
  override text() {
    return this.address ?? fail(`${this.spelling} has names under it, but no address`);
  }
}

function subdomain(parent: Domain, key: string): Domain {
  const existing = parent.get(key);
  if (existing instanceof Domain) return existing;
  const domain = new Domain(`${parent.spelling}[${repr(key)}]`);
  if (typeof existing === 'string') domain.address = existing;
  parent.set(key, domain);
  return domain;
}

function add(root: Domain, keys: string[], address: string): void {
  const last = keys.at(-1);
  if (last === undefined) return;
  const parent = keys.slice(0, -1).reduce(subdomain, root);
  const existing = parent.get(last);
  if (existing instanceof Domain) existing.address = address;
  else parent.set(last, address);
}

/** The `hosts` variable. Of several lines for one name, the last wins. */
export function parseHosts(text: string, layouts: HostsLayout[]): Value {
  const root = new Domain('hosts');
  for (const line of text.split(/[\r\n]+/)) {
    const [address = '', ...names] = line.replace(/#.*/, '').trim().split(/\s+/);
    for (const name of net.isIP(address) ? names : []) {
      for (const layout of layouts) add(root, LAYOUTS[layout](name.split('.')), address);
    }
  }
  return root;
}
