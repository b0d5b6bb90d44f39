import { LEVELS } from '../../contract/levels';
import { UsageError } from '../../platform/errors';
import { compileRegex } from '../../platform/text/regex';
import { levelNamed } from '../entries/level-names';
import { compare, type Comparison, type Condition, type Term } from './terms';

/** A mistake in a query, with the range of characters that it is in. */
export class QueryError extends UsageError {
  constructor(
    readonly reason: string,
    readonly start: number,
    readonly end: number,
  ) {
    super(`bad query at column ${start + 1}: ${reason}`);
  }
}

const MAX_LENGTH = 10_000;
const MAX_DEPTH = 32;
const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const REGEX_BODY = String.raw`/((?:[^/\\[]|\\.|\[(?:[^\]\\]|\\.)*\])+)/([ims]*)`;
const KEY = String.raw`([A-Za-z_@$][\w.@$-]*)`;
const COMPARISON = '(:?(?:[<>!]=|[<>=])|:(?!//))';
/** The start of a term, with its minus sign. */
const OPENING = /(-(?=[^\s>-]))?(?=\S)/g;
const REGEX = new RegExp(String.raw`${REGEX_BODY}(?=\s|$)`, 'y');
const PHRASE = new RegExp(QUOTED, 'y');
const KEYED = new RegExp(String.raw`${KEY}${COMPARISON}(${QUOTED}|\S*)`, 'y');
const WORD = /\S+/y;

function unquote(text: string): string {
  if (!text.startsWith('"')) return text;
  if (!new RegExp(`^${QUOTED}$`).test(text)) throw new UsageError('this quote is not closed');
  return text.slice(1, -1).replace(/\\(["\\])/g, '$1');
}

export function regexCondition(pattern: string, flags = ''): Condition {
  const { source, flags: allFlags } = compileRegex(pattern, `m${flags}`);
  return { kind: 'regex', source, flags: allFlags };
}

/** `names` is one level, or several with commas between. */
export function levelCondition(comparison: Comparison, names: string): Condition {
  const wanted = names.split(',').map((name) => {
    const level = levelNamed(name);
    if (level !== undefined) return level;
    const problem = name ? `"${name}" is not a level` : 'a level must follow';
    throw new UsageError(`${problem}; use ${LEVELS.slice(1).join(', ')}`);
  });
  const passes = (level: number) => {
    if (comparison === '!=') return !wanted.includes(level);
    // An entry without a level is neither above nor below any.
    return (
      (level > 0 || comparison === '=') && wanted.some((one) => compare(level, comparison, one))
    );
  };
  return {
    kind: 'level',
    mask: LEVELS.reduce((mask, _, level) => mask | (Number(passes(level)) << level), 0),
  };
}

function keyedCondition([
  written,
  name = '',
  operator = '',
  rawValue = '',
]: RegExpExecArray): Condition {
  const comparison = (operator.replace(':', '') || '=') as Comparison;
  const value = unquote(rawValue);
  if (name === 'level') return levelCondition(comparison, value);
  if (operator === ':' && (name === 'source' || name === 'pattern')) {
    if (rawValue === '') throw new UsageError(`a ${name} must follow`);
    if (name === 'pattern') return { kind: 'pattern', template: value };
    return {
      kind: 'source',
      names: rawValue === value ? value.split(',').filter(Boolean) : [value],
    };
  }
  if (rawValue !== '') return { kind: 'field', name, comparison, value, written };
  if (comparison !== '=') throw new UsageError(`a value must follow ${name}${comparison}`);
  return { kind: 'text', text: written };
}

function wordCondition([word]: RegExpExecArray): Condition {
  // A path is a word; anything else that opens with a slash was meant as a regex.
  if (/^\/.*[([\\^|*+$]/.test(word)) throw new UsageError('this regex has no closing /');
  return { kind: 'text', text: unquote(word) };
}

const FORMS: [RegExp, (match: RegExpExecArray) => Condition][] = [
  [REGEX, ([, pattern = '', flags]) => regexCondition(pattern, flags)],
  [PHRASE, ([phrase]) => ({ kind: 'text', text: unquote(phrase) })],
  [KEYED, keyedCondition],
  [WORD, wordCondition],
];

function readCondition(query: string, start: number): { condition: Condition; end: number } {
  for (const [form, toCondition] of FORMS) {
    form.lastIndex = start;
    const match = form.exec(query);
    if (!match) continue;
    const end = start + match[0].length;
    try {
      return { condition: toCondition(match), end };
    } catch (error) {
      throw new QueryError((error as Error).message, start, end);
    }
  }
  throw new QueryError('a term must follow', start, start + 1);
}

/** Nothing for an empty phrase. */
function termOf(condition: Condition, negated: boolean): Term[] {
  return condition.kind === 'text' && condition.text === '' ? [] : [{ ...condition, negated }];
}

/** A query without OR, in which parentheses are text. */
function parseList(query: string): Term[] {
  const terms: Term[] = [];
  const opening = new RegExp(OPENING);
  for (let open; (open = opening.exec(query));) {
    const { condition, end } = readCondition(query, open.index + open[0].length);
    terms.push(...termOf(condition, open[0] !== ''));
    opening.lastIndex = end;
  }
  return terms;
}

interface Part {
  kind: '(' | ')' | 'OR' | 'term';
  negated: boolean;
  start: number;
  end: number;
}

const OPERATOR = /[()]|OR(?=[\s()]|$)/y;
const DELIMITED = new RegExp(
  String.raw`${REGEX_BODY}(?=\)*(?:\s|$))|(?:${KEY}${COMPARISON})?${QUOTED}`,
  'y',
);

function matchAt(form: RegExp, query: string, start: number): string | undefined {
  form.lastIndex = start;
  return form.exec(query)?.[0];
}

/** A word keeps the parentheses that it opens itself, as in `pam_unix(sshd:auth)`. */
function wordAt(query: string, start: number): string {
  const word = matchAt(WORD, query, start)!;
  let depth = 0;
  for (const { 0: bracket, index } of word.matchAll(/[()]/g)) {
    depth += bracket === '(' ? 1 : -1;
    if (depth < 0) return word.slice(0, index);
  }
  return word;
}

function partsOf(query: string): Part[] {
  const parts: Part[] = [];
  const opening = new RegExp(OPENING);
  for (let open; (open = opening.exec(query));) {
    const [start, negated] = [open.index + open[0].length, open[0] !== ''];
    const found = matchAt(OPERATOR, query, start);
    const operator = negated && found === 'OR' ? undefined : (found as Part['kind'] | undefined);
    const { length } = operator ?? matchAt(DELIMITED, query, start) ?? wordAt(query, start);
    parts.push({ kind: operator ?? 'term', negated, start, end: start + length });
    opening.lastIndex = start + length;
  }
  return parts;
}

/** Takes parts off the list, up to the parenthesis that closes `opener`, or to the end. */
function parseGroups(query: string, parts: Part[], opener?: Part, depth = 0): Term[] {
  const mistake = (reason: string, { start, end }: Part) => new QueryError(reason, start, end);
  if (opener && depth > MAX_DEPTH) throw mistake(`groups go ${MAX_DEPTH} deep at most`, opener);
  const groups: Term[][] = [[]];
  let [previous, part] = [opener, parts.shift()];
  for (; part && part.kind !== ')'; [previous, part] = [part, parts.shift()]) {
    const group = groups.at(-1)!;
    if (part.kind === '(') group.push(...parseGroups(query, parts, part, depth + 1));
    else if (part.kind === 'term') {
      const { condition } = readCondition(query.slice(0, part.end), part.start);
      group.push(...termOf(condition, part.negated));
    } else if (group.length > 0) groups.push([]);
    else throw mistake('a term must come before OR; for the word, write "OR"', part);
  }
  if (part && !opener) throw mistake('this parenthesis closes nothing; put text in quotes', part);
  if (opener && !part) throw mistake('this parenthesis is not closed', opener);
  if (groups.at(-1)!.length === 0)
    throw mistake(`a term must follow ${groups.length > 1 ? 'OR' : '('}`, previous!);
  const negated = opener?.negated ?? false;
  return groups.length === 1 && !negated ? groups[0]! : [{ kind: 'any', groups, negated }];
}

/**
 * Reads words, "phrases", /regexes/, -exclusions, `level:>=warn`, `source:api`, `status>=500`, and
 * OR, which binds less tightly than the space between terms. Parentheses group only beside an OR.
 */
export function parseQuery(query: string): Term[] {
  if (query.length > MAX_LENGTH) {
    throw new QueryError(
      `a query may have ${MAX_LENGTH} characters at most`,
      MAX_LENGTH,
      query.length,
    );
  }
  const parts = partsOf(query);
  const grouped = parts.length > 1 && parts.some(({ kind }) => kind === 'OR');
  return grouped ? parseGroups(query, parts) : parseList(query);
}
