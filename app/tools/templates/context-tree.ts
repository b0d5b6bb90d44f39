import type { ContextNode } from '../../contract/templates';
import type { Layer } from './conf/layers';
import { DICT_METHODS } from '../../jinja/values/collection-methods';
import { Dict, type Entry } from '../../jinja/values/dict';
import type { Value } from '../../jinja/values/model';
import { repr, toText } from '../../jinja/values/text';
import { Domain, SYSTEM_HOSTS_FILE } from './network/hosts';
import type { Context } from './render-recipe';
import { VARIABLE_NAMES, variablesFrom } from './variables';

const MAX_CHILDREN = 200;
const MAX_NODES_PER_VARIABLE = 3000;
const MAX_SUMMARY = 120;

type Origin = Pick<Layer, 'origin' | 'value'>;

interface Branch {
  node: ContextNode;
  value: Value;
  /** The layers that have a say in this value, cut down to it. */
  layers: Origin[];
}

function entriesIn(value: Value): Entry[] | undefined {
  if (Array.isArray(value)) return value.map((item, index) => [BigInt(index), item]);
  return value instanceof Dict ? value.entries() : undefined;
}

function summarize(value: Value): string {
  if (value instanceof Domain && value.address) return repr(value.address);
  const count = (size: number, thing: string) => `${size} ${thing}${size === 1 ? '' : 's'}`;
  if (value instanceof Dict) return count(value.size(), 'key');
  if (Array.isArray(value)) return count(value.length, 'item');
  const text = typeof value === 'string' ? repr(value.slice(0, MAX_SUMMARY)) : toText(value);
  return text.length > MAX_SUMMARY ? `${text.slice(0, MAX_SUMMARY)}…` : text;
}

/** A dot works for a plain word, unless a dict has a method of that name. */
function stepTo(key: Value): string {
  const word = typeof key === 'string' && /^[a-z_]\w*$/i.test(key);
  return word && !Object.hasOwn(DICT_METHODS, key) ? `.${key}` : `[${repr(key)}]`;
}

function branch(
  key: Value,
  step: string,
  value: Value,
  layers: Origin[],
  inherited?: string,
): Branch {
  const origin = layers.at(-1)?.origin ?? inherited;
  return { node: { key: toText(key), step, summary: summarize(value), origin }, value, layers };
}

function layersAt(layers: Origin[], key: Value): Origin[] {
  return layers.flatMap(({ origin, value: parent }) => {
    const value = parent instanceof Dict ? parent.get(key) : undefined;
    return value === undefined ? [] : [{ origin, value }];
  });
}

/** Grows level by level, so that it is the deepest values that a limit leaves out. */
function grow(root: Branch): ContextNode {
  const branches = [root];
  for (const { node, value, layers } of branches) {
    const entries = entriesIn(value);
    if (!entries) continue;
    const room = Math.min(MAX_CHILDREN, MAX_NODES_PER_VARIABLE - branches.length);
    const children = entries
      .slice(0, room)
      .map(([key, item]) => branch(key, stepTo(key), item, layersAt(layers, key), node.origin));
    branches.push(...children);
    node.children = children.map((child) => child.node);
    if (entries.length > room) node.omitted = entries.length - room;
  }
  return root.node;
}

export function treeOf(name: string, value: Value, origin?: string): ContextNode {
  return grow(branch(name, name, value, [], origin));
}

/** Every variable that the template sees, each value with the file that it came from. */
export function contextTree(context: Context): ContextNode[] {
  const variables = variablesFrom(context);
  const hostsFile = context.recipe.hostsFile ?? SYSTEM_HOSTS_FILE;
  const trees = VARIABLE_NAMES.map((name) => {
    const layers = name === 'conf' ? context.layers : [];
    const origin = name === 'hosts' ? hostsFile : undefined;
    return grow(branch(name, name, variables(name) ?? null, layers, origin));
  });
  if (!context.recipe.topLevel) return trees;
  const keys =
    trees[0]?.children?.filter(({ key }) => /^[a-z_]\w*$/i.test(key) && key !== 'conf') ?? [];
  const promoted = keys.map((node) => ({ ...node, step: node.key }));
  return [...promoted, ...trees.filter((tree) => !promoted.some(({ key }) => key === tree.key))];
}
