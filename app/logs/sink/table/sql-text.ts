// A user's SQL, made ready for a server. Version 18.16 has no WITH for tables and no GROUP BY 1.
import { QueryFault } from '../../../platform/sql/faults';

const TOKEN =
  /\s+|--[^\n]*|\/\*.*?\*\/|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`(?:[^`\\]|\\.)*`|\d+\.?\d*(?:e[-+]?\d+)?|[\w$]+|./gis;
const CLAUSE =
  /^(?:from|where|prewhere|group|having|order|limit|union|settings|with|join|array|any|all|global|inner|left|right|full|cross|on|using|window|qualify)$/i;
const ENDS_LIST = /^(?:from|where|having|order|limit|union|with|settings)$/i;

interface Token {
  text: string;
  /** The blanks before it. */
  gap: string;
  /** How many brackets are open around it. */
  depth: number;
}

const is = (token: Token | undefined, word: string) => token?.text.toLowerCase() === word;
const joined = (tokens: Token[]) => tokens.map(({ gap, text }) => gap + text).join('');
const nameOf = ({ text }: Token) =>
  /^["`]/.test(text) ? text.slice(1, -1) : /^[a-z_$]/i.test(text) ? text : undefined;

function tokensOf(sql: string): Token[] {
  const tokens: Token[] = [];
  let [gap, depth] = ['', 0];
  for (const [text] of sql.matchAll(TOKEN)) {
    if (/^(?:\s|--|\/\*)/.test(text)) gap = ' ';
    else {
      if (text === ')' || text === ']') depth--;
      if (depth < 0) throw new QueryFault({ message: `a ${text} closes nothing` });
      tokens.push({ text, gap, depth });
      if (text === '(' || text === '[') depth++;
      gap = '';
    }
  }
  while (is(tokens.at(-1), ';')) tokens.pop();
  return tokens;
}

/** The items of the list that starts at `from`, up to the next clause. */
function listAt(tokens: Token[], from: number, depth: number): Token[][] {
  const items: Token[][] = [[]];
  for (const token of tokens.slice(from)) {
    const own = token.depth === depth;
    if (token.depth < depth || (own && ENDS_LIST.test(token.text))) break;
    if (own && token.text === ',') items.push([]);
    else items.at(-1)!.push(token);
  }
  return items;
}

/** Puts a column in place of its number after GROUP BY and ORDER BY, where it would be a constant. */
function spellOutPositions(tokens: Token[]): void {
  for (const [at, { depth }] of tokens.entries()) {
    if (!is(tokens[at], 'by') || !(is(tokens[at - 1], 'group') || is(tokens[at - 1], 'order')))
      continue;
    let select = at;
    while (select >= 0 && !(is(tokens[select], 'select') && tokens[select]!.depth === depth))
      select--;
    const columns = listAt(tokens, select + 1 + Number(is(tokens[select + 1], 'distinct')), depth);
    for (const [number, next] of listAt(tokens, at + 1, depth)) {
      if (
        !number ||
        !/^\d+$/.test(number.text) ||
        (next && !/^(?:asc|desc|nulls)$/i.test(next.text))
      )
        continue;
      const column = columns[Number(number.text) - 1];
      if (!column || columns.some((one) => is(one.at(-1), '*')))
        throw new QueryFault({
          message: `this server cannot tell column ${number.text}; write its name`,
        });
      const [before, last] = [column.at(-2), column.at(-1)!];
      const aliased =
        is(before, 'as') ||
        (before && nameOf(last) && !is(last, 'end') && /[\w)'"`]$/.test(before.text));
      number.text = aliased ? last.text : joined(column).trim();
    }
  }
}

export class SqlText {
  readonly #tokens: Token[];

  constructor(sql: string) {
    const tokens = (this.#tokens = tokensOf(sql));
    const refuse = (message: string) => new QueryFault({ message });
    if (tokens.length === 0) throw refuse('the query is empty');
    if (tokens.some(({ text }) => text === ';')) throw refuse('give one query at a time');
    // A server that may only read still lets a user stop other queries.
    if (!/^(?:select|with|describe|desc|show|explain|\()$/i.test(tokens[0]!.text))
      throw refuse('only a query that reads can be run, such as SELECT');
  }

  get selects(): boolean {
    return /^(?:select|with|\()$/i.test(this.#tokens[0]!.text);
  }

  /** What may be a column's name. */
  get names(): string[] {
    const names = this.#tokens.flatMap((token, at, all) =>
      is(all[at + 1], '(') ? [] : (nameOf(token) ?? []),
    );
    return [...new Set(names)];
  }

  get takesAllColumns(): boolean {
    const all = (token: Token, at: number, tokens: Token[]) =>
      token.text === '*' && /^(?:select|distinct|[,.])$/i.test(tokens[at - 1]?.text ?? '');
    return !this.selects || this.#tokens.some(all);
  }

  get readsLogs(): boolean {
    return this.#tokens.some((_, at) => this.#isLogs(at));
  }

  /** With `logs` standing for a subquery. */
  over(logs: string, { current }: { current: boolean }): string {
    const tokens = this.#tokens.map((token, at, all) => {
      if (!this.#isLogs(at)) return { ...token };
      const next = all[at + 1];
      const named =
        !this.selects || (next && nameOf(next) !== undefined && !CLAUSE.test(next.text));
      return { ...token, text: `(${logs})${named ? '' : ' AS logs'}` };
    });
    if (!current) spellOutPositions(tokens);
    return joined(tokens).trim();
  }

  #isLogs(at: number): boolean {
    const [before, token, after] = [at - 1, at, at + 1].map((one) => this.#tokens[one]);
    const placed =
      /^(?:from|join|describe|table)$/i.test(before?.text ?? '') ||
      (at === 1 && is(before, 'desc'));
    return placed && nameOf(token!) === 'logs' && !is(after, '.');
  }
}
