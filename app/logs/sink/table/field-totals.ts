// What the shown rows of a table have in a field.
import { compileExtractors, extractedNames } from '../../entries/extract';
import { valuesOfField } from '../../entries/fields';
import { valuesOf } from '../../filter/clickhouse/fields';
import { stoppingRunaways } from '../../../platform/text/regex-guard';
import { exactly } from '../../source/clickhouse/condition';
import type { Request } from '../../source/clickhouse/server';
import { ALWAYS, and, not, or } from '../../source/clickhouse/sql';
import { fetchingFew, TooManyRows } from './exact-filter';
import type { Shown } from './shown-table';
import { contentOf, rowsOf } from './totals';

const MAX_VALUE = 200;
const MAX_NUMBERS = 1_000_000;

/** The values in SQL, the rows that the server knows them of, and the others with theirs. */
function fieldIn({ table, where, extract = [], skew }: Shown, name: string, request: Request) {
  const extracted = extract.some((pattern) => extractedNames(pattern).includes(name));
  const { values, doubt } = {
    ...valuesOf(table.columns, name),
    ...(extracted && { doubt: ALWAYS }),
  };
  async function* others() {
    const [extractors, reading] = [
      compileExtractors(extract),
      fetchingFew(`find the field ${name}`, request),
    ];
    for await (const rows of rowsOf(table, exactly(and(where, doubt)), reading)) {
      const found = stoppingRunaways(2 ** 22, () =>
        rows.map(({ time, record }) => ({
          time: time + skew,
          values: valuesOfField(contentOf(record), name, extractors),
        })),
      );
      yield* found.filter((entry) => entry.values.length > 0);
    }
  }
  return { values, known: and(where, not(doubt), `notEmpty(${values})`), others };
}

/** The most frequent values, how many entries have the field, and how many values there are. */
export async function topValues(
  shown: Shown,
  name: string,
  limits: { values: number; distinct: number },
  request: Request,
) {
  const { table } = shown;
  const { values, known, others } = fieldIn(shown, name, request);
  const counts = new Map<string, number>();
  const add = (value: string, count: number) => counts.set(value, (counts.get(value) ?? 0) + count);
  let entries = 0;
  for await (const entry of others()) {
    entries++;
    for (const value of new Set(entry.values)) add(value.slice(0, MAX_VALUE), 1);
  }
  // What was found here may lift any of the server's values to the top.
  const most = entries > 0 ? limits.distinct : limits.values;
  const each = `substringUTF8(arrayJoin(arrayFilter((_v, _i) -> _i = 1, ${values}, arrayEnumerateUniq(${values}))), 1, ${MAX_VALUE})`;
  const [top, [having = 0]] = await Promise.all([
    table.select<[string, string]>(
      [each, 'count()'],
      known,
      `GROUP BY _0 ORDER BY _1 DESC, _0 LIMIT ${most}`,
      request,
    ),
    table.totals(['count()'], known, request),
  ]);
  for (const [value, count] of top) add(value, Number(count));
  const some = `SELECT DISTINCT ${each} FROM ${table.name} WHERE ${known} LIMIT ${limits.distinct}`;
  const [beyond] =
    top.length < most
      ? []
      : await table.server.rows<{ n: string }>(`SELECT count() AS n FROM (${some})`, request);
  return {
    counts,
    entries: entries + having,
    distinct: Math.max(counts.size, Number(beyond?.n ?? 0)),
  };
}

/** Each entry's first value, counted by the bar of time that it is in. */
export async function* valuesOverTime(
  shown: Shown,
  name: string,
  { from, step }: { from: number; step: number },
  request: Request,
): AsyncGenerator<{ value: string; bar: number; count: number }> {
  const { table, skew } = shown;
  const { values, known, others } = fieldIn(shown, name, request);
  for await (const entry of others())
    yield { value: entry.values[0]!, bar: Math.floor((entry.time - from) / step), count: 1 };
  // Texts are only counted, so they all stand as one.
  const first = `if(match(${values}[1], '^[-+.0-9]'), ${values}[1], '')`;
  const bar = `intDiv(${table.columns.micros} - ${Math.ceil(from - skew)}, ${step})`;
  const rest = `GROUP BY _0, _1 LIMIT ${MAX_NUMBERS}`;
  const groups = await table.select<[string, string, string]>(
    [first, bar, 'count()'],
    known,
    rest,
    request,
  );
  if (groups.length === MAX_NUMBERS) throw new TooManyRows(`sum up ${name}`, shown.extent.count);
  for (const [value, at, count] of groups) yield { value, bar: Number(at), count: Number(count) };
}

/** Whether any row, shown or not, has a field or may have it. */
export async function mayHaveField({ table }: Shown, name: string, request: Request) {
  const { values, doubt } = valuesOf(table.columns, name);
  return (
    (await table.select([ALWAYS], or(doubt, `notEmpty(${values})`), 'LIMIT 1', request)).length > 0
  );
}
