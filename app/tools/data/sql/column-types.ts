// DuckDB guesses types from a sample, and then rounds a later 1.5 to fit a column of integers. So
// cells are read as text, and a column gets a type only if all of them have it.
import { sqlString } from '../../../contract/sql';
import type { Database, Task } from '../../../platform/sql/database';
import { columnTypes, COMMA_NUMBER, notationsOf, POINT_NUMBER } from '../formats/csv-types';

const SAMPLE_ROWS = 1000;
/** What BIGINT and HUGEINT always hold. */
const DIGITS = { big: 18, huge: 38 };

const DAY = String.raw`\d{4}-\d\d-\d\d`;
const TIME = String.raw`[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?`;
/** The narrowest first. Dates in other orders are ambiguous, and stay text. */
const TIME_TYPES = Object.entries({
  DATE: new RegExp(`^${DAY}$`),
  TIMESTAMP: new RegExp(`^${DAY}(?:${TIME})?$`),
  TIMESTAMPTZ: new RegExp(String.raw`^${DAY}${TIME}(?:Z|[+-]\d\d(?::?\d\d)?)$`),
});
const SHORT_INTEGER = /^-?(?:0|[1-9]\d{0,17})$/;
const BOOLEAN = /^(?:[Tt][Rr][Uu][Ee]|[Ff][Aa][Ll][Ss][Ee])$/;

/** Aggregates over a column, by name, and then their values. */
type Facts = Partial<Record<string, string>>;

interface Typed {
  /** SQL for the column's value. */
  value: string;
  doubt?: string;
}

/** RE2's `\s` lacks the no-break spaces that spreadsheets put between thousands. */
function matches(text: string, { source }: RegExp): string {
  const pattern = source.replace(
    /\[\.\\s\]|\\s/g,
    (found) => `[${found.replace(/[[\]]/g, '')}\\pZ]`,
  );
  return `regexp_matches(${text}, ${sqlString(pattern)})`;
}

const filled = (column: string) => `nullif(trim(${column}, E' \\t\u00a0'), '')`;

/** What is still open about a column, after its sample. `odd` is each cell but the short integers. */
function questionsFor(odd: string, sample: string[], timesOnly: boolean): Facts {
  const all = (pattern: RegExp) => sample.every((cell) => pattern.test(cell));
  const holds = (pattern: RegExp) => `bool_and(${matches(odd, pattern)})`;
  const questions: Facts = {};
  for (const [type, pattern] of TIME_TYPES.filter(([, each]) => all(each))) {
    questions[type] = `${holds(pattern)} AND count(try_cast(${odd} AS ${type})) = count(${odd})`;
  }
  if (timesOnly) return questions;
  if (all(BOOLEAN)) questions.boolean = holds(BOOLEAN);
  if (!all(POINT_NUMBER) && !all(COMMA_NUMBER)) return questions;
  return {
    ...questions,
    comma: all(COMMA_NUMBER) ? holds(COMMA_NUMBER) : 'false',
    stray: `min(CASE WHEN NOT ${matches(odd, POINT_NUMBER)} THEN ${odd} END)`,
    withPoint: `min(CASE WHEN contains(${odd}, '.') THEN ${odd} END)`,
    withComma: `min(CASE WHEN contains(${odd}, ',') THEN ${odd} END)`,
    exponent: `bool_or(contains(${odd}, 'e') OR contains(${odd}, 'E'))`,
    ascii: `bool_and(NOT contains(${odd}, ' ') AND strlen(${odd}) = length(${odd}))`,
    length: `max(strlen(${odd}))`,
  };
}

function numberFrom(column: string, notation: 'point' | 'comma', facts: Facts): string {
  const [decimals, thousands, mark] =
    notation === 'point'
      ? [facts.withPoint, facts.withComma, ',']
      : [facts.withComma, facts.withPoint, '.'];
  const length = Number(facts.length ?? 0);
  const whole = decimals === undefined && facts.exponent !== 'true';
  if (whole && length > DIGITS.huge) return column;
  let text = facts.padded === 'true' ? filled(column) : column;
  if (thousands !== undefined || facts.ascii === 'false') {
    text = `regexp_replace(${text}, '[${mark}\\s\\pZ]', '', 'g')`;
  }
  if (notation === 'comma') text = `replace(${text}, ',', '.')`;
  return `${text}::${whole ? (length > DIGITS.big ? 'HUGEINT' : 'BIGINT') : 'DOUBLE'}`;
}

/** Asks every question in one pass over the rows. */
async function ask(database: Database, from: string, questions: Facts[], task: Task) {
  const asked = questions.flatMap((facts) =>
    Object.values(facts).map((sql = '') => `(${sql})::TEXT`),
  );
  const [answers = []] = asked[0]
    ? await database.rows(`SELECT ${asked.join()} FROM ${from}`, task)
    : [];
  return questions.map((facts): Facts => {
    return Object.fromEntries(
      Object.keys(facts).map((name) => [name, answers.shift() ?? undefined]),
    );
  });
}

interface TypeOptions {
  /** With one, the cells are CSV's, and may be numbers and booleans as well as times. */
  delimiter?: string;
  /** A condition to count the rows of, in the same pass. */
  counting?: string;
}

/** Finds the types of these text columns of a relation. */
export async function typeColumns(
  database: Database,
  from: string,
  columns: string[],
  { delimiter, counting }: TypeOptions,
  task: Task,
): Promise<{ typed: Typed[]; counted: number }> {
  const head = `SELECT ${columns.join() || "''"} FROM ${from} LIMIT ${SAMPLE_ROWS}`;
  const rows = await database.rows(head, task);
  const samples = columns.map((_, at) => rows.map((row) => row[at]?.trim() ?? '').filter(Boolean));
  const questions = columns.map((column, at) => {
    const open = questionsFor(`odd${at}`, samples[at] ?? [], delimiter === undefined);
    if (Object.keys(open).length === 0) return open;
    const counts = { odd: `count(odd${at})`, integers: `count_if(integer${at})` };
    const padded = `bool_or(NOT integer${at} AND ${column} IS DISTINCT FROM odd${at})`;
    return { ...open, ...counts, padded };
  });
  const parts = columns.map((column, at) => {
    const bare = `CASE WHEN ${matches(column, /^[!-~](?:.*[!-~])?$/)} THEN ${column} ELSE ${filled(column)} END`;
    const integer = `${matches(column, SHORT_INTEGER)} AS integer${at}`;
    return `${integer}, CASE WHEN NOT integer${at} THEN ${bare} END AS odd${at}`;
  });
  const relation = `(SELECT ${['*', ...parts].join()} FROM ${from})`;
  const extra = counting ? { counted: `count_if(${counting})` } : {};
  const [{ counted = 0 } = {}, ...facts] = await ask(
    database,
    relation,
    [extra, ...questions],
    task,
  );

  const surveys = facts.map(
    ({ odd, integers, boolean, comma, length, stray, withPoint, withComma }) => {
      const numeric = Number(integers) > 0 || length !== undefined;
      const point = numeric && stray === undefined;
      return {
        boolean: boolean === 'true' && !Number(integers),
        point,
        comma: numeric && (odd === '0' || comma === 'true') && (point || withComma !== undefined),
        marked: withComma ?? withPoint,
      };
    },
  );
  const notations = notationsOf(surveys, delimiter ?? ',');
  const sampled = delimiter === undefined ? [] : columnTypes(samples, delimiter);

  const typed = columns.map((column, at): Typed => {
    const [known = {}, notation = 'text'] = [facts[at], notations[at]];
    const text = known.padded === 'true' ? filled(column) : column;
    const [time] = TIME_TYPES.find(([type]) => known[type] === 'true') ?? [];
    if (time && !Number(known.integers)) return { value: `${text}::${time}` };
    if (delimiter === undefined) return { value: column };
    if (notation === 'boolean') return { value: `${text}::BOOLEAN` };
    if (typeof notation === 'object') return { value: column, doubt: notation.doubt };
    if (notation !== 'text') return { value: numberFrom(column, notation, known) };
    const late = sampled[at]?.convert && known.stray;
    return {
      value: column,
      doubt: late ? `${JSON.stringify(late.slice(0, 40))} is not a number` : sampled[at]?.doubt,
    };
  });
  return { typed, counted: Number(counted) };
}
