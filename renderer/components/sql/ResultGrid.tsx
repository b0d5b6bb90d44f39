import { useCallback, useEffect, useRef, useState } from 'react';
import type { Sort, SqlResult, SqlRow } from '../../../app/contract/sql';
import { ErrorBanner } from '../ErrorBanner';
import styles from '../rows/Rows.module.css';
import { useRows, type Range } from '../rows/use-rows';
import type { SqlClient } from './client';
import { Grid } from './Grid';

/** In characters. */
const MAX_WIDTH = 80;

interface ResultGridProps {
  client: SqlClient;
  result: SqlResult;
  onPick?: (result: SqlResult, row: SqlRow) => void;
}

function cellOf(text: string | null) {
  if (text === null)
    return { title: 'No value', content: <span className={styles.null}>NULL</span> };
  return { title: text, content: text.replace(/\r?\n|\r/g, '↵') };
}

export function ResultGrid({ client, result, onPick }: ResultGridProps) {
  const [sorting, setSorting] = useState<{ id: string; sort?: Sort }>();
  const sort = sorting?.id === result.id ? sorting.sort : undefined;
  // Columns only widen, so that they stay put while the rows scroll.
  const widest = useRef({ id: '', widths: [0] });
  // A sort can be long, and ends when it is no longer wanted.
  const wanted = useRef<AbortController>(undefined);
  useEffect(() => {
    const controller = (wanted.current = new AbortController());
    return () => controller.abort();
  }, [result, sort]);

  const load = useCallback(
    async (range: Range) => {
      const { id, columns } = result;
      const rows = await client.sqlRows({ id, sort, ...range }, { signal: wanted.current?.signal });
      const before = widest.current.id === id ? widest.current.widths : [];
      const widths = columns.map((_, at) =>
        Math.max(before[at] ?? 0, ...rows.map((row) => row[at]?.length ?? 4)),
      );
      widest.current = { id, widths };
      return { result, rows, widths };
    },
    [client, result, sort],
  );
  const { page, error, show } = useRows(load);
  if (error) return <ErrorBanner message={error} />;
  if (!page) return null;

  const { result: shown, rows, from, widths } = page;
  return (
    <Grid
      label="Rows"
      columns={shown.columns.map(({ name, type, kind }, at) => {
        return {
          name,
          type,
          numeric: kind === 'number',
          width: Math.min(widths[at] ?? 0, MAX_WIDTH),
        };
      })}
      total={shown.rows}
      labelWidth={String(shown.rows).length}
      rowAt={(index) => {
        const row = rows[index - from];
        return row && { label: String(index + 1), cells: row.map(cellOf) };
      }}
      onShow={show}
      sort={sort}
      onSort={(chosen) => setSorting({ id: result.id, sort: chosen })}
      onPick={onPick && ((index) => onPick(shown, rows[index - from] ?? []))}
    />
  );
}
