import { fail } from '../errors';
import { DICT_METHODS, LIST_METHODS, SEQUENCE_METHODS } from './collection-methods';
import { Dict } from './dict';
import {
  itemsOf,
  Markup,
  numberOf,
  PyObject,
  Range,
  stringOf,
  Tuple,
  typeName,
  Undefined,
  type Runtime,
  type Value,
} from './model';
import { bitLength } from './numbers';
import { itemAt, toList } from './sequences';
import { lookUp, methodOf, takes, type Natives } from './signature';
import { markupMethod, STRING_METHODS } from './string-methods';
import { repr } from './text';

const INT_METHODS: Natives<bigint> = { bit_length: takes('', (self) => BigInt(bitLength(self))) };
const FLOAT_METHODS: Natives<number> = { is_integer: takes('', (self) => Number.isInteger(self)) };

const DICT_METHOD_NAMES = new Set(Object.keys(DICT_METHODS));

const OF_INTS =
  /^(real|imag|numerator|denominator|conjugate|bit_count|(to|from)_bytes|as_integer_ratio)$/;
const OF_DATES =
  /^(min|max|resolution|today|now|replace|combine|fold|dst|toordinal|isocalendar|astimezone|(c|strp)time|time(tz|tuple|stamp)?|tz(info|name)|(utc|from)[a-z]+)$/;

/** Python has these. Treating them as undefined would be a silent difference. */
const UNSUPPORTED: Record<string, RegExp> = {
  str: /^encode$/,
  Markup: /^(encode|escape|unescape|striptags)$/,
  bool: OF_INTS,
  int: OF_INTS,
  date: OF_DATES,
  datetime: OF_DATES,
  float: /^(real|imag|conjugate|hex|fromhex|as_integer_ratio)$/,
};

function builtInAttribute(value: Value, name: string): Value | undefined {
  if (value instanceof Dict) return methodOf(value, DICT_METHODS, name);
  if (typeof value === 'string') return methodOf(value, STRING_METHODS, name);
  if (Array.isArray(value)) return methodOf(value, LIST_METHODS, name);
  if (value instanceof Markup) return markupMethod(value, name);
  if (value instanceof Tuple || value instanceof Range) {
    return lookUp(SEQUENCE_METHODS, name) && methodOf(toList(value), SEQUENCE_METHODS, name);
  }
  const number = numberOf(value);
  if (typeof number === 'bigint') return methodOf(number, INT_METHODS, name);
  return number === undefined ? undefined : methodOf(number, FLOAT_METHODS, name);
}

/** A method or field, never an item; undefined if there is none. */
export function findAttribute(value: Value, name: string, runtime: Runtime): Value | undefined {
  if (value instanceof Undefined) return value.part();
  const own = value instanceof PyObject ? value.attribute?.(name, runtime) : undefined;
  return own === undefined ? builtInAttribute(value, name) : own;
}

function findItem(value: Value, key: Value): Value | undefined {
  if (value instanceof Undefined) return value.part();
  if (value instanceof PyObject && value.item) return value.item(key);
  const index = numberOf(key);
  return typeof index === 'bigint' ? itemAt(value, Number(index)) : undefined;
}

/** The undefined value for a part that `value` lacks. `written` is how the template names `value`. */
export function absent(value: Value, key: Value, runtime: Runtime, written?: string): Undefined {
  if (key instanceof Undefined) return key;
  const name = stringOf(key);
  if (name && (/^__\w+__$/.test(name) || UNSUPPORTED[typeName(value)]?.test(name))) {
    fail(`the attribute '${name}' of ${typeName(value)} is not available`);
  }
  const part = value instanceof Dict ? 'key' : itemsOf(value) && !name ? 'item' : 'attribute';
  const owner = written ?? `the ${typeName(value)}`;
  const detail = value === null ? ' is None, and' : '';
  return runtime.missing(`${owner}${detail} has no ${part} ${repr(key)}, so it is undefined`);
}

/** `value.name`: an attribute first, then an item. */
export function attributeOf(value: Value, name: string, runtime: Runtime): Value | undefined {
  if (value instanceof Dict && !DICT_METHOD_NAMES.has(name)) return value.get(name);
  const attribute = findAttribute(value, name, runtime);
  return attribute === undefined ? findItem(value, name) : attribute;
}

/** `value[key]`: an item first, then an attribute. */
export function itemOf(value: Value, key: Value, runtime: Runtime): Value | undefined {
  const item = findItem(value, key);
  const name = stringOf(key);
  return item === undefined && name !== undefined ? findAttribute(value, name, runtime) : item;
}
