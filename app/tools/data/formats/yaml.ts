import * as yaml from 'js-yaml';
import { Failure } from '../../../platform/errors';
import { decimal, inline, MAX_DEPTH, Numeral, spell, SyntaxFault, type Value } from './value';

/** Aliases may repeat a node, and so make a short file endless. This is in characters and nodes. */
const MAX_GROWTH = 20_000_000;

const INTEGER = /^[-+]?\d+$/;
const PREFIXED_INTEGER = /^0(?:o[0-7]+|x[\da-fA-F]+)$/;
const FLOAT =
  /^(?:[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;

type Mapping = Map<string, Value>;

export function numeralOf(source: string, pattern = FLOAT): Numeral | undefined {
  if (PREFIXED_INTEGER.test(source)) return new Numeral(BigInt(source).toString());
  return pattern.test(source) ? decimal(source) : undefined;
}

function numberTag(base: yaml.ScalarTagDefinition, pattern: RegExp) {
  return yaml.defineScalarTag(base.tagName, {
    ...base,
    resolve: (source) => numeralOf(source, pattern) ?? yaml.NOT_RESOLVED,
    identify: (value) =>
      value instanceof Numeral && INTEGER.test(value.text) === (pattern === INTEGER),
    represent: (value: Numeral) => spell(value, 'yaml'),
  });
}

const NUMBER_TAGS = [numberTag(yaml.intCoreTag, INTEGER), numberTag(yaml.floatCoreTag, FLOAT)];

/** What tells the scalars that are read apart. */
export const READ_SCHEMA = yaml.CORE_SCHEMA.withTags(NUMBER_TAGS);

/** JSON's keys are text, while YAML's can be anything. */
function keyText(key: unknown): string {
  if (typeof key === 'string') return key;
  checkGrowth([key as Value], 0);
  return inline(key as Value);
}

const mapping = {
  create: (): Mapping => new Map(),
  addPair(map: Mapping, key: unknown, value: unknown) {
    map.set(keyText(key), value as Value);
    return '';
  },
  has: (map: Mapping, key: unknown) => map.has(keyText(key)),
  keys: (map: Mapping) => map.keys(),
  get: (map: Mapping, key: unknown) => map.get(keyText(key)),
  identify: () => false,
};

/** Accepts every tag that is not YAML's own, such as CloudFormation's `!Ref`. */
function foreignTags(keep: boolean) {
  const tagged = (tag: string, value: Value): Value => (keep ? new Map([[tag, value]]) : value);
  const common = { matchByTagPrefix: true, identify: () => false };
  return [
    yaml.defineScalarTag('', { ...common, resolve: (source, _, tag) => tagged(tag, source) }),
    yaml.defineSequenceTag('', {
      ...common,
      create: (tag) => ({ tag, items: [] as Value[] }),
      addItem: ({ items }, item) => void items.push(item as Value),
      finalize: ({ tag, items }) => tagged(tag, items),
    }),
    yaml.defineMappingTag('', {
      ...mapping,
      ...common,
      create: (tag) => ({ tag, map: mapping.create() }),
      addPair: ({ map }, key, value) => mapping.addPair(map, key, value),
      has: ({ map }, key) => mapping.has(map, key),
      finalize: ({ tag, map }) => tagged(tag, map) as Mapping,
    }),
  ];
}

function checkGrowth(documents: Value[], sourceLength: number): void {
  let room = MAX_GROWTH + sourceLength * 2;
  function visit(value: Value, depth: number): void {
    room -= 1 + (typeof value === 'string' ? value.length : 0);
    if (room < 0 || depth > MAX_DEPTH) throw new RangeError('its aliases expand without end');
    if (Array.isArray(value)) for (const item of value) visit(item, depth + 1);
    if (!(value instanceof Map)) return;
    for (const [key, item] of value) {
      room -= key.length;
      visit(item, depth + 1);
    }
  }
  visit(documents, -1);
}

/**
 * Parses every document as YAML 1.2 with merge keys: `no`, `on` and dates stay text.
 * With `keepTags`, `!Ref x` becomes `{"!Ref": "x"}`; otherwise it is `x`.
 */
export function parseYaml(text: string, name: string, { keepTags = false } = {}): Value[] {
  const schema = READ_SCHEMA.withTags(
    yaml.mergeTag,
    yaml.defineMappingTag(yaml.mapTag.tagName, mapping),
    foreignTags(keepTags),
  );
  try {
    const options = { schema, maxDepth: MAX_DEPTH, maxTotalMergeKeys: MAX_GROWTH / 10 };
    const documents = yaml.loadAll(text, options) as Value[];
    checkGrowth(documents, text.length);
    return documents;
  } catch (error) {
    if (error instanceof RangeError) throw new Failure(`${name}: ${error.message}`);
    if (!(error instanceof yaml.YAMLException)) throw error;
    const { line = 0, column = 0 } = error.mark ?? {};
    throw new SyntaxFault(name, error.reason, line + 1, column + 1);
  }
}

/** Text that a YAML 1.1 reader would take for something else, such as `no`, is quoted. */
export function toYaml(
  documents: Value[],
  transform?: (documents: yaml.Document[]) => void,
): string {
  const numbers = yaml.DUMP_SCHEMA.implicitScalarTags.flatMap((base) => {
    const own = NUMBER_TAGS.find(({ tagName }) => tagName === base.tagName);
    return own ? [{ ...own, checkPattern: base.checkPattern }] : [];
  });
  const schema = yaml.DUMP_SCHEMA.withTags(numbers, yaml.realMapTag);
  const dump = (value: Value) =>
    yaml.dump(value, { schema, noRefs: true, lineWidth: -1, ...(transform && { transform }) });
  return documents.map(dump).join('---\n');
}
