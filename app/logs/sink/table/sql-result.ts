// A server's answer is kept in the embedded database, which prints, sorts, charts and saves it.
import { randomUUID } from 'node:crypto';
import { StringDecoder } from 'node:string_decoder';
import { sqlName } from '../../../contract/sql';
import type { Database, Task } from '../../../platform/sql/database';

export const RESULT_FORMAT = 'TabSeparatedWithNamesAndTypes';

const ESCAPED: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', 0: '\0' };

function cellsOf(line: string): (string | null)[] {
  const unescaped = (cell: string) =>
    cell.replace(/\\(.)/gs, (_, char: string) => ESCAPED[char] ?? char);
  return line.split('\t').map((cell) => (cell === '\\N' ? null : unescaped(cell)));
}

async function* linesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<string[]> {
  const decoder = new StringDecoder();
  let rest = '';
  for await (const chunk of chunks) {
    const lines = (rest + decoder.write(chunk)).split('\n');
    rest = lines.pop()!;
    yield lines;
  }
}

/** DuckDB's type for one of ClickHouse's. A column of whole numbers is printed without a point. */
function typeFor(type: string, whole: boolean): string {
  const bare = type.replace(/^(?:LowCardinality\(|Nullable\()+/, '');
  const scale = /^Decimal\((?:[12]?\d|3[0-8]), (\d+)/.exec(bare)?.[1];
  if (scale) return `DECIMAL(38, ${scale})`;
  if (/^U?Int(?:8|16|32|64)\b/.test(bare)) return 'HUGEINT';
  if (bare.startsWith('Float')) return whole ? 'BIGINT' : 'DOUBLE';
  if (bare.startsWith('DateTime'))
    return /^DateTime64\([789]/.test(bare) ? 'TIMESTAMP_NS' : 'TIMESTAMP';
  return bare.startsWith('Date') ? 'DATE' : bare.startsWith('Bool') ? 'BOOLEAN' : 'TEXT';
}

/** Stores an answer. Returns a query that gives it, and the statement that drops it. */
export async function storeAnswer(database: Database, answer: AsyncIterable<Buffer>, task: Task) {
  const table = `answer_${randomUUID().replaceAll('-', '')}`;
  const head: string[][] = [];
  const fractional = new Set<number>();
  await database.use(async (connection) => {
    let appender: Awaited<ReturnType<typeof connection.createAppender>> | undefined;
    try {
      for await (const lines of linesOf(answer))
        for (const cells of lines.map(cellsOf)) {
          if (!appender) {
            if (head.push(cells.map(String)) < 2) continue;
            await connection.run(
              `CREATE TABLE ${table} (${cells.map((_, at) => `c${at} TEXT`).join()})`,
            );
            appender = await connection.createAppender(table);
            continue;
          }
          // Totals and extremes follow the rows after an empty line.
          if (cells.length !== head[0]!.length) continue;
          for (const [at, cell] of cells.entries()) {
            if (cell === null) appender.appendNull();
            else appender.appendVarchar(cell);
            if (cell !== null && !/^-?\d{1,15}$/.test(cell)) fractional.add(at);
          }
          appender.endRow();
        }
    } finally {
      appender?.closeSync();
    }
  }, task);
  const [names = [], types = []] = head;
  const values = names.map(
    (name, at) =>
      `TRY_CAST(c${at} AS ${typeFor(types[at] ?? '', !fractional.has(at))}) AS ${sqlName(name)}`,
  );
  return { sql: `SELECT ${values.join()} FROM ${table}`, drop: `DROP TABLE IF EXISTS ${table}` };
}
