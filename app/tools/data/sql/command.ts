import { Option, type Command } from 'commander';
import type { DataFormat } from '../../../contract/data';
import { UsageError } from '../../../platform/errors';
import { printQuery } from '../../../platform/sql/command';
import { Database, DEFAULT_MEMORY_MIB } from '../../../platform/sql/database';
import { addExamples, integer, interruptSignal } from '../../../platform/terminal/command';
import { warn } from '../../../platform/terminal/output';
import { FORMATS } from '../formats/detect';
import { readAsJson } from '../formats/read';
import { makeTables } from './tables';

const MIN_MEMORY_MIB = 128;

interface Options {
  csv?: boolean;
  json?: boolean;
  from?: DataFormat;
  header: boolean;
  strings?: boolean;
  memory: number;
}

async function sql(query: string, files: string[], options: Options): Promise<void> {
  if (files.filter((file) => file === '-').length > 1)
    throw new UsageError('stdin can be read only once');
  const { from: format, header, strings, memory: memoryMiB } = options;
  const paths = files.length === 0 && /\bstdin\b/i.test(query) ? ['-'] : files;
  const signal = interruptSignal();
  signal.addEventListener('abort', () => process.stdin.destroy(signal.reason as Error));
  const database = await Database.open({ memoryMiB });
  try {
    const how = { read: { format, header, strings }, load: false, convert: readAsJson, signal };
    const made = await makeTables(
      database,
      paths.map((path) => ({ path })),
      how,
    );
    made.warnings.forEach(warn);
    await database.lock(made.files);
    await printQuery(
      database,
      query,
      options.json ? 'json' : options.csv ? 'csv' : 'table',
      signal,
    );
  } finally {
    await database.close();
  }
}

export function define(command: Command): void {
  command
    .argument('<query>', "one SELECT, in DuckDB's SQL")
    .argument('[file...]', 'each is a table: hosts.csv is hosts, and - is stdin')
    .addOption(new Option('--csv', 'print CSV').conflicts('json'))
    .option('--json', 'print an object for each row')
    .addOption(
      new Option('--from <format>', 'by default from the name and content').choices(FORMATS),
    )
    .option('--no-header', 'CSV: the columns are column1, column2…')
    .option('--strings', 'CSV: keep every cell as text')
    .option(
      '--memory <MiB>',
      'what does not fit goes to disk',
      integer(MIN_MEMORY_MIB),
      DEFAULT_MEMORY_MIB,
    )
    .action(sql);
  addExamples(command, [
    ["sql 'SELECT region, avg(load) FROM hosts GROUP BY 1' hosts.csv", 'group the rows of a file'],
    ["sql 'FROM hosts JOIN events USING (host)' hosts.csv events.jsonl", 'join two files'],
    ["sql 'SUMMARIZE trips' trips.parquet", 'see the columns, their types and their ranges'],
    ["sql --json 'FROM stdin LIMIT 5' < hosts.csv", 'turn rows into JSON'],
  ]);
}
