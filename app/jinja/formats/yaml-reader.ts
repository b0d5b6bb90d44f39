// Reads YAML as PyYAML does. The libraries keep to the standard, and so refuse the loosely indented
// brackets and quotes that real files have; they also take longer to load than most renders take.
import { fail, placeAt, TemplateError } from '../errors';
import { Dict, type Entry } from '../values/dict';
import type { Value } from '../values/model';
import { lookUp } from '../values/signature';
import { YamlCursor } from './yaml-cursor';
import { plainType, SCALAR_READERS } from './yaml-scalars';

/** How many values aliases may add, counted as if each were written out. */
const MAX_ALIASED = 1_000_000;
const MAX_DEPTH = 500;
const ANCHOR = /[&*][\w-]+/y;
const TAG = /!<[^>\s]*>|![^\s,[\]{}]*/y;
const STANDARD_TAG = /^!!|^!<tag:yaml\.org,2002:|>$/g;

/** Makes the value of a tag such as `!unsafe` from the text or collection that it marks. */
export type Tags = Record<string, (content: Value) => Value>;

/** What stands before a value. `size` is the count of values before it. */
interface Marks {
  anchor?: string;
  tag?: string;
  size: number;
}

/** Stands for the key `<<`, unlike the same text in quotes. */
const MERGE: Value = [];

function put(dict: Dict, key: Value, value: Value): Dict {
  if (key !== MERGE) {
    dict.set(key, value);
    return dict;
  }
  // The dict's own keys win, and of several mappings the first.
  const sources = Array.isArray(value) ? [...value].reverse() : [value];
  const merged = sources.flatMap((source): Entry[] =>
    source instanceof Dict ? source.entries() : fail('only mappings can be merged with <<'),
  );
  return new Dict([...merged, ...dict.entries()]);
}

class Reader extends YamlCursor {
  /** An anchor without a value is still being built. */
  readonly #anchors = new Map<string, { value: Value; size: number } | undefined>();
  #size = 0;
  #aliased = 0;
  #depth = 0;

  constructor(
    text: string,
    readonly tags: Tags,
  ) {
    super(text);
  }

  /** The next document; undefined if there is none. */
  document(): Value | undefined {
    this.skip();
    while (this.take(/(?<![^\n])(?:%.*|\.\.\.(?![^ \t\n]))/y)) this.skip();
    if (this.offset >= this.text.length) return undefined;
    if (this.atDocumentEnd()) this.offset += 3;
    const value = this.#node(-1, 'value');
    this.skip();
    if (!this.atDocumentEnd()) this.#unexpected();
    while (this.atDocumentEnd() && this.take(/\.\.\./y)) this.skip();
    return value;
  }

  #unexpected(): never {
    if (this.sees(':')) fail("bad YAML: a key cannot start here; put text with ': ' in quotes");
    fail(
      this.startsLine()
        ? 'bad YAML: this line does not fit the indentation of those above'
        : `bad YAML: unexpected '${this.char()}'; put the whole value in quotes`,
    );
  }

  /** Reads an anchor and a tag. Outside brackets, those on a later line belong to another value. */
  #marks(inFlow: boolean): Marks | undefined {
    let marks: Marks | undefined;
    for (let char; (char = this.char()) === '&' || char === '!';) {
      marks ??= { size: this.#size };
      if (char === '!') marks.tag = this.take(TAG);
      else this.#anchors.set((marks.anchor = this.#anchorName()), undefined);
      this.skip(inFlow);
      if (!inFlow && this.startsLine()) break;
    }
    return marks;
  }

  #anchorName(): string {
    return this.take(ANCHOR)?.slice(1) ?? this.#unexpected();
  }

  #alias(): Value {
    const start = this.offset;
    const name = this.#anchorName();
    const found = this.#anchors.get(name);
    if (!found) {
      this.offset = start;
      fail(
        `the alias *${name} ${this.#anchors.has(name) ? 'is inside its own anchor' : 'has no anchor'}`,
      );
    }
    this.#size += found.size;
    this.#aliased += found.size;
    if (this.#aliased > MAX_ALIASED) {
      fail(`aliases expand past the limit of ${MAX_ALIASED.toLocaleString('en')} values`);
    }
    return found.value;
  }

  #tagged(content: Value, tag: string): Value {
    const custom = lookUp(this.tags, tag);
    if (custom) return custom(content);
    const type = tag.replace(STANDARD_TAG, '');
    if (typeof content !== 'string') {
      if (type === '!' || type === (content instanceof Dict ? 'map' : 'seq')) return content;
      fail(`the tag ${tag} is not supported`);
    }
    const read = lookUp(SCALAR_READERS, type === '!' ? plainType(content) : type);
    const value = (read ?? fail(`the tag ${tag} is not supported`))(content);
    return value === undefined ? fail(`'${content}' is not a valid ${type}`) : value;
  }

  /** Applies the marks to a collection, or to the text of a scalar. */
  #finish(content: Value, marks: Marks | undefined, isPlain = false): Value {
    this.#size++;
    let value = content;
    if (marks?.tag) {
      value = this.#tagged(content, marks.tag);
    } else if (isPlain && typeof content === 'string') {
      const type = plainType(content);
      if (type === 'merge' || type === 'value') {
        if (!this.#seesColon()) fail(`put ${content} in quotes`);
        if (type === 'merge') value = MERGE;
      } else if (type !== 'str') {
        value = this.#tagged(content, type);
      }
    }
    if (marks?.anchor) this.#anchors.set(marks.anchor, { value, size: this.#size - marks.size });
    return value;
  }

  /** Passes spaces, and says whether a key ends there. */
  #seesColon(): boolean {
    while (this.char() === ' ' || this.char() === '\t') this.offset++;
    return this.sees(':');
  }

  /**
   * A scalar, an alias or brackets. `above` are marks from an earlier line, which are for this
   * value unless it turns out to be the first key of a mapping.
   */
  #inline(indent: number, inFlow: boolean, marks?: Marks, above?: Marks): Value {
    const start = this.offset;
    const char = this.char();
    if (char === '*') return this.#alias();
    const isQuoted = char === '"' || char === "'";
    const isBracket = char === '[' || char === '{';
    if ('%@`|>,]}'.includes(char) && !(inFlow && ',]}'.includes(char))) this.#unexpected();
    let content: Value;
    if (isQuoted) content = this.quoted(char);
    else content = isBracket ? this.#brackets() : this.plain(inFlow ? -1 : indent, inFlow);
    try {
      const all = above && !this.#seesColon() ? { ...marks, ...above } : marks;
      return this.#finish(content, all, !isQuoted);
    } catch (error) {
      this.offset = start;
      throw error;
    }
  }

  #inBrackets(): Value {
    this.skip(true);
    if (this.atDocumentEnd()) fail('bad YAML: a bracket is never closed');
    const value = this.#inline(-1, true, this.#marks(true));
    this.skip(true);
    return value;
  }

  #accept(sign: string): boolean {
    const found = this.char() === sign;
    if (found) this.offset++;
    return found;
  }

  #deeper(): void {
    if (++this.#depth > MAX_DEPTH) fail('bad YAML: nested too deeply');
  }

  #brackets(): Value {
    const closer = this.char() === '[' ? ']' : '}';
    let all: Value[] | Dict = closer === ']' ? [] : new Dict();
    this.offset++;
    this.#deeper();
    this.skip(true);
    while (!this.#accept(closer)) {
      if (this.char() === ',') this.#unexpected();
      const explicit = this.#accept('?');
      const { offset, lineStart } = this;
      const first = this.#inBrackets();
      if (all instanceof Dict && first instanceof Dict) {
        this.offset = offset;
        fail('bad YAML: put a value that starts with {{ in quotes');
      }
      const paired = (explicit || this.lineStart === lineStart) && this.#accept(':');
      const second = paired ? this.#inBrackets() : null;
      if (all instanceof Dict) all = put(all, first, second);
      else all.push(paired || explicit ? put(new Dict(), first, second) : first);
      if (this.char() !== closer && !this.#accept(','))
        fail(`bad YAML: expected ',' or '${closer}'`);
      this.skip(true);
    }
    this.#depth--;
    return all;
  }

  /** Whether the next line has another entry of the collection at this column. */
  #continues(column: number): boolean {
    this.skip();
    if (this.atDocumentEnd()) return false;
    if (!this.startsLine() || this.column() > column) this.#unexpected();
    return this.column() === column;
  }

  #sequence(column: number): Value[] {
    const items: Value[] = [];
    this.#deeper();
    do {
      this.offset++;
      items.push(this.#node(column, 'item'));
    } while (this.#continues(column) && this.sees('-'));
    this.#depth--;
    return items;
  }

  #key(column: number): Value {
    const { offset, lineStart } = this;
    const key = this.sees('-')
      ? this.#unexpected()
      : this.#inline(column, false, this.#marks(false));
    if (this.lineStart === lineStart && this.#seesColon()) return key;
    this.offset = offset;
    fail("bad YAML: expected a key, with ': ' after it");
  }

  /** @param first The first key, if it has been read. */
  #mapping(column: number, first?: Value): Dict {
    let dict = new Dict();
    let key = first;
    this.#deeper();
    do {
      const explicit = key === undefined && this.sees('?') && this.#accept('?');
      if (key === undefined) key = explicit ? this.#node(column, 'item') : this.#key(column);
      const hasValue =
        (!explicit || (this.#continues(column) && this.sees(':'))) && this.#accept(':');
      dict = put(dict, key, hasValue ? this.#node(column, explicit ? 'item' : 'value') : null);
      key = undefined;
    } while (this.#continues(column));
    this.#depth--;
    return dict;
  }

  /**
   * What follows a dash or a colon of the collection at `indent`. An item may start a collection
   * on the same line; a value may be a list that is indented no further than its key.
   */
  #node(indent: number, role: 'item' | 'value', above?: Marks): Value {
    this.skip();
    const { lineStart } = this;
    const [column, startsLine, dash] = [this.column(), this.startsLine(), this.sees('-')];
    const isBlock = () => this.char() === '|' || this.char() === '>';
    const mayAlign = dash ? role === 'value' : isBlock();
    const outside = startsLine && column + (mayAlign ? 1 : 0) <= indent;
    if (outside || this.atDocumentEnd()) return this.#finish('', above, true);
    const mayOpen = startsLine || role === 'item';
    if (dash || this.sees('?')) {
      if (!mayOpen) this.#unexpected();
      return this.#finish(dash ? this.#sequence(column) : this.#mapping(column), above);
    }
    const marks = this.#marks(false);
    if (marks && (this.startsLine() || this.atDocumentEnd())) {
      return this.#node(indent, role, { ...marks, ...above });
    }
    if (isBlock()) {
      return this.#finish(this.block(indent), above ? { ...marks, ...above } : marks);
    }
    if (this.sees('-') || (!marks && this.sees(':'))) this.#unexpected();
    const value = this.#inline(indent, false, marks, above);
    if (this.offset === this.lineStart || !this.#seesColon()) return value;
    if (!mayOpen || this.lineStart !== lineStart) this.#unexpected();
    return this.#finish(this.#mapping(column, value), above);
  }
}

function reading<T>(
  source: string,
  file: string | undefined,
  tags: Tags,
  read: (reader: Reader) => T,
) {
  const reader = new Reader(source.includes('\r') ? source.replace(/\r\n?/g, '\n') : source, tags);
  try {
    return read(reader);
  } catch (error) {
    if (error instanceof TemplateError && file !== undefined) {
      error.place = placeAt(file, reader.text, reader.offset);
    }
    throw error;
  }
}

/** PyYAML's `safe_load`. Errors have a place if there is a `file`. */
export function parseYaml(source: string, file?: string, tags: Tags = {}): Value {
  return reading(source, file, tags, (reader) => {
    const value = reader.document() ?? null;
    if (reader.offset < reader.text.length) fail('bad YAML: a file of values holds one document');
    return value;
  });
}

/** PyYAML's `safe_load_all`. */
export function parseYamlDocuments(source: string): Value[] {
  return reading(source, undefined, {}, (reader) => {
    const documents: Value[] = [];
    for (let next; (next = reader.document()) !== undefined;) documents.push(next);
    return documents;
  });
}
