// Logic with three answers: a row passes, fails, or has to be looked at here.
import { ALWAYS, and, NEVER, not, or } from '../../source/clickhouse/sql';
import type { Verdict } from '../../source/clickhouse/condition';

export const UNDECIDED: Verdict = { sure: NEVER, maybe: ALWAYS };

export const decided = (sql: string): Verdict => ({ sure: sql, maybe: sql });
export const negation = ({ sure, maybe }: Verdict): Verdict => ({
  sure: not(maybe),
  maybe: not(sure),
});

export function allOf(...verdicts: Verdict[]): Verdict {
  return {
    sure: and(...verdicts.map(({ sure }) => sure)),
    maybe: and(...verdicts.map(({ maybe }) => maybe)),
  };
}

export function anyOf(...verdicts: Verdict[]): Verdict {
  return {
    sure: or(...verdicts.map(({ sure }) => sure)),
    maybe: or(...verdicts.map(({ maybe }) => maybe)),
  };
}

/** One verdict where a condition holds, and another elsewhere. */
export function either(condition: string, then: Verdict, otherwise: Verdict): Verdict {
  const pick = (a: string, b: string) => {
    if (a === b) return a;
    if (a === ALWAYS || a === NEVER)
      return a === ALWAYS ? or(condition, b) : and(not(condition), b);
    if (b === ALWAYS || b === NEVER)
      return b === ALWAYS ? or(not(condition), a) : and(condition, a);
    return condition === ALWAYS ? a : condition === NEVER ? b : `if(${condition}, ${a}, ${b})`;
  };
  return { sure: pick(then.sure, otherwise.sure), maybe: pick(then.maybe, otherwise.maybe) };
}
