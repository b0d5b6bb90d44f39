// jq passes on values, not spellings: `0644` becomes 644, and `yes` the text "yes". Written so, they
// mean something else to a YAML 1.1 reader such as Ansible. This finds each value of the output in the
// input again, by the keys above it, and gives it its old spelling.
import * as yaml from 'js-yaml';
import { numeralOf, READ_SCHEMA } from '../formats/yaml';
import { spell } from '../formats/value';

/** The YAML that values were read from, and the filter that they went through, if it is known. */
export interface Origin {
  sources: string[];
  filter?: string;
}

type Tree = Exclude<yaml.Node, yaml.AliasNode>;
type Visit = (node: Tree, path: (string | number)[]) => void;

/** Stands in a path for a key itself, as against its value. */
const KEY = '\0';
const MIXED = Symbol('spelled in several ways');
/** What a filter may hold and still only pick and move values: it cannot come to 644 by itself. */
const COPYING =
  /"(?:[^"\\]|\\[^(])*"|[.$]\w+|\w+\s*:|\b(?:\d+|map|select|first|last|del|pick|has|and|or|not|as|values|sort_by|unique_by|reverse|test)\b|[\s.|,?()[\]{}=!<>]/g;

function kindOf({ tag }: yaml.ScalarNode): string {
  return /^(?:!!|tag:yaml\.org,2002:)(int|float|bool|null)$/.exec(tag)?.[1] ?? 'str';
}

/** A scalar's value as JSON, the same before and after jq. */
function jsonOf(node: yaml.ScalarNode): string {
  const kind = kindOf(node);
  if (kind === 'str') return JSON.stringify(node.value);
  if (kind === 'bool') return node.value.toLowerCase();
  const numeral = kind === 'null' ? undefined : numeralOf(node.value);
  const json = numeral ? spell(numeral, 'json') : 'null';
  return /e/i.test(json) ? Number(json).toExponential() : json;
}

function valueOf(node: yaml.Node): string {
  if (node.kind === 'scalar') return jsonOf(node);
  if (node.kind === 'alias') return '*';
  if (node.kind === 'sequence') return `[${node.items.map(valueOf).join()}]`;
  return `{${node.items
    .map(({ key, value }) => valueOf(key) + valueOf(value))
    .sort()
    .join()}}`;
}

/** JSON's keys are text, so `443:` comes out as `"443":`. */
function keyOf(node: yaml.Node): string {
  return node.kind === 'scalar' && kindOf(node) === 'str' ? node.value : valueOf(node);
}

/** Goes through aliases and merges, so that a node is met wherever its value lands. */
function walk(documents: yaml.Document[], visit: Visit): void {
  const anchored = new Map<string, Tree>();
  function enter(given: yaml.Node, path: (string | number)[], expanding: boolean): void {
    const node = given.kind === 'alias' ? anchored.get(given.anchor) : given;
    if (!node) return;
    if (node.anchor && !expanding && node === given) anchored.set(node.anchor, node);
    const inside = expanding || node !== given;
    visit(node, path);
    if (node.kind === 'sequence')
      node.items.forEach((item, index) => enter(item, [...path, index], inside));
    if (node.kind !== 'mapping') return;
    for (const { key, value } of node.items) {
      const name = keyOf(key);
      if (key.kind === 'scalar') visit(key, [...path, name, KEY]);
      enter(value, name === '<<' ? path : [...path, name], inside);
    }
  }
  for (const { contents } of documents) if (contents) enter(contents, [], false);
}

/** Whether writing the node's value afresh would spell it otherwise. */
function isSpecial(node: Tree, isKey: boolean): boolean {
  if (node.tagged) return true;
  if (node.kind !== 'scalar' || node.style !== yaml.SCALAR_STYLE.PLAIN) return false;
  if (kindOf(node) !== 'str') return isKey || jsonOf(node) !== node.value || /\de/.test(node.value);
  return node.value !== '<<' && plainTag(node.value) !== yaml.strTag.tagName;
}

function plainTag(text: string): string {
  return yaml.DUMP_SCHEMA.checkImplicitScalarTag(text).tagName;
}

/** Returns what respells documents that are about to be written. */
export function respeller({ sources, filter }: Origin): (documents: yaml.Document[]) => void {
  const input = sources.flatMap((source) =>
    yaml.eventsToAst(yaml.parseEvents(source, { maxDepth: Infinity }), {
      source,
      schema: READ_SCHEMA,
    }),
  );
  const keysIn = (path: (string | number)[]) => path.filter((step) => typeof step === 'string');
  /** Keys that have a tagged list or mapping. Only under them is a whole collection worth spelling out. */
  const taggedKeys = new Set<string | undefined>();
  function identity(node: Tree, path: (string | number)[]): string | undefined {
    if (path.at(-1) === KEY) return KEY + keyOf(node);
    return node.kind === 'scalar' || taggedKeys.has(keysIn(path).at(-1))
      ? valueOf(node)
      : undefined;
  }
  /** The names of a place, from the most exact to the least: its path, then ever fewer of its keys. */
  function placesOf(path: (string | number)[]): string[] {
    const keys = keysIn(path);
    const ends = keys.map((_, from) => JSON.stringify(keys.slice(from)));
    return [`=${JSON.stringify(path)}`, `/${JSON.stringify(keys)}`, ...ends, ''];
  }

  const known = new Map<string | undefined, Map<string, Tree | null | typeof MIXED>>();
  walk(input, (node, path) => {
    if (!isSpecial(node, path.at(-1) === KEY)) return;
    if (node.kind !== 'scalar') taggedKeys.add(keysIn(path).at(-1));
    known.set(identity(node, path), new Map());
  });
  const spellingOf = (node: Tree | null) =>
    node && `${node.tagged ? node.tag : ''} ${node.kind === 'scalar' ? node.value : ''}`;
  walk(input, (node, path) => {
    const places = known.get(identity(node, path));
    if (!places) return;
    const special = isSpecial(node, path.at(-1) === KEY) ? node : null;
    for (const place of placesOf(path)) {
      const other = places.get(place);
      const agrees =
        other === undefined || (other !== MIXED && spellingOf(other) === spellingOf(special));
      places.set(place, agrees ? special : MIXED);
    }
  });

  /** Under a key that is new to it, a value is the old one only if the filter cannot have made it. */
  const copying = filter?.replace(COPYING, '') === '';
  const wasMoved = (value: string) =>
    copying && !/^(?:null|true|false)$/.test(value) && !filter.includes(value);

  return (documents) =>
    walk(documents, (node, path) => {
      const value = identity(node, path);
      const places = known.get(value);
      if (!places || value === undefined) return;
      const place = placesOf(path).find((each) => places.has(each));
      const old = place || wasMoved(value) ? places.get(place ?? '') : undefined;
      if (!old || old === MIXED) return;
      Object.assign(node, { tag: old.tag, tagged: old.tagged });
      if (old.kind !== 'scalar' || node.kind !== 'scalar') return;
      Object.assign(node, { value: old.value, style: old.style });
      if (!old.tagged) node.tag = plainTag(old.value);
    });
}
