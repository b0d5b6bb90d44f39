// The query tree as SQL.
import { LEVELS } from '../../../contract/levels';
import { WILDCARD } from '../../entries/pattern';
import type { Columns } from '../../source/clickhouse/columns';
import { ALWAYS, literal, NEVER } from '../../source/clickhouse/sql';
import type { Verdict } from '../../source/clickhouse/condition';
import { prefiltersOf } from '../literals';
import { COMMAND_NAME, type Term } from '../terms';
import { fieldVerdict } from './fields';
import { spelled } from './regex';
import { containsText, matches, matchesRegex } from './text';
import { allOf, anyOf, decided, either, negation, UNDECIDED } from './verdict';

/** `current` says that the server may have a text index. */
interface Dialect {
  columns: Columns;
  current: boolean;
}

function sourceVerdict({ source }: Columns, name: string): Verdict {
  const whole = containsText(source, name);
  if (/[/\\]/.test(name)) return whole;
  const own = `replaceRegexpOne(${source}, ${literal(String.raw`(?s)^.*[/\\]`)}, '')`;
  const isCommand = matches(`lower(${source})`, `(?:${COMMAND_NAME.source})`);
  return either(isCommand, whole, containsText(own, name));
}

function patternVerdict({ pattern }: Columns, template: string): Verdict {
  if (pattern === undefined) return UNDECIDED;
  const spell = (text: string) =>
    Array.from(text, (char) => spelled(char.codePointAt(0)!)).join('');
  const words = template.split(' ').map((word) => {
    const open = word === WILDCARD || word.endsWith(`=${WILDCARD}`);
    return open ? `${spell(word.slice(0, -1))}[^ ]*` : spell(word);
  });
  return decided(matches(pattern, `(?:^${words.join(' ')}$)`));
}

function regexVerdict({ columns: { text }, current }: Dialect, term: Term & { kind: 'regex' }) {
  const verdict = matchesRegex(text, term.source, term.flags);
  if (verdict.sure === verdict.maybe && !current) return verdict;
  // The words that a match must have spare most rows the regex, and the doubt.
  const words = prefiltersOf(term).map((prefilter) =>
    anyOf(...prefilter.anyOf.map((word) => containsText(text, word, current))),
  );
  return allOf(...words, verdict);
}

function conditionVerdict(dialect: Dialect, term: Term): Verdict {
  const { columns, current } = dialect;
  switch (term.kind) {
    case 'text':
      return containsText(columns.text, term.text, current);
    case 'regex':
      return regexVerdict(dialect, term);
    case 'level': {
      const passing = [...LEVELS.keys()].filter((level) => (term.mask >> level) & 1);
      if (passing.length === LEVELS.length) return decided(ALWAYS);
      return decided(passing.length > 0 ? `${columns.level} IN (${passing.join(', ')})` : NEVER);
    }
    case 'source':
      return anyOf(...term.names.map((name) => sourceVerdict(columns, name)));
    case 'field':
      return fieldVerdict(columns, term);
    case 'pattern':
      return patternVerdict(columns, term.template);
    case 'any':
      return anyOf(...term.groups.map((group) => verdictOf(dialect, group)));
  }
}

export function verdictOf(dialect: Dialect, terms: Term[]): Verdict {
  return allOf(
    ...terms.map((term) => {
      const verdict = conditionVerdict(dialect, term);
      return term.negated ? negation(verdict) : verdict;
    }),
  );
}
