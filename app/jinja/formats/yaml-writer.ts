import { TemplateError } from '../errors';
import { sorted } from '../values/compare';
import { Dict, type Entry } from '../values/dict';
import { itemsOf, PyObject, reject, stringOf, Tuple, type Value } from '../values/model';
import { Moment } from '../values/moment';
import { floatRepr } from '../values/numbers';
import { textLength } from '../values/strings';
import { LINE_BREAK, Page } from './yaml-page';
import { plainType } from './yaml-scalars';

interface YamlStyle {
  indent: number;
  width: number;
  /** Undefined writes a collection in brackets only if it holds no other. */
  flow?: boolean;
  sortKeys: boolean;
  explicitStart: boolean;
  explicitEnd: boolean;
  /** Follows the C library, which Ansible uses, where that differs from PyYAML's own writer. */
  libyaml: boolean;
}

/** Where a value stands. `indent` is that of the collection around it; the root has none. */
interface Position {
  indent?: number;
  inFlow?: boolean;
  role?: 'key' | 'value';
}

/** A longer key is written after a `?`. */
const fitsAsKey = (text: string, libyaml: boolean) =>
  libyaml ? Buffer.byteLength(text) <= 128 : text !== '' && textLength(text) <= 122;

const isCollection = (value: Value) => value instanceof Dict || itemsOf(value) !== undefined;

function scalarText(value: Value): string {
  if (value instanceof Moment) return value.text();
  if (value instanceof PyObject || Array.isArray(value)) {
    return stringOf(value) ?? reject(value, 'something that YAML can hold');
  }
  if (typeof value !== 'number') return String(value);
  return floatRepr(value)
    .replace(/inf|nan/, '.$&')
    .replace(/^(-?\d+)e/, '$1.0e');
}

class Writer {
  readonly page: Page;
  readonly #anchors = new Map<Value, string>();
  readonly #written = new Set<Value>();

  constructor(readonly style: YamlStyle) {
    this.page = new Page(style.width, style.libyaml);
  }

  #entries(dict: Dict): Entry[] {
    try {
      return this.style.sortKeys ? sorted(dict.entries(), ([key]) => key) : dict.entries();
    } catch (error) {
      // Keys of mixed types stay in their own order.
      if (error instanceof TemplateError) return dict.entries();
      throw error;
    }
  }

  #children(value: Value): Value[] {
    return value instanceof Dict ? this.#entries(value).flat() : (itemsOf(value) ?? []);
  }

  /** Gives an anchor to each collection or date that appears more than once. */
  findRepeats(value: Value, seen = new Set<Value>()): void {
    if (!isCollection(value) && !(value instanceof Moment)) return;
    if (value instanceof Tuple && value.items.length === 0) return;
    if (!seen.has(value)) {
      seen.add(value);
      for (const child of this.#children(value)) this.findRepeats(child, seen);
    } else if (!this.#anchors.has(value)) {
      this.#anchors.set(value, `id${String(this.#anchors.size + 1).padStart(3, '0')}`);
    }
  }

  write(value: Value, position: Position): void {
    const anchor = this.#anchors.get(value);
    if (anchor) {
      const again = this.#written.has(value);
      this.page.word(`${again ? '*' : '&'}${anchor}`);
      this.#written.add(value);
      if (again) return;
    }
    const children = this.#children(value);
    const flow = position.inFlow || (this.style.flow ?? !children.some(isCollection));
    if (!isCollection(value)) this.#scalar(value, position);
    else if (flow || children.length === 0) this.#flow(value, position);
    else this.#block(value, position);
  }

  #deeper({ indent = 0 }: Position): number {
    return indent + this.style.indent;
  }

  #scalar(value: Value, position: Position): void {
    const text = scalarText(value);
    const indent = position.role === 'key' ? undefined : this.#deeper(position);
    const isText = stringOf(value) !== undefined;
    if (
      this.page.canBePlain(text, position.inFlow ?? false) &&
      !(isText && plainType(text) !== 'str')
    ) {
      this.page.plain(text, indent);
      return;
    }
    if (!isText) this.page.word(this.style.libyaml ? '!' : '!!timestamp');
    this.page.quoted(text, indent);
  }

  #entry([key, value]: Entry, position: Position & { indent: number }): void {
    const { page } = this;
    const text = isCollection(key) ? undefined : scalarText(key);
    if (text !== undefined && fitsAsKey(text, this.style.libyaml) && !LINE_BREAK.test(text)) {
      this.write(key, { ...position, role: 'key' });
      page.attach(':');
    } else {
      page.bullet('?');
      this.write(key, { ...position, role: 'value' });
      if (!position.inFlow || page.column > page.width) page.indentTo(position.indent);
      page.bullet(':');
    }
    this.write(value, { ...position, role: 'value' });
  }

  #flow(value: Value, position: Position): void {
    const { page } = this;
    const inside = { indent: this.#deeper(position), inFlow: true };
    const separate = (index: number) => {
      if (index > 0) page.attach(',');
      if (page.column > page.width) page.indentTo(inside.indent);
    };
    page.open(value instanceof Dict ? '{' : '[');
    if (value instanceof Dict) {
      for (const [index, entry] of this.#entries(value).entries()) {
        separate(index);
        this.#entry(entry, inside);
      }
    } else {
      for (const [index, item] of this.#children(value).entries()) {
        separate(index);
        this.write(item, inside);
      }
    }
    page.attach(value instanceof Dict ? '}' : ']');
  }

  #block(value: Value, position: Position): void {
    const { page } = this;
    // A list under a key is not indented further than the key.
    const flush = !(value instanceof Dict) && position.role === 'value' && !page.isIndenting();
    const indent =
      flush || position.indent === undefined ? (position.indent ?? 0) : this.#deeper(position);
    if (value instanceof Dict) {
      for (const entry of this.#entries(value)) {
        page.indentTo(indent);
        this.#entry(entry, { indent });
      }
      return;
    }
    for (const item of this.#children(value)) {
      page.indentTo(indent);
      page.bullet('-');
      this.write(item, { indent });
    }
  }
}

/** PyYAML's `safe_dump`, with `allow_unicode`. */
export function toYaml(value: Value, style: YamlStyle): string {
  const indent = style.indent > 1 && style.indent < 10 ? style.indent : 2;
  const writer = new Writer({
    ...style,
    indent,
    width:
      style.libyaml && style.width < 0 ? Infinity : style.width > indent * 2 ? style.width : 80,
  });
  const { page } = writer;
  if (style.explicitStart) page.word('---');
  writer.findRepeats(value);
  writer.write(value, {});
  const endsPlain = !style.libyaml && !isCollection(value) && !/^(--- )?['"]/.test(page.text);
  return `${page.text}\n${style.explicitEnd || endsPlain ? '...\n' : ''}`;
}
