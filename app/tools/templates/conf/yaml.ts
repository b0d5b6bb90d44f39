import {
  isAlias,
  isMap,
  isScalar,
  parseDocument,
  type ParsedNode,
  type Scalar,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import { fail, placeAt, TemplateError } from '../../../jinja/errors';
import { plainType, SCALAR_READERS } from '../../../jinja/formats/yaml-scalars';
import { Dict, type Entry } from '../../../jinja/values/dict';
import type { Value } from '../../../jinja/values/model';
import { lookUp } from '../../../jinja/values/signature';
import { indentFlows } from './yaml-indent';

/** How many values aliases may add, counted as if each were written out. */
const MAX_ALIASED = 1_000_000;
const STANDARD_TAG = 'tag:yaml.org,2002:';

const REWORDED: Record<string, string> = {
  MULTIPLE_DOCS: 'a file of values holds one document',
  RESOURCE_EXHAUSTION: 'nested too deeply',
};

function typeOf({ tag, type, source = '' }: Scalar): string {
  if (tag && tag !== '!') return tag.replace(STANDARD_TAG, '');
  return type === 'PLAIN' ? plainType(source) : 'str';
}

function readScalar(node: Scalar): Value {
  const [type, text = ''] = [typeOf(node), node.source];
  const read = lookUp(SCALAR_READERS, type);
  if (!read) fail(node.tag ? `the tag ${node.tag} is not supported` : `put ${text} in quotes`);
  const value = read(text);
  return value === undefined ? fail(`'${text}' is not a valid ${type}`) : value;
}

/** The entries that `<<` brings. Of several mappings, the first wins. */
function mergedEntries(value: Value): Entry[] {
  const sources = Array.isArray(value) ? [...value].reverse() : [value];
  return sources.flatMap((source) =>
    source instanceof Dict ? source.entries() : fail('only mappings can be merged with <<'),
  );
}

/** Builds values from the library's tree, whose own typing rules differ from PyYAML's. */
class Builder {
  /** An anchor without a value is still being built. */
  readonly #anchors = new Map<string, { value: Value; size: number } | undefined>();
  #size = 0;
  #aliased = 0;
  offset = 0;

  build(node: ParsedNode | null): Value {
    if (!node) return null;
    this.offset = node.range[0];
    if (isAlias(node)) return this.#alias(node.source);
    if (node.anchor) this.#anchors.set(node.anchor, undefined);
    const sizeBefore = this.#size++;
    const value = isScalar(node) ? readScalar(node) : this.#collection(node);
    if (node.anchor) this.#anchors.set(node.anchor, { value, size: this.#size - sizeBefore });
    return value;
  }

  #alias(name: string): Value {
    const problem = this.#anchors.has(name) ? 'is inside its own anchor' : 'has no anchor';
    const { value, size } = this.#anchors.get(name) ?? fail(`the alias *${name} ${problem}`);
    this.#size += size;
    this.#aliased += size;
    if (this.#aliased > MAX_ALIASED) {
      fail(`aliases expand past the limit of ${MAX_ALIASED.toLocaleString('en')} values`);
    }
    return value;
  }

  #collection(node: YAMLMap.Parsed | YAMLSeq.Parsed): Value {
    if (node.tag && node.tag !== STANDARD_TAG + (isMap(node) ? 'map' : 'seq')) {
      fail(`the tag ${node.tag} is not supported`);
    }
    if (!isMap(node)) return node.items.map((item) => this.build(item));
    let merged: Entry[] = [];
    const own: Entry[] = [];
    for (const { key, value } of node.items) {
      const type = isScalar(key) ? typeOf(key) : undefined;
      if (type === 'merge') merged = merged.concat(mergedEntries(this.build(value)));
      else own.push([type === 'value' ? '=' : this.build(key), this.build(value)]);
    }
    return new Dict(merged.concat(own));
  }
}

/** Reads YAML as PyYAML's `safe_load` does. Errors have a place if there is a `file`. */
export function parseYaml(source: string, file?: string): Value {
  const text = source.replace(/\r\n?/g, '\n');
  const options = { schema: 'failsafe', uniqueKeys: false, prettyErrors: false };
  const asWritten = parseDocument(text, options);
  const repaired = asWritten.errors.length > 0 ? indentFlows(text) : text;
  const { contents, errors } = repaired === text ? asWritten : parseDocument(repaired, options);
  const at = (offset: number) => (file === undefined ? file : placeAt(file, repaired, offset));
  const [error] = errors;
  if (error) fail(`bad YAML: ${REWORDED[error.code] ?? error.message}`, at(error.pos[0]));
  const builder = new Builder();
  try {
    return builder.build(contents);
  } catch (problem) {
    if (problem instanceof TemplateError) problem.place = at(builder.offset);
    throw problem;
  }
}
