import { fail, UndefinedError, type Place } from '../errors';
import { checkLimit } from '../limits';

/** Python's values: None, bool, int (bigint), float (number), str, list, and all the others. */
export type Value = null | boolean | bigint | number | string | Value[] | PyObject;

export type Keywords = ReadonlyMap<string, Value>;

/** What a filter, method or function may ask of the render that calls it. */
export interface Runtime {
  readonly autoescape: boolean;
  /** An undefined value that was born at the running expression. */
  missing(message: string): Undefined;
  apply(kind: 'filter' | 'test', name: string, to: Value, args: Value[], keywords: Keywords): Value;
  knows(kind: 'filter' | 'test', name: string): boolean;
}

/** A value with behaviour of its own. A template reaches only what these methods hand out. */
export abstract class PyObject {
  abstract readonly typeName: string;
  /** `repr()`. Absent where Python would print a memory address, which no config wants. */
  repr?(inner: (value: Value) => string): string;
  /** `str()`, where it differs from `repr()`. */
  text?(): string;
  /** `format()`, for a type with a format language of its own. */
  format?(spec: string): string;
  size?(): number;
  iterate?(): Iterable<Value>;
  attribute?(name: string, runtime: Runtime): Value | undefined;
  item?(key: Value): Value | undefined;
  call?(args: Value[], keywords: Keywords, runtime: Runtime): Value;
  /** A primitive that equal values share. Without it, an object equals only itself. */
  identity?(): string;
  /** Orders values of one type. Without it they have no order. */
  rank?(): number;
  /** `self + other` or `self - other`; undefined if the two do not go together. */
  add?(other: Value, sign: 1 | -1): Value | undefined;
}

export class Tuple extends PyObject {
  readonly typeName = 'tuple';

  /** @param fields Names for the items, as in a named tuple. */
  constructor(
    readonly items: Value[],
    readonly fields: string[] = [],
  ) {
    super();
  }

  override repr(inner: (value: Value) => string) {
    return `(${this.items.map((item) => inner(item)).join(', ')}${this.items.length === 1 ? ',' : ''})`;
  }
  override size() {
    return this.items.length;
  }
  override iterate() {
    return this.items;
  }
  override attribute(name: string) {
    return this.items[this.fields.indexOf(name)];
  }
}

/** Text that is safe in HTML. Plain text that is added to it gets escaped. */
export class Markup extends PyObject {
  readonly typeName = 'Markup';

  constructor(readonly value: string) {
    super();
  }

  override repr(inner: (value: Value) => string) {
    return `Markup(${inner(this.value)})`;
  }
  override text() {
    return this.value;
  }
}

/** A missing value: empty and false when it is used, an error when more is asked of it. */
export class Undefined extends PyObject {
  readonly typeName = 'Undefined';

  /**
   * @param onUse Warns, or fails in strict mode.
   * @param chains Any part of it is undefined too, as in Ansible.
   */
  constructor(
    readonly message: string,
    readonly place?: Place,
    readonly onUse?: (value: Undefined) => void,
    readonly chains = false,
  ) {
    super();
  }

  use(): void {
    this.onUse?.(this);
  }
  raise(): never {
    throw new UndefinedError(this.message, this.place);
  }
  /** An attribute, an item or a slice. */
  part(): this {
    return this.chains ? this : this.raise();
  }
  override repr() {
    this.use();
    return 'Undefined';
  }
  override text() {
    this.use();
    return '';
  }
  override size() {
    this.use();
    return 0;
  }
  override iterate() {
    this.use();
    return [];
  }
  override call(): never {
    this.raise();
  }
  override identity() {
    this.use();
    return 'undefined';
  }
}

/** A lazy sequence that can be read once, as Python's generators and iterators are. */
export class Stream extends PyObject {
  readonly typeName = 'generator';
  readonly #source: Iterator<Value>;
  #taken = 0;

  constructor(source: Iterable<Value>) {
    super();
    this.#source = source[Symbol.iterator]();
  }

  override iterate(): Iterable<Value> {
    // No `return` method: a reader that stops early leaves the rest for the next one.
    const next = () => {
      checkLimit('items', this.#taken++);
      return this.#source.next();
    };
    return { [Symbol.iterator]: () => ({ next }) };
  }
}

export class Range extends PyObject {
  readonly typeName = 'range';

  constructor(
    readonly start: bigint,
    readonly stop: bigint,
    readonly step: bigint,
  ) {
    super();
  }

  override repr() {
    return `range(${this.start}, ${this.stop}${this.step === 1n ? '' : `, ${this.step}`})`;
  }
  override size() {
    const { start, stop, step } = this;
    return Math.max(0, Number((stop - start + step - (step > 0n ? 1n : -1n)) / step));
  }
  override *iterate() {
    const size = this.size();
    checkLimit('items', size);
    for (let left = size, value = this.start; left > 0; left--, value += this.step) yield value;
  }
  override attribute(name: string) {
    return name === 'start' || name === 'stop' || name === 'step' ? this[name] : undefined;
  }
  override identity() {
    const size = this.size();
    return `range ${size} ${size > 0 ? this.start : ''} ${size > 1 ? this.step : ''}`;
  }
}

/** A function, or a method bound to its object. */
export class Callable extends PyObject {
  readonly typeName = 'function';

  constructor(
    readonly name: string,
    readonly run: (args: Value[], keywords: Keywords, runtime: Runtime) => Value,
  ) {
    super();
  }

  override call(args: Value[], keywords: Keywords, runtime: Runtime) {
    return this.run(args, keywords, runtime);
  }
}

const TYPE_NAMES: Record<string, string> = {
  boolean: 'bool',
  bigint: 'int',
  number: 'float',
  string: 'str',
};

export function typeName(value: Value): string {
  if (value === null) return 'NoneType';
  return value instanceof PyObject ? value.typeName : (TYPE_NAMES[typeof value] ?? 'list');
}

/** Fails because a value is of the wrong kind; an undefined one says what is missing instead. */
export function reject(value: Value, wanted: string): never {
  if (value instanceof Undefined) value.raise();
  fail(`expected ${wanted}, not ${typeName(value)}`);
}

/** The characters of a str or Markup; undefined for any other value. */
export function stringOf(value: Value): string | undefined {
  if (typeof value === 'string') return value;
  return value instanceof Markup ? value.value : undefined;
}

/** The number in an int, float or bool; undefined for any other value. */
export function numberOf(value: Value): bigint | number | undefined {
  if (typeof value === 'bigint' || typeof value === 'number') return value;
  return typeof value === 'boolean' ? BigInt(value) : undefined;
}

/** The items of a list or tuple; undefined for any other value. */
export function itemsOf(value: Value): Value[] | undefined {
  if (Array.isArray(value)) return value;
  return value instanceof Tuple ? value.items : undefined;
}

export function expectString(value: Value): string {
  return stringOf(value) ?? reject(value, 'a string');
}

export function expectNumber(value: Value): bigint | number {
  return numberOf(value) ?? reject(value, 'a number');
}

export function expectInt(value: Value): bigint {
  const number = numberOf(value);
  return typeof number === 'bigint' ? number : reject(value, 'an integer');
}

/** An int that counts or indexes something, as a JavaScript number. */
export function expectCount(value: Value): number {
  return Number(expectInt(value));
}
