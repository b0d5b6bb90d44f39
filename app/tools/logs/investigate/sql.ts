import type { SqlRow } from '../../../contract/sql';
import type { Session } from '../../../logs/sink/index/session';
import type { Job } from '../../../platform/service';
import { createSqlService } from '../../../platform/sql/handlers';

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
        const { entriesQuery } = await import('../../../logs/sink/sql/row-entries');
        return entriesQuery(sql.database(id), query, row);
      },
    },
    dispose: sql.dispose,
  };
}
