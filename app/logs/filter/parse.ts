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
const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const REGEX = /\/((?:[^/\\[]|\\.|\[(?:[^\]\\]|\\.)*\])+)\/([ims]*)(?=\s|$)/y;
const PHRASE = new RegExp(QUOTED, 'y');
const KEYED = new RegExp(
  String.raw`([A-Za-z_@$][\w.@$-]*)(:?(?:[<>!]=|[<>=])|:(?!//))(${QUOTED}|\S*)`,
  'y',
);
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

/** Reads words, "phrases", /regexes/, -exclusions, `level:>=warn`, `source:api`, `status>=500`. */
export function parseQuery(query: string): Term[] {
  if (query.length > MAX_LENGTH) {
    throw new QueryError(
      `a query may have ${MAX_LENGTH} characters at most`,
      MAX_LENGTH,
      query.length,
    );
  }
  const terms: Term[] = [];
  const opening = /(-(?=[^\s>-]))?(?=\S)/g;
  for (let open; (open = opening.exec(query));) {
    const { condition, end } = readCondition(query, open.index + open[0].length);
    if (condition.kind !== 'text' || condition.text !== '') {
      terms.push({ ...condition, negated: open[0] !== '' });
    }
    opening.lastIndex = end;
  }
  return terms;
}
