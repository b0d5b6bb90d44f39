import { Plus, RefreshCw } from 'lucide-react';
import { useCallback } from 'react';
import type { Source } from '../../../app/contract/data';
import { countBy, sqlName, type SavedQuery, type SqlTable } from '../../../app/contract/sql';
import { IconButton } from '../../components/Button';
import { SqlView } from '../../components/sql/SqlView';
import { useTables } from '../../components/sql/use-tables';
import type { CallOptions } from '../../lib/engine';
import { attempt } from '../../lib/toasts';
import { ReadMenu } from './InputPane';
import { addFiles, change, data, defaultQuery, useData } from './state';

/** Queries for common jobs, written with the columns of this table so that they run as they are. */
function readyQueries({ name, columns }: SqlTable): SavedQuery[] {
  const table = sqlName(name);
  const first = (kind: string) =>
    columns.find((column) => column.kind === kind && !/(^|_)id$/i.test(column.name))?.name;
  const [text, number, time] = [first('text'), first('number'), first('time')];
  const queries = {
    'Summary of each column': `SUMMARIZE ${table}`,
    'Repeated rows': `SELECT count(*) AS copies, *\nFROM ${table}\nGROUP BY ALL HAVING copies > 1 ORDER BY copies DESC`,
    'Top values': text && `${countBy(name, text)} LIMIT 20`,
    Largest: number && `SELECT *\nFROM ${table}\nORDER BY ${sqlName(number)} DESC LIMIT 20`,
    Percentiles:
      number &&
      `SELECT ${[50, 90, 99].map((p) => `quantile_disc(${sqlName(number)}, ${p / 100}) AS p${p}`).join(',\n  ')}\nFROM ${table}`,
    'Rows by day':
      time &&
      `SELECT ${sqlName(time)}::DATE AS day, count(*) AS n\nFROM ${table}\nGROUP BY 1 ORDER BY 1`,
  };
  return Object.entries(queries).flatMap(([title, sql]) => (sql ? { name: title, sql } : []));
}

export function SqlWorkspace({ source }: { source: Source }) {
  const { morePaths, read, sql } = useData();
  const open = useCallback(
    (options: CallOptions) =>
      data.sqlOpen({ sources: [source, ...morePaths.map((path) => ({ path }))], read }, options),
    [source, morePaths, read],
  );
  const reading = useTables(data, open);
  const [table] = reading.tables?.tables ?? [];
  return (
    <SqlView
      client={data}
      reading={reading}
      sql={sql}
      onChange={(typed) => change({ sql: typed })}
      fallback={defaultQuery(source)}
      ready={table ? readyQueries(table) : []}
      tools={
        <>
          <IconButton icon={Plus} label="Add files" onClick={() => attempt(addFiles())} />
          <IconButton icon={RefreshCw} label="Read again" onClick={reading.again} />
          <ReadMenu found="csv" />
        </>
      }
    />
  );
}
