import { fail } from '../errors';
import type { Token } from './lexer';

function describe({ kind, text }: Token): string {
  if (kind === 'end') return 'the end of the template';
  if (kind === 'close' && text === '') return 'the end of the line';
  return kind === 'literal' ? text : `'${text}'`;
}

/** Walks over the tokens of a template. A "word" is a name or an operator. */
export class Cursor {
  #index = 0;

  constructor(readonly tokens: Token[]) {}

  /** The next token, or one further ahead. The last one, `end`, repeats for ever. */
  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.#index + ahead, this.tokens.length - 1)] ?? fail('no tokens');
  }

  next(): Token {
    const token = this.peek();
    this.#index++;
    return token;
  }

  sees(word: string, ahead = 0): boolean {
    const { kind, text } = this.peek(ahead);
    return text === word && (kind === 'name' || kind === 'operator');
  }

  /** Takes these words if they all come next. */
  accept(...words: string[]): boolean {
    const found = words.every((word, ahead) => this.sees(word, ahead));
    if (found) this.#index += words.length;
    return found;
  }

  expect(word: string): void {
    if (!this.accept(word)) this.unexpected(`'${word}'`);
  }

  name(): string {
    return this.peek().kind === 'name' ? this.next().text : this.unexpected('a name');
  }

  atClose(): boolean {
    return this.peek().kind === 'close';
  }

  close(): void {
    if (!this.atClose()) this.unexpected('the end of the tag');
    this.next();
  }

  /** Reads items between commas up to `closer`, which it takes. A comma may follow the last. */
  listUntil<T>(closer: string, readItem: () => T): T[] {
    const items: T[] = [];
    while (!this.accept(closer)) {
      items.push(readItem());
      if (!this.sees(closer) && !this.accept(',')) this.unexpected(`',' or '${closer}'`);
    }
    return items;
  }

  unexpected(wanted: string): never {
    fail(`expected ${wanted}, not ${describe(this.peek())}`, this.peek().at);
  }
}
