// The binary XML of an evtx file. An event names a template, stored once in its chunk, and gives
// the values for that template's gaps. See [MS-EVEN6] 2.2.12.
import type { Element } from './element';
import { textsOf } from './values';

// prettier-ignore
const TOKEN = {
  end: 0, open: 1, content: 2, empty: 3, close: 4, text: 5, attribute: 6, cdata: 7, character: 8,
  entity: 9, target: 10, instruction: 11, template: 12, gap: 13, optionalGap: 14, header: 15,
};
/** On an element: it has attributes. On other tokens: more of their kind follow. */
const MORE = 0x40;
const NESTED_XML = 0x21;
const TEMPLATE_HEADER_BYTES = 24;
const ENTITIES: Partial<Record<string, string>> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
};
/** A damaged or hostile event could refer to itself, or unfold without end. */
const MAX_DEPTH = 32;
const MAX_WORK = 2 ** 22;

/** Text, the number of a value, or an element. */
type Node = string | number | Outline;
interface Outline {
  name: string;
  attributes: [name: string, value: Node[]][];
  content: Node[];
}
/** The texts of a value, or its elements. */
type Value = (string | Element)[];

/** Reads the events of one chunk. Damage is thrown as a RangeError. */
export class BinaryXml {
  readonly #templates = new Map<number, Node[]>();
  #at = 0;
  #depth = 0;
  #work = 0;

  constructor(private readonly chunk: Buffer) {}

  eventAt(offset: number): Element | undefined {
    this.#depth = this.#work = 0;
    return this.#fragment(offset).find((item) => typeof item !== 'string');
  }

  #number(bytes: number): number {
    return this.chunk.readUIntLE((this.#at += bytes) - bytes, bytes);
  }

  #string(): string {
    const length = 2 * this.#number(2);
    this.#spend(length);
    return this.chunk.toString('utf16le', this.#at, (this.#at += length));
  }

  #spend(work: number): void {
    if ((this.#work += work) > MAX_WORK) throw new RangeError('too large');
  }

  #deeper<T>(read: () => T): T {
    if (++this.#depth > MAX_DEPTH) throw new RangeError('too deep');
    const result = read();
    this.#depth--;
    return result;
  }

  /** A name stands where it is first used, and is referred to after that. */
  #name(): string {
    const [offset, after] = [this.#number(4), this.#at];
    this.#at = offset + 6;
    const name = this.#string();
    this.#at = offset === after ? this.#at + 2 : after;
    return name;
  }

  #fragment(offset: number): Value {
    this.#at = offset + (this.chunk[offset] === TOKEN.header ? 4 : 0);
    if (this.chunk[this.#at] !== TOKEN.template) return this.#fill(this.#nodes(false), []);
    this.#at += 6;
    const template = this.#template(this.#number(4));
    const kinds: [size: number, type: number][] = [];
    for (let left = this.#number(4); left > 0; left--)
      kinds.push([this.#number(2), this.#number(2) & 0xff]);
    this.#spend(kinds.length * 16);
    let at = this.#at;
    const values = kinds.map(([size, type]) => {
      const from = at;
      at += size;
      this.#spend(size);
      if (type === NESTED_XML && size > 0) return this.#deeper(() => this.#fragment(from));
      return textsOf(type, this.chunk.subarray(from, at));
    });
    return this.#fill(template, values);
  }

  #template(offset: number): Node[] {
    const here = this.#at;
    let nodes = this.#templates.get(offset);
    if (!nodes) {
      this.#at = offset + TEMPLATE_HEADER_BYTES;
      this.#templates.set(offset, (nodes = this.#nodes(true)));
    }
    const size =
      TEMPLATE_HEADER_BYTES + this.chunk.readUInt32LE(offset + TEMPLATE_HEADER_BYTES - 4);
    this.#at = offset === here ? here + size : here;
    return nodes;
  }

  /** The nodes up to a token that ends them, which is left unread. */
  #nodes(inTemplate: boolean): Node[] {
    const nodes: Node[] = [];
    for (;;) {
      this.#spend(1);
      const token = this.#number(1);
      const kind = token & ~MORE;
      if (kind === TOKEN.open) nodes.push(this.#deeper(() => this.#element(token, inTemplate)));
      else if (kind === TOKEN.header) this.#at += 3;
      else if (kind === TOKEN.text && this.#number(1) > 0) nodes.push(this.#string());
      else if (kind === TOKEN.cdata) nodes.push(this.#string());
      else if (kind === TOKEN.character) nodes.push(String.fromCharCode(this.#number(2)));
      else if (kind === TOKEN.entity) nodes.push(ENTITIES[this.#name()] ?? '');
      else if (kind === TOKEN.target) this.#name();
      else if (kind === TOKEN.instruction) this.#string();
      else if (kind === TOKEN.gap || kind === TOKEN.optionalGap)
        nodes.push(this.#number(3) & 0xffff);
      else {
        this.#at--;
        return nodes;
      }
    }
  }

  #element(token: number, inTemplate: boolean): Outline {
    // Before its size, an element of a template has the number of a value that it depends on.
    if (inTemplate || this.chunk.readUInt16LE(this.#at) === 0xffff) this.#at += 2;
    this.#at += 4;
    const element: Outline = { name: this.#name(), attributes: [], content: [] };
    if (token & MORE) this.#at += 4;
    let next: number;
    while ((next = this.#number(1) & ~MORE) === TOKEN.attribute)
      element.attributes.push([this.#name(), this.#nodes(inTemplate)]);
    if (next === TOKEN.empty) return element;
    if (next === TOKEN.content) element.content = this.#nodes(inTemplate);
    if (this.#number(1) !== TOKEN.close) throw new RangeError('an element does not end');
    return element;
  }

  #fill(nodes: Node[], values: Value[]): Value {
    const filled: Value = [];
    for (const node of nodes) {
      if (typeof node === 'string') filled.push(node);
      else if (typeof node !== 'number') filled.push(...this.#elementsOf(node, values));
      else {
        const value = values[node] ?? [];
        filled.push(...value);
        // Elements fill one gap only, or the tree could double at each level.
        if (typeof value[0] === 'object') values[node] = [];
      }
    }
    this.#spend(
      filled.reduce((sum, item) => sum + 16 + (typeof item === 'string' ? item.length : 0), 0),
    );
    return filled;
  }

  /** An element that holds an array is repeated for each item. */
  #elementsOf({ name, attributes: named, content }: Outline, values: Value[]): Element[] {
    const attributes: Element['attributes'] = {};
    for (const [key, nodes] of named) {
      const texts = this.#fill(nodes, values).filter((item) => typeof item === 'string');
      if (texts.length > 0) attributes[key] = texts.join('');
    }
    const filled = this.#fill(content, values);
    const texts = filled.filter((item) => typeof item === 'string');
    const children = filled.filter((item) => typeof item !== 'string');
    const repeated = content.length === 1 && texts.length > 1;
    return (repeated ? texts : [texts.join('')]).map((text) => ({
      name,
      attributes,
      children,
      text,
    }));
  }
}
