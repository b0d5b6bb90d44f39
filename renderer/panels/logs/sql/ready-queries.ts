import { countBy, sqlName, type SavedQuery, type SqlTable } from '../../../../app/contract/sql';

const DURATION =
  /(?:^|[_.])(?:[mµun]s|secs?|seconds|millis)$|[a-z]Ms$|duration|elapsed|latency|took|_time$/;
const OFTEN_COUNTED = ['status', 'path', 'ip', 'user', 'program', 'host'];

/** Queries for common questions, written with the fields of these logs so that they run as they are. */
export function readyQueries({ columns, dialect }: SqlTable): SavedQuery[] {
  const numbers = columns.filter(({ kind }) => kind === 'number').map(({ name }) => name);
  const slow = numbers.find((name) => DURATION.test(name));
  const measure = slow ?? numbers.find((name) => /bytes|size/i.test(name));
  const counted = OFTEN_COUNTED.find((name) => columns.some((column) => column.name === name));
  const percentiles = (name: string) =>
    [50, 90, 99].map((p) =>
      dialect
        ? `quantileExact(${p / 100})(${sqlName(name)}) AS p${p}`
        : `quantile_disc(${sqlName(name)}, ${p / 100}) AS p${p}`,
    );
  const minute = dialect ? 'toStartOfMinute(time)' : "date_trunc('minute', time)";
  const hasPatterns = columns.some(({ name }) => name === 'pattern');
  const queries = {
    'Errors by minute': `SELECT ${minute} AS minute, count(*) AS errors\nFROM logs WHERE level IN ('error', 'fatal')\nGROUP BY 1 ORDER BY 1`,
    'Top values': `${countBy('logs', counted ?? 'source')} LIMIT 20`,
    'Top patterns': hasPatterns && `${countBy('logs', 'pattern')} LIMIT 20`,
    Slowest:
      slow &&
      `SELECT ${sqlName(slow)}, time, message, source, line\nFROM logs WHERE ${sqlName(slow)} IS NOT NULL\nORDER BY 1 DESC LIMIT 20`,
    Percentiles:
      measure &&
      `SELECT source,\n  ${percentiles(measure).join(',\n  ')}\nFROM logs WHERE ${sqlName(measure)} IS NOT NULL GROUP BY 1`,
  };
  return Object.entries(queries).flatMap(([name, sql]) => (sql ? { name, sql } : []));
}
