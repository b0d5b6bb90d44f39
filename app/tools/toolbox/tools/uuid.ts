import { MAX, NIL, v4, v5, v7 } from 'uuid';
import type { Fact } from '../../../contract/small-tools/report';
import { asAligned, asLines, FieldError, visible, type Outcome, type ValuesOf } from '../tool';

type Values = ValuesOf<'uuid'>;

/** From RFC 9562. */
const NAMESPACES = new Map([
  ['dns', v5.DNS],
  ['url', v5.URL],
  ['oid', '6ba7b812-9dad-11d1-80b4-00c04fd430c8'],
  ['x500', '6ba7b814-9dad-11d1-80b4-00c04fd430c8'],
]);
const VERSIONS = [
  undefined,
  'a time and a MAC address',
  'DCE security',
  'the MD5 of a name',
  'random',
  'the SHA-1 of a name',
  'a time and a node, in time order',
  'a time and random bits',
  'a layout of its maker',
];
/** Versions 1 and 6 count tenths of microseconds from 15 October 1582. */
const GREGORIAN_MS = Date.UTC(1582, 9, 15);

function digitsOf(typed: string, field: string): string {
  const digits = typed.toLowerCase().replace(/^\s*urn:uuid:|[\s{}"'-]/g, '');
  if (/^[\da-f]{32}$/.test(digits)) return digits;
  throw new FieldError(field, `"${visible(typed)}" is not a UUID, which has 32 hex digits`);
}

function timeIn(digits: string, version: number): number | undefined {
  const fromTicks = (hex: string) => Number(BigInt(`0x${hex}`) / 10_000n) + GREGORIAN_MS;
  if (version === 1)
    return fromTicks(digits.slice(13, 16) + digits.slice(8, 12) + digits.slice(0, 8));
  if (version === 6) return fromTicks(digits.slice(0, 12) + digits.slice(13, 16));
  return version === 7 ? parseInt(digits.slice(0, 12), 16) : undefined;
}

function inspect(typed: string) {
  const digits = digitsOf(typed, 'ids');
  const uuid = digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  if (uuid === NIL || uuid === MAX)
    return { uuid, kind: `the ${uuid === NIL ? 'nil' : 'max'} UUID` };
  const version = parseInt(digits.charAt(12), 16);
  const content = VERSIONS[version];
  if (!content || !/[89ab]/.test(digits.charAt(16))) return { uuid, kind: 'not of RFC 9562' };
  const time = timeIn(digits, version);
  return {
    uuid,
    version,
    kind: `version ${version}: ${content}`,
    time: time === undefined ? undefined : new Date(time).toISOString(),
    node: version === 1 || version === 6 ? digits.slice(20).replace(/..\B/g, '$&:') : undefined,
  };
}

function factsOf({ uuid, kind, time, node }: ReturnType<typeof inspect>): Fact[] {
  return Object.entries({ UUID: uuid, Kind: kind, Made: time, Node: node }).flatMap(
    ([label, value]) => (value ? [{ label, value }] : []),
  );
}

function make({ name, namespace, version, count }: Values): string[] {
  if (name === undefined) {
    if (namespace !== undefined) throw new FieldError('name', 'is missing');
    return Array.from({ length: count }, () => (version === '7' ? v7() : v4()));
  }
  const known = NAMESPACES.get((namespace ?? 'dns').toLowerCase().replace(/^@/, ''));
  return [v5(name, known ?? Buffer.from(digitsOf(namespace ?? '', 'namespace'), 'hex'))];
}

export function run(values: Values): Outcome {
  if (values.ids.length > 0) {
    const found = values.ids.map(inspect);
    return {
      output: found.map((one) => asAligned(factsOf(one))).join('\n'),
      gist: found.map(({ kind, time }) => (time ? `${kind}, ${time}` : kind)).join(' · '),
      data: found,
      view: () => found.map((one) => ({ kind: 'facts', facts: factsOf(one) })),
    };
  }
  const phrases = make(values).map((uuid) => (values.upper ? uuid.toUpperCase() : uuid));
  return { output: asLines(phrases), data: phrases, view: () => [{ kind: 'phrases', phrases }] };
}
