import { fail, type Place } from '../errors';
import { lazyRegex, SPACE, strip } from '../values/strings';
import { readLiteral } from './literals';

export interface Source {
  /** How errors name it. */
  file: string;
  text: string;
  /** The number of the text's first line in the file; 1 if absent. */
  firstLine?: number;
}

export interface Syntax {
  /** Starts a statement that runs to the end of its line. Empty for none. */
  lineStatementPrefix: string;
  lineCommentPrefix: string;
  /** Drops the first newline after a statement. */
  trimBlocks: boolean;
  /** Drops the indentation before a statement. */
  lstripBlocks: boolean;
  delimiters?: Delimiters;
  /** What each line end of the template's own text becomes. */
  newline?: string;
  /** Drops one line end at the end of the template, as Jinja2 does by default. */
  dropFinalNewline?: boolean;
  /** A backslash in a string inside `{{ }}` stands for itself, as in Ansible's values. */
  literalBackslashes?: boolean;
}

export type Delimiters = Record<'block' | 'variable' | 'comment', [start: string, end: string]>;

export const USUAL_DELIMITERS: Delimiters = {
  block: ['{%', '%}'],
  variable: ['{{', '}}'],
  comment: ['{#', '#}'],
};

export interface Token {
  /** `print` opens `{{`, `statement` opens `{%` or a line statement, and `close` ends either. */
  kind: 'text' | 'print' | 'statement' | 'close' | 'name' | 'literal' | 'operator' | 'end';
  text: string;
  value?: string | bigint | number;
  at: Place;
}

const S = `[${SPACE}]`;
const BLANK = new RegExp(`${S}+`, 'y');
const ASCII_NAME = /[A-Za-z_]\w*(?![\w\x80-\uffff])/y;
const NAME = lazyRegex(String.raw`[\p{XID_Start}_]\p{XID_Continue}*`, 'uy');
const OPERATOR = /\/\/|\*\*|[=!<>]=|[-+/*%~[\](){}<>=.:|,;]/y;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/** The patterns that depend on the options. A `-` at a tag's edge takes the whitespace beside it. */
function patternsFor(syntax: Syntax) {
  const { lineStatementPrefix, lineCommentPrefix, trimBlocks } = syntax;
  const { block, variable, comment } = syntax.delimiters ?? USUAL_DELIMITERS;
  const quote = (text: string) => text.replace(/[^\w\s]/g, '\\$&');
  const end = (mark: string) => `(?:\\+${mark}|-${mark}${S}*|${mark}${trimBlocks ? '\\n?' : ''})`;
  const openers = [
    { name: 'print', prefix: variable[0], before: '' },
    { name: 'line', prefix: lineStatementPrefix, before: '(?<![^\\n])[ \\t\\v]*' },
    { name: 'lineComment', prefix: lineCommentPrefix, before: `(?<!(?!\\n)${S})(?:(?!\\n)${S})*` },
    { name: 'comment', prefix: comment[0], before: '' },
    { name: 'block', prefix: block[0], before: '' },
  ]
    .filter(({ prefix }) => prefix !== '')
    .sort((a, b) => b.prefix.length - a.prefix.length)
    .map(({ name, prefix, before }) => `(?<${name}>${before}${quote(prefix)})`);
  const [blockStart, blockEnd, printEnd] = [quote(block[0]), quote(block[1]), quote(variable[1])];
  const raw = `(?<raw>${blockStart}(?<rawSign>[-+]?)${S}*raw${S}*(?:-${blockEnd}${S}*|${blockEnd}))`;
  return {
    open: new RegExp(`${raw}|(?:${openers.join('|')})(?<sign>[-+]?)`, 'g'),
    rawEnd: new RegExp(`${blockStart}([-+]?)${S}*endraw${S}*${end(blockEnd)}`, 'g'),
    commentEnd: new RegExp(end(quote(comment[1])), 'g'),
    blockEnd: new RegExp(end(blockEnd), 'y'),
    printEnd: new RegExp(`-${printEnd}${S}*|${printEnd}`, 'y'),
    // As in Jinja2, a line statement takes the blank lines after it too.
    lineEnd: new RegExp(`${S}*(?:\\n|$)`, 'y'),
  };
}

const knownPatterns = new WeakMap<Syntax, ReturnType<typeof patternsFor>>();

class Lexer {
  readonly tokens: Token[] = [];
  readonly #patterns;
  #offset = 0;
  #line: number;
  #lineStart = 0;
  #nextBreak: number;

  constructor(
    readonly source: string,
    readonly file: string,
    readonly syntax: Syntax,
    firstLine: number,
  ) {
    this.#patterns = knownPatterns.get(syntax) ?? patternsFor(syntax);
    knownPatterns.set(syntax, this.#patterns);
    this.#line = firstLine;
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
    if (this.syntax.newline) text = text.replaceAll('\n', this.syntax.newline);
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
      const token = this.#word(at, kind === 'print' && this.syntax.literalBackslashes);
      if (token.kind === 'operator') balance(awaited, token);
      this.tokens.push(token);
    }
  }

  #word(at: Place, verbatim = false): Token {
    const literal = readLiteral((pattern) => this.#take(pattern), at, verbatim);
    if (literal) return { kind: 'literal', ...literal, at };
    const operator = this.#take(OPERATOR);
    if (operator) return { kind: 'operator', text: operator, at };
    const name = this.#take(ASCII_NAME) ?? this.#take(NAME());
    if (name) return { kind: 'name', text: name, at };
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

export function tokenize({ file, text: source, firstLine = 1 }: Source, syntax: Syntax): Token[] {
  const text = source.replace(/\r\n?/g, '\n');
  const dropsOne = syntax.dropFinalNewline && text.endsWith('\n');
  return new Lexer(dropsOne ? text.slice(0, -1) : text, file, syntax, firstLine).run();
}
