import { fail } from '../../../jinja/errors';
import { Dict, type Entry } from '../../../jinja/values/dict';
import type { Value } from '../../../jinja/values/model';
import { compareText } from '../../../jinja/values/strings';
import { toText } from '../../../jinja/values/text';
import type { VariableLayer } from './variable-files';

const MAX_HOSTS = 100_000;
const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

export interface Group {
  name: string;
  hosts: Set<string>;
  children: Set<Group>;
  parents: Set<Group>;
  /** Decides between groups of one depth. */
  priority: number;
  layers: VariableLayer[];
}

export interface Host {
  groups: Set<Group>;
  layers: VariableLayer[];
  /** Where it is first named. */
  file?: string;
}

const layer = (origin: string, entries: Entry[]): VariableLayer => {
  const values = new Dict(entries);
  return { origin, values: () => values };
};

/** `web[01:03]` and `db-[a:c]` stand for several hosts. */
function expandRanges(pattern: string): string[] {
  const [, head = '', from = '', to, step = '1', tail = ''] =
    /^(.*?)\[(\w*):(\w+)(?::([1-9]\d*))?\](.*)$/.exec(pattern) ?? [];
  if (to === undefined) return [pattern];
  const isLetter = /^[a-z]$/i.test(from);
  const [first = 0, last = 0] = [from, to].map((end) =>
    isLetter ? LETTERS.indexOf(end) : Number(end),
  );
  const tails = expandRanges(tail);
  if (!(last >= first)) fail(`the range in ${pattern} is empty`);
  if ((last - first) * tails.length > MAX_HOSTS)
    fail(`${pattern} is past the limit of ${MAX_HOSTS.toLocaleString('en')} hosts`);
  const names: string[] = [];
  for (let at = first; at <= last; at += Number(step)) {
    const part = isLetter
      ? LETTERS.charAt(at)
      : String(at).padStart(from.startsWith('0') ? from.length : 0, '0');
    for (const rest of tails) names.push(head + part + rest);
  }
  return names;
}

function splitPort(pattern: string): [string, string?] {
  const [, bracketed, name = bracketed, port] =
    /^(?:\[([\da-f:.]+)\]|((?:[^:[]|\[[^\]]*\])+)):(\d+)$/i.exec(pattern) ?? [];
  return name === undefined ? [pattern] : [name, port];
}

/** A Set's loop also visits what is added on the way, so this goes level by level. */
function reachable(start: Iterable<Group>, next: (group: Group) => Iterable<Group>): Set<Group> {
  const found = new Set(start);
  for (const group of found) for (const other of next(group)) found.add(other);
  return found;
}

const depthOf = (group: Group): number => Math.max(-1, ...Array.from(group.parents, depthOf)) + 1;

/** Hosts and their groups, with the variables that the inventory's own files give them. */
export class Inventory {
  readonly groups = new Map<string, Group>();
  readonly hosts = new Map<string, Host>();
  readonly #all = this.group('all');

  constructor() {
    this.addChild('all', 'ungrouped');
  }

  group(name: string): Group {
    const group = this.groups.get(name) ?? {
      name,
      hosts: new Set(),
      children: new Set(),
      parents: new Set(),
      priority: 1,
      layers: [],
    };
    this.groups.set(name, group);
    return group;
  }

  addChild(parentName: string, childName: string): void {
    const [parent, child] = [this.group(parentName), this.group(childName)];
    if (child === this.#all || reachable([child], (group) => group.children).has(parent)) {
      fail(`the group ${childName} would be inside itself`);
    }
    parent.children.add(child);
    child.parents.add(parent);
  }

  addHosts(groupName: string, pattern: string, variables: Entry[], file?: string): void {
    const group = this.group(groupName);
    const [names, port] = splitPort(pattern);
    for (const name of expandRanges(names)) {
      const ownPort: Entry[] =
        port !== undefined && !this.hosts.has(name) ? [['ansible_port', BigInt(port)]] : [];
      const host: Host = this.hosts.get(name) ?? { groups: new Set(), layers: [], file };
      this.hosts.set(name, host);
      host.groups.add(group);
      group.hosts.add(name);
      if (file !== undefined) host.layers.push(layer(file, [...ownPort, ...variables]));
    }
  }

  setVariable(groupName: string, name: Value, value: Value, file: string): void {
    const group = this.group(groupName);
    if (name === 'ansible_group_priority') group.priority = Number(toText(value));
    else group.layers.push(layer(file, [[name, value]]));
  }

  /** Puts every group under `all`, and just the hosts that have no other group in `ungrouped`. */
  complete(): void {
    const ungrouped = this.group('ungrouped');
    for (const group of this.groups.values()) {
      if (group !== this.#all && group.parents.size === 0) this.addChild('all', group.name);
    }
    for (const [name, { groups }] of this.hosts) {
      if ([...groups].some((group) => group !== this.#all && group !== ungrouped)) {
        groups.delete(ungrouped);
        ungrouped.hosts.delete(name);
      } else {
        groups.add(ungrouped);
        ungrouped.hosts.add(name);
      }
    }
  }

  hostsIn(group: Group): string[] {
    return [
      ...new Set([...reachable([group], (one) => one.children)].flatMap(({ hosts }) => [...hosts])),
    ];
  }

  /** A host's groups but for `all`, from the weakest to the strongest. */
  groupsOf(host: string): Group[] {
    return [...reachable(this.hosts.get(host)?.groups ?? [], (group) => group.parents)]
      .filter((group) => group !== this.#all)
      .sort(
        (a, b) => depthOf(a) - depthOf(b) || a.priority - b.priority || compareText(a.name, b.name),
      );
  }
}
