import { useCallback, useState } from 'react';
import type { Sort } from '../../../app/contract/sql';
import { ErrorBanner } from '../../components/ErrorBanner';
import { Notice } from '../../components/Feedback';
import { useRows, type Range } from '../../components/rows/use-rows';
import { Grid } from '../../components/sql/Grid';
import { data } from './state';
import type { PickPath } from './TreeView';
import { ValueText } from './ValueText';

const MAX_LABEL_WIDTH = 28;

export function TableView({ id, onPick }: { id: string; onPick: PickPath }) {
  const [sorting, setSorting] = useState<{ id: string; sort?: Sort }>();
  const sort = sorting?.id === id ? sorting.sort : undefined;
  const { page, error, show } = useRows(
    useCallback((range: Range) => data.table({ id, sort, ...range }), [id, sort]),
  );
  if (error) return <ErrorBanner message={error} />;
  if (!page) return null;
  if (page.total === 0)
    return <Notice banner>The result is empty, so the table has no rows.</Notice>;

  const { total, rows, from, columns, moreColumns } = page;
  const longest = Math.max(String(total).length, ...rows.map(({ label }) => label.length));

  function rowAt(index: number) {
    const row = rows[index - from];
    const cells = row?.cells.map((cell) => {
      return { title: cell?.text ?? 'No such field', content: cell && <ValueText {...cell} /> };
    });
    return row && cells && { label: row.label, cells };
  }

  function pickCell(index: number, column: number) {
    const row = rows[index - from];
    if (row) onPick([...row.path, ...(columns[column]?.path ?? [])], row.root);
  }

  return (
    <>
      {moreColumns && <Notice banner>Only the first {columns.length} columns are shown.</Notice>}
      <Grid
        label="Result table"
        columns={columns}
        total={total}
        labelWidth={Math.min(longest, MAX_LABEL_WIDTH)}
        rowAt={rowAt}
        onShow={show}
        sort={sort}
        onSort={(chosen) => setSorting({ id, sort: chosen })}
        onPick={pickCell}
      />
    </>
  );
}
