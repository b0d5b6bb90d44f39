import { extractedNames } from '../entries/extract';

export type Comparison = '=' | '!=' | '>' | '>=' | '<' | '<=';

export type Condition =
  /** Anywhere in the entry, whatever the case. */
  | { kind: 'text'; text: string }
  | { kind: 'regex'; source: string; flags: string }
  /** A bit for each level that passes. */
  | { kind: 'level'; mask: number }
  /** Any of these in the source's name. */
  | { kind: 'source'; names: string[] }
  | FieldCondition
  | { kind: 'pattern'; template: string }
  /** OR: all the terms of at least one group. */
  | { kind: 'any'; groups: Term[][] };

export interface FieldCondition {
  kind: 'field';
  name: string;
  comparison: Comparison;
  value: string;
  /** The term as typed, which an entry without the field may contain as text. */
  written: string;
  /** The user's regexes that make this field. */
  extract?: string[];
}

/** A query is terms that must all hold. It is plain data, so it can be sent to a worker. */
export type Term = Condition & { negated: boolean };

export function compare<T>(left: T, comparison: Comparison, right: T): boolean {
  switch (comparison) {
    case '=':
      return left === right;
    case '!=':
      return left !== right;
    case '>':
      return left > right;
    case '>=':
      return left >= right;
    case '<':
      return left < right;
    case '<=':
      return left <= right;
  }
}

/** The terms that are not an OR, from any depth. Each is `negated` as the whole query sees it. */
export function leavesOf(terms: Term[], negated = false): Term[] {
  return terms.flatMap((term) =>
    term.kind === 'any'
      ? leavesOf(term.groups.flat(), negated !== term.negated)
      : { ...term, negated: negated !== term.negated },
  );
}

function mapLeaves(terms: Term[], change: (term: Term) => Term): Term[] {
  return terms.map((term) =>
    term.kind === 'any'
      ? { ...term, groups: term.groups.map((group) => mapLeaves(group, change)) }
      : change(term),
  );
}

export function needsLevels(terms: Term[]): boolean {
  return leavesOf(terms).some(({ kind }) => kind === 'level');
}

/** The terms, able to compare the fields that these regexes extract. It throws if one is wrong. */
export function withExtracts(terms: Term[], patterns: readonly string[] = []): Term[] {
  const names = patterns.map(extractedNames);
  return mapLeaves(terms, (term) => {
    if (term.kind !== 'field') return term;
    const extract = patterns.filter((_, at) => names[at]!.includes(term.name));
    return extract.length > 0 ? { ...term, extract } : term;
  });
}

/** Passes every entry, but runs these regexes on it, so that one on which they run away is skipped. */
export function extractsInTime(patterns: string[]): Term[] {
  const [name] = patterns.flatMap(extractedNames);
  if (name === undefined) return [];
  const field = { kind: 'field', name, comparison: '!=', value: '', written: '' } as const;
  const groups = [false, true].map((negated) => [{ ...field, extract: patterns, negated }]);
  return [{ kind: 'any', groups, negated: false }];
}

/** The levels that pass every level term outside an OR, a bit each. */
export function levelMask(terms: Term[]): number {
  return terms.reduce(
    (mask, term) => (term.kind === 'level' ? mask & (term.negated ? ~term.mask : term.mask) : mask),
    0xff,
  );
}

/** A command line has arguments; all of it is its name. */
export const COMMAND_NAME = /^(?:cmd:|[\w.-]+ |(?:docker|k8s|journal):)/;

/** Whether a source passes every source term outside an OR. Without a slash, one means the file's own name. */
export function admitsSource(terms: Term[], source: string): boolean {
  const whole = source.toLowerCase();
  const own = COMMAND_NAME.test(whole) ? whole : whole.replace(/^.*[/\\]/s, '');
  const named = (part: string) => (/[/\\]/.test(part) ? whole : own).includes(part.toLowerCase());
  return terms.every((term) => term.kind !== 'source' || term.names.some(named) !== term.negated);
}

/** The terms that need an entry's text. */
export function contentTerms(terms: Term[]): Term[] {
  return terms.filter(({ kind }) => kind !== 'level' && kind !== 'source');
}

/** What a `Matcher` has to decide for one source. A source term within an OR becomes its answer. */
export function termsToMatch(terms: Term[], source: string): Term[] {
  return mapLeaves(contentTerms(terms), (term) =>
    term.kind === 'source'
      ? { kind: 'any', groups: admitsSource([term], source) ? [[]] : [], negated: false }
      : term,
  );
}
