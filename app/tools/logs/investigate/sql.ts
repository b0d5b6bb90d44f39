import type { SqlRow } from '../../../contract/sql';
import type { Session } from '../../../logs/sink/index/session';
import { Failure } from '../../../platform/errors';
import type { Database } from '../../../platform/sql/database';
import type { Job } from '../../../platform/service';
import { createSqlService } from '../../../platform/sql/handlers';

async function onServer(database: Database, session: Session, zone: string | undefined, job: Job) {
  const { refuseOtherSources, ServerSql } = await import('../../../logs/sink/table/sql');
  const { tables, sources, view } = session;
  if (tables.problem) throw new Failure(tables.problem);
  const on = sources.all.filter(({ key }) => !view.filter.criteria.hidden.includes(key));
  const [shown] = tables.shown;
  if (!shown || on.length > 1) return refuseOtherSources();
  const remote = (database.remote = new ServerSql(database, shown, zone));
  return { tables: [await remote.describe(shown.extent.count, job)], warnings: [] };
}

/** The SQL calls of the Logs panel. `shown` gives what the panel has open. */
export function createLogsSql(
  shown: () => { session: Session },
  report: (problem: string) => void,
) {
  const sql = createSqlService('logs', report);
  return {
    handlers: {
      ...sql.handlers,
      async sqlOpen({ zone }: { zone: string }, job: Job) {
        const { session } = shown();
        const { makeLogsTable, sqlZone, startRowWriters } =
          await import('../../../logs/sink/sql/logs-table');
        const writers = startRowWriters();
        try {
          return await sql.open(
            async (database) => {
              await session.settled(job.signal);
              if (session.tables.shown.length > 0 || session.tables.problem)
                return onServer(database, session, sqlZone(zone), job);
              const extractOf = (key: string) => session.view.filter.criteria.extracts?.[key];
              return makeLogsTable(database, session, writers, { ...job, extractOf, load: true });
            },
            { zone: sqlZone(zone) },
          );
        } finally {
          await writers.dispose();
        }
      },
      async sqlEntries({ id, sql: query, row }: { id: string; sql: string; row: SqlRow }) {
        if (sql.database(id).remote)
          throw new Failure('On a server, only a row with source and line leads to its entry.');
        const { entriesQuery } = await import('../../../logs/sink/sql/row-entries');
        return entriesQuery(sql.database(id), query, row);
      },
    },
    dispose: sql.dispose,
  };
}
