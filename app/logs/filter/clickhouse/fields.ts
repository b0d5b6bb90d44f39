// Finds a field's values as `valuesOfField` does: by its name, else by the end of a longer one.
import { UNWRITTEN } from '../../entries/fields';
import type { Columns } from '../../source/clickhouse/columns';
import { and, literal, NEVER, not, or } from '../../source/clickhouse/sql';
import type { Verdict } from '../../source/clickhouse/condition';
import type { FieldCondition } from '../terms';
import { containsText, matches } from './text';
import { valueTest } from './values';
import { decided, either, UNDECIDED } from './verdict';

/** What an access log and a logger's prefix have, whose fields go by no written name. */
const UNNAMED_FIELDS = String.raw`(?:\] "|[0-9]:[0-9][0-9]:[0-9][0-9]|^[0-9]{6} [0-9]{6} |^[0-9]+:[MSCX] )`;

/** Whether a text that was never parsed may hold a field. */
function mayHold(text: string, name: string): string {
  const holds = (part: string) => `position(${text}, ${literal(part)}) > 0`;
  const last = name.replace(/^.*\./, '');
  return or(
    ...['=', ':', '"', ' '].map((after) => holds(last + after)),
    holds('\\u'),
    UNWRITTEN.has(name) ? matches(text, UNNAMED_FIELDS) : NEVER,
  );
}

/** The values as an array, and the rows for which that may be wrong. */
export function valuesOf(columns: Columns, name: string): { values: string; doubt: string } {
  const { fieldNames, fieldValues, text, pattern } = columns;
  const exact = columns.valuesNamed(name);
  const nested = `arrayFilter((_v, _n) -> endsWith(_n, ${literal(`.${name}`)}), ${fieldValues}, ${fieldNames})`;
  // Each line gives its first nested value, and so does a carrier. Only one line is simple.
  const several = and(`length(${nested}) > 1`, or(`position(${text}, '\\n') > 0`, "details != ''"));
  return {
    values: `if(empty(${exact}), arraySlice(${nested}, 1, 1), ${exact})`,
    doubt: and(`empty(${exact})`, pattern === undefined ? mayHold(text, name) : several),
  };
}

export function fieldVerdict(columns: Columns, term: FieldCondition): Verdict {
  if (term.extract) return UNDECIDED;
  const { values, doubt } = valuesOf(columns, term.name);
  const test = valueTest('_x', term);
  const every = term.comparison === '!=';
  const over = (sql: string) =>
    every
      ? not(`arrayExists(_x -> ${not(sql)}, ${values})`)
      : `arrayExists(_x -> ${sql}, ${values})`;
  const lacking =
    term.comparison === '=' ? containsText(columns.text, term.written) : decided(NEVER);
  const found = { sure: over(test.sure), maybe: over(test.maybe) };
  return either(doubt, UNDECIDED, either(`empty(${values})`, lacking, found));
}
