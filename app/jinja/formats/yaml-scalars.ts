import type { Value } from '../values/model';
import { parseMoment } from '../values/moment';

/** How YAML 1.1, as PyYAML reads it, tells the type of a scalar that has no quotes. */
const SHAPES = {
  null: /^(?:~|null|Null|NULL|)$/,
  bool: /^(?:yes|Yes|YES|no|No|NO|true|True|TRUE|false|False|FALSE|on|On|ON|off|Off|OFF)$/,
  int: /^[-+]?(?:0b[01_]+|0x[\da-fA-F_]+|0[0-7_]*|[1-9][\d_]*(?::[0-5]?\d)*)$/,
  float:
    /^(?:(?:[-+]?\d[\d_]*\.|\.\d)[\d_]*(?:[eE][-+]\d+)?|[-+]?\d[\d_]*(?::[0-5]?\d)+\.[\d_]*|[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/,
  timestamp:
    /^\d{4}-(?:\d\d-\d\d|\d\d?-\d\d?(?:[Tt]|[ \t]+)\d\d?:\d\d:\d\d(?:\.\d*)?(?:[ \t]*(?:Z|[-+]\d\d?(?::\d\d)?))?)$/,
  merge: /^<<$/,
  value: /^=$/,
};

const TYPED_SHAPES = Object.entries(SHAPES);
/** Most text can be told from every other type by its start. */
const MAY_BE_TYPED = /^(?:[-+.\d~<=]|[ynotf][a-z]{1,4}$|$)/i;

export function plainType(text: string): string {
  if (!MAY_BE_TYPED.test(text)) return 'str';
  return TYPED_SHAPES.find(([, shape]) => shape.test(text))?.[0] ?? 'str';
}

function readInt(text: string): bigint | undefined {
  if (/^[1-9]\d*$/.test(text)) return BigInt(text);
  const digits = text.replace(/^[-+]|_/g, '');
  if (!SHAPES.int.test(text) || !/^(0[bx].|\d(?![bx]))/.test(digits)) return undefined;
  const places = digits.replace(/^0(?=\d)/, '0o').split(':');
  const size = places.reduce((total, place) => total * 60n + BigInt(place), 0n);
  return text.startsWith('-') ? -size : size;
}

function readFloat(text: string): number | undefined {
  const digits = text.replace(/^[-+]|_/g, '').toLowerCase();
  if (digits === '.nan') return NaN;
  const places = digits.replace('.inf', 'Infinity').split(':').reverse();
  const size = places.reduce((total, place, index) => total + Number(place) * 60 ** index, 0);
  if (Number.isNaN(size) || digits === '') return undefined;
  return text.startsWith('-') ? -size : size;
}

/** Reads text as a type; undefined if it is not of that type. */
export const SCALAR_READERS: Record<string, (text: string) => Value | undefined> = {
  str: (text) => text,
  null: () => null,
  bool: (text) => (SHAPES.bool.test(text.toLowerCase()) ? /^(y|t|on)/i.test(text) : undefined),
  int: readInt,
  float: readFloat,
  timestamp: parseMoment,
};
