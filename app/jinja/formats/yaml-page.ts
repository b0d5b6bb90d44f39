import { checkLimit } from '../limits';
import { escapeCodePoint, textLength } from '../values/strings';

const BREAK = String.raw`\n\x85\u2028\u2029`;
const BLANK = String.raw`\0 \t\r${BREAK}`;
const SPECIAL = /[^\n -~\x85\xa0-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFE}]|\uFEFF/u;
const BLOCK_SIGNS = new RegExp(
  `^(?:---|\\.\\.\\.|[#,[\\]{}&*!|>'"%@\` ]|[-?](?![^${BLANK}]))|:(?![^${BLANK}])|[${BLANK}]#| $`,
);
const FLOW_SIGNS = /[,?[\]{}:]/;
const SPACE_AT_BREAK = new RegExp(` [${BREAK}]|[${BREAK}] `);
/** libyaml escapes these too. */
const SPECIAL_TO_LIBYAML = /[\x85\u{10000}-\u{10FFFF}]/u;
export const LINE_BREAK = new RegExp(`[${BREAK}]`);

// prettier-ignore
const ESCAPES: Record<string, string> = {
  '\0': '0', '\x07': 'a', '\b': 'b', '\t': 't', '\n': 'n', '\v': 'v', '\f': 'f', '\r': 'r',
  '\x1b': 'e', '"': '"', '\\': '\\', '\x85': 'N', '\u2028': 'L', '\u2029': 'P',
};

function escaped(char: string): string | undefined {
  if (ESCAPES[char]) return `\\${ESCAPES[char]}`;
  if (!SPECIAL.test(char) && char.length === 1) return undefined;
  return escapeCodePoint(char).replace(/[a-f]/g, (digit) => digit.toUpperCase());
}

/** YAML text as it is being written, with PyYAML's spacing and its folding of long scalars. */
export class Page {
  text = '';
  column = 0;
  /** Whether the next word needs no space before it. */
  #spaced = true;
  /** Whether the line holds only indentation so far; the dashes of lists count as that. */
  #indenting = true;

  constructor(
    readonly width: number,
    readonly libyaml: boolean,
  ) {}

  #isSpecial(text: string): boolean {
    return SPECIAL.test(text) || (this.libyaml && SPECIAL_TO_LIBYAML.test(text));
  }

  canBePlain(text: string, inFlow: boolean): boolean {
    const signs = [LINE_BREAK, BLOCK_SIGNS, ...(inFlow ? [FLOW_SIGNS] : [])];
    return !this.#isSpecial(text) && !signs.some((sign) => sign.test(text));
  }

  #put(text: string): void {
    this.text += text;
    this.column += textLength(text);
    checkLimit('text', this.text.length);
  }

  #breakLine(mark = '\n'): void {
    this.text += mark;
    [this.column, this.#spaced, this.#indenting] = [0, true, true];
  }

  isIndenting(): boolean {
    return this.#indenting;
  }

  /** Goes to a column, on a new line unless this one is still being indented. */
  indentTo(column: number): void {
    const past = this.column > column || (this.column === column && !this.#spaced);
    if (!this.#indenting || past) this.#breakLine();
    this.#spaced ||= this.column < column;
    this.#put(' '.repeat(column - this.column));
  }

  /** Writes directly after what is there. */
  attach(text: string): void {
    this.#put(text);
    [this.#spaced, this.#indenting] = [false, false];
  }

  word(text: string): void {
    this.attach(this.#spaced ? text : ` ${text}`);
  }

  open(bracket: string): void {
    this.word(bracket);
    this.#spaced = true;
  }

  /** A `-`, `?` or `:` that starts an entry, and that a nested entry may share a line with. */
  bullet(sign: string): void {
    const indenting = this.#indenting;
    this.word(sign);
    this.#indenting = indenting;
  }

  /** Writes words, folding at single spaces once past the width. */
  #fold(text: string, indent: number | undefined): void {
    const parts = text.split(new RegExp(`( +|[${BREAK}]+)`)).filter(Boolean);
    parts.forEach((part, index) => {
      const inside = index > 0 && index < parts.length - 1;
      if (indent !== undefined && LINE_BREAK.test(part)) {
        if (part.startsWith('\n')) this.#breakLine();
        for (const mark of part) this.#breakLine(mark);
        this.indentTo(indent);
      } else if (indent !== undefined && part === ' ' && inside && this.column > this.width) {
        this.indentTo(indent);
      } else {
        this.attach(part);
      }
    });
  }

  /** @param indent Where folded lines go on; undefined keeps the scalar on one line. */
  plain(text: string, indent: number | undefined): void {
    this.word('');
    this.#fold(text, indent);
  }

  quoted(text: string, indent: number | undefined): void {
    if (this.#isSpecial(text) || SPACE_AT_BREAK.test(text)) {
      if (this.libyaml) this.#doubleQuotedAtSpaces(Array.from(text), indent);
      else this.#doubleQuoted(Array.from(text), indent);
      return;
    }
    this.word("'");
    this.#fold(text.replaceAll("'", "''"), indent);
    this.attach("'");
  }

  /** libyaml folds only in the place of a space. */
  #doubleQuotedAtSpaces(chars: string[], indent: number | undefined): void {
    this.word('"');
    chars.forEach((char, index) => {
      const mayFold = char === ' ' && (chars[index - 1] ?? ' ') !== ' ' && index < chars.length - 1;
      if (indent !== undefined && mayFold && this.column > this.width) {
        this.indentTo(indent);
        if (chars[index + 1] === ' ') this.attach('\\');
      } else {
        this.attach(escaped(char) ?? char);
      }
    });
    this.attach('"');
  }

  #doubleQuoted(chars: string[], indent: number | undefined): void {
    this.word('"');
    let afterEscape = false;
    chars.forEach((char, index) => {
      const escape = escaped(char);
      if (escape) this.attach(escape);
      // A line may be folded after an escape or before a space, and PyYAML measures one short.
      const mayFold =
        index > 0 && index < chars.length - 1 && (escape || afterEscape || char === ' ');
      if (indent !== undefined && mayFold && this.column - (escape ? 1 : 0) > this.width) {
        this.attach('\\');
        this.indentTo(indent);
        if (chars[escape ? index + 1 : index] === ' ') this.attach('\\');
      }
      if (!escape) this.attach(char);
      afterEscape = escape !== undefined;
    });
    this.attach('"');
  }
}
