import { fail, type Place } from '../errors';
import { SPACE, strip } from '../values/strings';
import { readLiteral } from './literals';

export interface Syntax {
  /** Starts a statement that runs to the end of its line. Empty for none. */
  lineStatementPrefix: string;
  lineCommentPrefix: string;
  /** Drops the first newline after a statement. */
  trimBlocks: boolean;
  /** Drops the indentation before a statement. */
  lstripBlocks: boolean;
}

export interface Token {
  /** `print` opens `{{`, `statement` opens `{%` or a line statement, and `close` ends either. */
  kind: 'text' | 'print' | 'statement' | 'close' | 'name' | 'literal' | 'operator' | 'end';
  text: string;
  value?: string | bigint | number;
  at: Place;
}

const S = `[${SPACE}]`;
const BLANK = new RegExp(`${S}+`, 'y');
const NAME = /[\p{XID_Start}_]\p{XID_Continue}*/uy;
const OPERATOR = /\/\/|\*\*|[=!<>]=|[-+/*%~[\](){}<>=.:|,;]/y;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/** The patterns that depend on the options. A `-` at a tag's edge takes the whitespace beside it. */
function patternsFor({ lineStatementPrefix, lineCommentPrefix, trimBlocks }: Syntax) {
  const quote = (text: string) => text.replace(/[^\w\s]/g, '\\$&');
  const end = (mark: string) => `(?:\\+${mark}|-${mark}${S}*|${mark}${trimBlocks ? '\\n?' : ''})`;
  const openers = [
    { name: 'print', prefix: '{{', before: '' },
    { name: 'line', prefix: lineStatementPrefix, before: '(?<![^\\n])[ \\t\\v]*' },
    { name: 'lineComment', prefix: lineCommentPrefix, before: `(?<!(?!\\n)${S})(?:(?!\\n)${S})*` },
    { name: 'comment', prefix: '{#', before: '' },
    { name: 'block', prefix: '{%', before: '' },
  ]
    .filter(({ prefix }) => prefix !== '')
    .sort((a, b) => b.prefix.length - a.prefix.length)
    .map(({ name, prefix, before }) => `(?<${name}>${before}${quote(prefix)})`);
  const raw = `(?<raw>\\{%(?<rawSign>[-+]?)${S}*raw${S}*(?:-%\\}${S}*|%\\}))`;
  return {
    open: new RegExp(`${raw}|(?:${openers.join('|')})(?<sign>[-+]?)`, 'g'),
    rawEnd: new RegExp(`\\{%([-+]?)${S}*endraw${S}*${end('%\\}')}`, 'g'),
    commentEnd: new RegExp(end('#\\}'), 'g'),
    blockEnd: new RegExp(end('%\\}'), 'y'),
    printEnd: new RegExp(`-\\}\\}${S}*|\\}\\}`, 'y'),
    // As in Jinja2, a line statement takes the blank lines after it too.
    lineEnd: new RegExp(`${S}*(?:\\n|$)`, 'y'),
  };
}

class Lexer {
  readonly tokens: Token[] = [];
  readonly #patterns;
  #offset = 0;
  #line = 1;
  #lineStart = 0;
  #nextBreak: number;

  constructor(
    readonly source: string,
    readonly file: string,
    readonly syntax: Syntax,
  ) {
    this.#patterns = patternsFor(syntax);
    this.#nextBreak = source.indexOf('\n');
  }

  run(): Token[] {
    for (let match; (match = this.#find(this.#patterns.open));) {
      const { raw, rawSign, sign, print, line, comment, block } = match.groups ?? {};
      this.#text(match.index, rawSign ?? sign, print === undefined);
      const at = this.#place();
      this.#offset = match.index + match[0].length;
      if (raw) this.#raw(at);
      else if (print) this.#tag('print', this.#patterns.printEnd, at);
      else if (block) this.#tag('statement', this.#patterns.blockEnd, at);
      else if (line) this.#tag('statement', this.#patterns.lineEnd, at);
      else if (comment) this.#skip(this.#patterns.commentEnd, 'the comment is never closed', at);
      else this.#take(/[^\n]*/y);
    }
    this.#text(this.source.length, '', false);
    this.tokens.push({ kind: 'end', text: '', at: this.#place() });
    return this.tokens;
  }

  #place(): Place {
    while (this.#nextBreak >= 0 && this.#nextBreak < this.#offset) {
      this.#line++;
      this.#lineStart = this.#nextBreak + 1;
      this.#nextBreak = this.source.indexOf('\n', this.#lineStart);
    }
    return { file: this.file, line: this.#line, column: this.#offset - this.#lineStart + 1 };
  }

  #find(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#offset;
    return pattern.exec(this.source);
  }

  #take(pattern: RegExp): string | undefined {
    const match = this.#find(pattern);
    if (match) this.#offset = pattern.lastIndex;
    return match?.[0];
  }

  #skip(end: RegExp, problem: string, at: Place): void {
    if (this.#take(end) === undefined) fail(problem, at);
  }

  /** Emits the text up to a tag, less the whitespace that the tag's sign and the options remove. */
  #text(end: number, sign: string | undefined, beforeStatement: boolean): void {
    let text = this.source.slice(this.#offset, end);
    if (sign === '-') {
      text = strip(text, 'right');
    } else if (sign !== '+' && beforeStatement && this.syntax.lstripBlocks) {
      const lastLine = text.lastIndexOf('\n') + 1;
      const startsLine = lastLine > 0 || (this.source[this.#offset - 1] ?? '\n') === '\n';
      if (startsLine && strip(text.slice(lastLine), 'left') === '') text = text.slice(0, lastLine);
    }
    if (text) this.tokens.push({ kind: 'text', text, at: this.#place() });
    this.#offset = end;
  }

  #raw(at: Place): void {
    const end = this.#find(this.#patterns.rawEnd) ?? fail("'raw' has no 'endraw'", at);
    this.#text(end.index, end[1], true);
    this.#offset += end[0].length;
  }

  #tag(kind: 'print' | 'statement', end: RegExp, opened: Place): void {
    this.tokens.push({ kind, text: '', at: opened });
    const awaited: string[] = [];
    for (;;) {
      const at = this.#place();
      const closer = awaited.length === 0 ? this.#take(end) : undefined;
      if (closer !== undefined) {
        this.tokens.push({ kind: 'close', text: closer.trim(), at });
        return;
      }
      if (this.#offset >= this.source.length) fail('the tag is never closed', opened);
      if (this.#take(BLANK)) continue;
      const token = this.#word(at);
      if (token.kind === 'operator') balance(awaited, token);
      this.tokens.push(token);
    }
  }

  #word(at: Place): Token {
    const literal = readLiteral((pattern) => this.#take(pattern), at);
    if (literal) return { kind: 'literal', ...literal, at };
    const name = this.#take(NAME);
    if (name) return { kind: 'name', text: name, at };
    const operator = this.#take(OPERATOR);
    if (operator) return { kind: 'operator', text: operator, at };
    const char = this.#take(/./suy) ?? '';
    fail(/['"]/.test(char) ? 'the string is never closed' : `unexpected character '${char}'`, at);
  }
}

/** Tracks open brackets, inside which `}}` and a line's end do not close the tag. */
function balance(awaited: string[], { text, at }: Token): void {
  const closer = CLOSERS[text];
  if (closer) awaited.push(closer);
  if (!')]}'.includes(text)) return;
  const expected = awaited.pop();
  if (expected !== text) {
    fail(expected ? `expected '${expected}', not '${text}'` : `unexpected '${text}'`, at);
  }
}

export function tokenize(source: string, file: string, syntax: Syntax): Token[] {
  return new Lexer(source.replace(/\r\n?/g, '\n'), file, syntax).run();
}
