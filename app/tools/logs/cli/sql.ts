import fs from 'node:fs/promises';
import { sqlName } from '../../../contract/sql-text';
import {
  makeLogsTable,
  needNoIndex,
  sqlZone,
  startRowWriters,
  tableOfFiles,
} from '../../../logs/sink/sql/logs-table';
import { printQuery } from '../../../platform/sql/command';
import { Database } from '../../../platform/sql/database';
import { checkQuery } from '../../../platform/sql/query';
import { ignoresOrder, namesIn } from '../../../platform/sql/syntax';
import { interruptSignal } from '../../../platform/terminal/command';
import { warn } from '../../../platform/terminal/output';
import type { Request } from './request';
import { sizeOf } from './size';

/** Less than this is indexed in no time. */
const LARGE_BYTES = 2 ** 20;

/** Without entries there are no fields. The names of a query are then columns of any type. */
async function standInForFields(database: Database, names: string[]): Promise<void> {
  const { columns } = await checkQuery(database, 'FROM logs');
  const missing = names.filter((name) => !columns.some((column) => column.name === name));
  const values = ['*', ...missing.map((name) => `NULL AS ${sqlName(name)}`)];
  await database.run(
    `ALTER TABLE logs RENAME TO empty; CREATE VIEW logs AS SELECT ${values.join()} FROM empty`,
  );
}

/** Whether the index could be done without. A pipe or a command cannot be read again if it cannot. */
async function mayReadInPlace({ args, flags, selection }: Request, columns?: string[]) {
  if (!needNoIndex(columns) || flags.sort || (selection.since ?? selection.until) !== undefined)
    return false;
  const areOnDisk = await Promise.all(
    args.map((arg) =>
      fs.stat(arg).then(
        (stats) => stats.isFile() || stats.isDirectory(),
        () => false,
      ),
    ),
  );
  return !args.includes('-') && !areOnDisk.includes(false) && (await sizeOf(args)) >= LARGE_BYTES;
}

/** `sysdeck logs --sql`. Only the columns that the query names are read. */
export async function printSql(request: Request, sql: string): Promise<void> {
  const { flags, settings, selection } = request;
  const writers = startRowWriters();
  const database = await Database.open({ zone: sqlZone(settings.zone) });
  try {
    const columns = await namesIn(database, sql, 'logs');
    const options = { database, writers, columns, extractOf: () => flags.extract, load: false };
    let answered = false as boolean;
    async function answer(
      { files, warnings }: { files: string[]; warnings: string[] },
      signal: AbortSignal,
    ) {
      answered = true;
      warnings.forEach(warn);
      await database.lock(files);
      const hint = columns && 'No entry has such a field; DESCRIBE logs lists those there are.';
      await printQuery(
        database,
        sql,
        flags.json ? 'json' : flags.csv ? 'csv' : 'table',
        signal,
        hint,
      );
    }

    let signal: AbortSignal | undefined;
    if (await mayReadInPlace(request, columns)) {
      const { withOpenLogs } = await import('./open-logs');
      await withOpenLogs(request, async ({ cursors }) => {
        if (cursors.length > 1 && !(await ignoresOrder(database, sql))) return;
        const readers = cursors.map(({ reader }) => reader);
        signal = interruptSignal();
        const table = await tableOfFiles(readers, selection.terms, { ...options, signal });
        if (table) await answer(table, signal);
      });
    }
    if (answered) return;
    const { withSession } = await import('./indexed');
    await withSession(request, async (session) => {
      signal ??= interruptSignal();
      const load = session.view.length === 0;
      const table = await makeLogsTable(database, session, writers, { ...options, load, signal });
      if (columns && load) await standInForFields(database, columns);
      await answer(table, signal);
    });
  } finally {
    await Promise.all([writers.dispose(), database.close()]);
  }
}
