import { sqlName } from '../../../contract/sql';
import { makeLogsTable, sqlZone, startRowWriters } from '../../../logs/sink/sql/logs-table';
import { printQuery } from '../../../platform/sql/command';
import { Database } from '../../../platform/sql/database';
import { checkQuery } from '../../../platform/sql/query';
import { namesIn } from '../../../platform/sql/syntax';
import { interruptSignal } from '../../../platform/terminal/command';
import { warn } from '../../../platform/terminal/output';
import { withSession } from './indexed';
import type { Request } from './request';

/** Without entries there are no fields. The names of a query are then columns of any type. */
async function standInForFields(database: Database, names: string[]): Promise<void> {
  const { columns } = await checkQuery(database, 'FROM logs');
  const missing = names.filter((name) => !columns.some((column) => column.name === name));
  const values = ['*', ...missing.map((name) => `NULL AS ${sqlName(name)}`)];
  await database.run(
    `ALTER TABLE logs RENAME TO empty; CREATE VIEW logs AS SELECT ${values.join()} FROM empty`,
  );
}

/** `sysdeck logs --sql`. Only the columns that the query names are read. */
export async function printSql(request: Request, sql: string): Promise<void> {
  const { flags, settings } = request;
  const writers = startRowWriters();
  const database = await Database.open({ zone: sqlZone(settings.zone) });
  try {
    const columns = await namesIn(database, sql, 'logs');
    await withSession(request, async (session) => {
      const signal = interruptSignal();
      const empty = session.view.length === 0;
      const { files, warnings } = await makeLogsTable(database, session, writers, {
        columns,
        extractOf: () => flags.extract,
        load: empty,
        signal,
      });
      if (columns && empty) await standInForFields(database, columns);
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
    });
  } finally {
    await Promise.all([writers.dispose(), database.close()]);
  }
}
