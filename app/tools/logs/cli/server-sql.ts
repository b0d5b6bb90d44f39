import { sqlZone } from '../../../logs/sink/sql/logs-table';
import { exactFilter } from '../../../logs/sink/table/exact-filter';
import { refuseOtherSources, ServerSql } from '../../../logs/sink/table/sql';
import { SourceSet } from '../../../logs/source/source-set';
import { printQuery } from '../../../platform/sql/command';
import { Database } from '../../../platform/sql/database';
import type { Request } from './request';
import { askTable } from './tables';

/** `sysdeck logs --sql` on a table. */
export async function printServerSql(request: Request, sql: string): Promise<void> {
  const { args, flags, settings, selection } = request;
  const sources = new SourceSet();
  await sources.setAddresses(args.map((address) => ({ address })));
  if (args.length > 1) refuseOtherSources();
  const database = await Database.open();
  try {
    await sources.listAll();
    await sources.update();
    await askTable(sources.all[0]!, request, async ({ table, condition, skew, signal }) => {
      const where = await exactFilter(table, condition, selection.terms, { signal });
      database.remote = new ServerSql(database, { table, where, skew }, sqlZone(settings.zone));
      await database.lock();
      await printQuery(database, sql, flags.json ? 'json' : flags.csv ? 'csv' : 'table', signal);
    });
  } finally {
    await Promise.all([sources.close(), database.close()]);
  }
}
