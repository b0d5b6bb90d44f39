export type Comparison = '=' | '!=' | '>' | '>=' | '<' | '<=';

export type Condition =
  /** Anywhere in the entry, whatever the case. */
  | { kind: 'text'; text: string }
  | { kind: 'regex'; source: string; flags: string }
  /** A bit for each level that passes. */
  | { kind: 'level'; mask: number }
  /** Any of these in the source's name. */
  | { kind: 'source'; names: string[] }
  /** `written` is the term as typed, which an entry without the field may contain as text. */
  | { kind: 'field'; name: string; comparison: Comparison; value: string; written: string }
  | { kind: 'pattern'; template: string };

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

/** The levels that pass every level term, a bit each. */
export function levelMask(terms: Term[]): number {
  return terms.reduce(
    (mask, term) => (term.kind === 'level' ? mask & (term.negated ? ~term.mask : term.mask) : mask),
    0xff,
  );
}

/** Whether a source passes every source term. Without a slash, a term means the file's own name. */
export function admitsSource(terms: Term[], source: string): boolean {
  const whole = source.toLowerCase();
  // A command line has arguments; all of it is its name.
  const own = /^[\w.-]+ /.test(whole) ? whole : whole.replace(/^.*[/\\]/s, '');
  const named = (part: string) => (/[/\\]/.test(part) ? whole : own).includes(part.toLowerCase());
  return terms.every((term) => term.kind !== 'source' || term.names.some(named) !== term.negated);
}

/** The terms that need an entry's text. */
export function contentTerms(terms: Term[]): Term[] {
  return terms.filter(({ kind }) => kind !== 'level' && kind !== 'source');
}
