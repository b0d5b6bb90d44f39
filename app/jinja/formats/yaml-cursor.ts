import { fail } from '../errors';

const [TAB, NEWLINE, SPACE, HASH, COLON] = [0x09, 0x0a, 0x20, 0x23, 0x3a];
const DOCUMENT_MARK = /(?:---|\.\.\.)(?![^ \t\n])/y;
const QUOTED = { '"': /"[^"\\]*(?:\\[^][^"\\]*)*"/y, "'": /'[^']*(?:''[^']*)*'/y };
const BLOCK_HEADER = /[|>](?:[-+][1-9]?|[1-9][-+]?)?(?=[ \t]*(?:#.*)?(?:\n|$))/y;
const IN_DOUBLE_QUOTES =
  /\\\n[ \t\n]*|\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[^])|[ \t]*\n[ \t\n]*/g;

// prettier-ignore
const ESCAPES: Record<string, string> = {
  0: '\0', a: '\x07', b: '\b', t: '\t', '\t': '\t', n: '\n', v: '\v', f: '\f', r: '\r', e: '\x1b',
  ' ': ' ', '"': '"', '/': '/', '\\': '\\', N: '\x85', _: '\xa0', L: '\u2028', P: '\u2029',
};

/** True past the end of the text too, where the code is NaN. */
const isBlank = (code: number) => !(code > SPACE);
const isFlowSign = (code: number) =>
  code === 0x2c || (code | 0x20) === 0x7b || (code | 0x20) === 0x7d;
const blankLines = (gap: string) => gap.replace(/[^\n]/g, '').slice(1);

/** One line break is a space; of several, the first is dropped. */
const folded = (gap: string) => blankLines(gap) || ' ';

function unescape(whole: string, escape?: string): string {
  if (escape === undefined) return whole.startsWith('\\') ? blankLines(whole) : folded(whole);
  const code = escape.length > 1 ? parseInt(escape.slice(1), 16) : Infinity;
  if (code <= 0x10ffff) return String.fromCodePoint(code);
  return (
    ESCAPES[escape] ?? fail(`bad YAML: ${whole} is no escape; use single quotes, or \\${whole}`)
  );
}

/** The lines of a `>` scalar as one text. Breaks beside an indented line are kept. */
function foldLines(lines: string[]): string {
  let [text, previous, blanks] = ['', '', ''];
  for (const line of lines) {
    if (line === '') {
      blanks += '\n';
      continue;
    }
    if (previous === '') text += blanks;
    else text += /^[ \t]/.test(previous) || /^[ \t]/.test(line) ? `\n${blanks}` : blanks || ' ';
    text += line;
    [previous, blanks] = [line, ''];
  }
  return text;
}

/** A place in YAML text, which reads the scalars there. Line ends must be `\n`. */
export class YamlCursor {
  offset = 0;
  lineStart = 0;
  /** Where the first thing on this line stands. */
  #firstOnLine = -1;

  constructor(readonly text: string) {}

  column(): number {
    return this.offset - this.lineStart;
  }

  char(): string {
    return this.text.charAt(this.offset);
  }

  startsLine(): boolean {
    return this.offset === this.#firstOnLine;
  }

  /** Whether this sign comes next, with a blank after it. */
  sees(sign: string): boolean {
    return this.char() === sign && isBlank(this.text.charCodeAt(this.offset + 1));
  }

  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    if (!pattern.test(this.text)) return undefined;
    return this.text.slice(this.offset, (this.offset = pattern.lastIndex));
  }

  atDocumentEnd(): boolean {
    if (this.offset !== this.lineStart) return this.offset >= this.text.length;
    DOCUMENT_MARK.lastIndex = this.offset;
    return this.offset >= this.text.length || DOCUMENT_MARK.test(this.text);
  }

  /** Passes blanks and comments. Only inside brackets may a line be indented by tabs. */
  skip(inFlow = false): void {
    const { text } = this;
    let [at, fresh, tabbed] = [this.offset, this.offset === this.lineStart, false];
    for (; ; at++) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE) {
        this.lineStart = at + 1;
        fresh = true;
        tabbed = false;
      } else if (code === HASH) {
        at = this.#lineEnd(at) - 1;
      } else if (code === TAB) {
        tabbed = true;
      } else if (code !== SPACE) {
        break;
      }
    }
    this.offset = at;
    if (fresh) this.#firstOnLine = at;
    if (fresh && tabbed && !inFlow && at < text.length)
      fail('bad YAML: a tab cannot indent a line');
  }

  #lineEnd(from: number): number {
    const end = this.text.indexOf('\n', from);
    return end < 0 ? this.text.length : end;
  }

  /** The part of a scalar without quotes that is on this line. */
  #plainLine(inFlow: boolean): string {
    const { text, offset: start } = this;
    let end = start;
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === SPACE || code === TAB) continue;
      if (code === NEWLINE || (inFlow && isFlowSign(code))) break;
      if (code === HASH && (at > end || at === start)) break;
      if (code === COLON) {
        const next = text.charCodeAt(at + 1);
        if (isBlank(next) || (inFlow && isFlowSign(next))) break;
      }
      end = at + 1;
    }
    this.offset = end;
    return text.slice(start, end);
  }

  /** A scalar without quotes. It goes on over the lines that are indented beyond `indent`. */
  plain(indent: number, inFlow: boolean): string {
    const { text } = this;
    let value = this.#plainLine(inFlow);
    for (;;) {
      const { offset: end, lineStart } = this;
      let code;
      while (isBlank((code = text.charCodeAt(this.offset))) && this.offset < text.length) {
        this.offset++;
        if (code === NEWLINE) this.lineStart = this.offset;
      }
      const next = this.offset;
      const goesOn = this.lineStart > end && this.column() > indent && !this.atDocumentEnd();
      const more = goesOn ? this.#plainLine(inFlow) : '';
      if (more === '') {
        this.offset = end;
        this.lineStart = lineStart;
        return value;
      }
      value += folded(text.slice(end, next)) + more;
    }
  }

  /** As in PyYAML, the lines inside quotes may have any indentation. */
  quoted(mark: '"' | "'"): string {
    const start = this.offset;
    const body = (this.take(QUOTED[mark]) ?? fail('bad YAML: the quotes are never closed')).slice(
      1,
      -1,
    );
    const end = this.offset;
    if (!/[\n\\']/.test(body)) return body;
    this.offset = start;
    const value =
      mark === '"'
        ? body.replace(IN_DOUBLE_QUOTES, unescape)
        : body.replace(/[ \t]*\n[ \t\n]*/g, folded).replaceAll("''", "'");
    this.offset = end;
    if (body.includes('\n')) this.lineStart = this.text.lastIndexOf('\n', end - 1) + 1;
    return value;
  }

  /** A scalar after `|` or `>`, in a collection that stands at `indent`. */
  block(indent: number): string {
    const { text } = this;
    const header =
      this.take(BLOCK_HEADER) ?? fail('bad YAML: the text of | or > starts on the next line');
    const given = /\d/.exec(header)?.[0];
    let margin = given === undefined ? undefined : Math.max(indent, 0) + Number(given);
    let least = Math.max(indent + 1, 1);
    const lines: string[] = [];
    let at = this.#lineEnd(this.offset) + 1;
    for (let end; at < text.length; at = end + 1) {
      const line = text.slice(at, (end = this.#lineEnd(at)));
      const depth = line.search(/[^ ]|$/);
      least = Math.max(least, depth);
      if (depth < line.length && depth < (margin ??= least)) break;
      lines.push(line.slice(margin ?? depth));
    }
    this.offset = this.lineStart = Math.min(at, text.length);
    const count = lines.map(Boolean).lastIndexOf(true) + 1;
    const content = lines.slice(0, count);
    // The last line of the text may have no line break.
    const breaks = lines.length - Math.max(count - 1, 0) - (at > text.length ? 1 : 0);
    const kept = header.includes('+')
      ? breaks
      : Math.min(breaks, count, header.includes('-') ? 0 : 1);
    return (
      (header.startsWith('>') ? foldLines(content) : content.join('\n')) +
      '\n'.repeat(Math.max(kept, 0))
    );
  }
}
