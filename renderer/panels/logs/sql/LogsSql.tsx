import { RefreshCw } from 'lucide-react';
import { useCallback, useEffect, useRef, useState } from 'react';
import type { LogsState } from '../../../../app/contract/logs';
import type { SqlResult, SqlRow } from '../../../../app/contract/sql';
import { Button, IconButton } from '../../../components/Button';
import { Notice } from '../../../components/Feedback';
import { SqlView, type SqlViewHandle } from '../../../components/sql/SqlView';
import { useTables } from '../../../components/sql/use-tables';
import type { CallOptions } from '../../../lib/engine';
import { formatCount, plural } from '../../../lib/format';
import { attempt, showToast } from '../../../lib/toasts';
import { goTo } from '../commands';
import { logs, set, updateWorkspace } from '../store';
import { zoneName } from '../time';
import { readyQueries } from './ready-queries';
import { DEFAULT_QUERY, showSql, useSql } from './state';

/** Typing must pause this long before the query is stored, or the logs are read for a new filter. */
const PAUSE_MS = 400;

/** Shows the entry that a row names. Returns false for a row that names none. */
function showEntry({ columns }: SqlResult, row: SqlRow): boolean {
  const [source, line, time] = ['source', 'line', 'time'].map(
    (name) => row[columns.findIndex((column) => column.name === name)],
  );
  if (!source || !line) return false;
  const ms = Date.parse(time ?? '');
  const bookmark = {
    source,
    line: Number(line),
    time: Number.isNaN(ms) ? null : ms * 1000,
    text: '',
    note: '',
  };
  showSql(false);
  attempt(
    goTo({ kind: 'bookmark', bookmark }).then((found) => {
      if (found) set({ detailOpen: true });
      else showToast({ message: 'That entry is no longer shown.' });
    }),
  );
  return true;
}

/** Keeps the editor's text with the investigation. */
function useStoredText(stored: string, text: string): void {
  const sent = useRef<string>(undefined);
  useEffect(() => {
    // A query that was written for the user is there before the first look at what was stored.
    const fresh = sent.current === undefined && useSql.getState().text !== '';
    if (stored !== sent.current && !fresh) useSql.setState({ text: stored });
    sent.current = stored;
  }, [stored]);
  useEffect(() => {
    const timer = setTimeout(() => {
      if (text !== sent.current) updateWorkspace({ sql: (sent.current = text) });
    }, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text]);
}

/** The entries that pass the filter, as a table. It is read again only when those change in sight. */
export function LogsSql({ state }: { state: LogsState }) {
  const { shown, text, asked } = useSql();
  const { inputs, closed, settings, query, span, zone, sql: stored = '' } = state.workspace;
  useStoredText(stored, text);

  const wanted = JSON.stringify({ zone: zoneName(zone), inputs, closed, settings, query, span });
  const [selection, setSelection] = useState(wanted);
  useEffect(() => {
    const timer = setTimeout(() => shown && setSelection(wanted), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [shown, wanted]);
  const open = useCallback(
    (options: CallOptions) =>
      logs.sqlOpen({ zone: (JSON.parse(selection) as { zone: string }).zone }, options),
    [selection],
  );
  const reading = useTables(logs, open);
  const { id = '', tables: [table] = [] } = reading.tables ?? {};

  const view = useRef<SqlViewHandle>(null);
  useEffect(() => {
    if (asked > 0) view.current?.choose(useSql.getState().text);
  }, [asked]);

  async function showEntries(row: SqlRow, sql: string) {
    view.current?.choose(await logs.sqlEntries({ id, sql, row }));
    const back = { label: 'Back', run: () => view.current?.choose(sql) };
    showToast({ message: 'These are the entries behind that row.', actions: [back] });
  }

  return (
    <>
      <SqlView
        ref={view}
        client={logs}
        reading={reading}
        sql={text}
        onChange={(typed) => useSql.setState({ text: typed })}
        fallback={DEFAULT_QUERY}
        ready={table ? readyQueries(table) : []}
        tools={<IconButton icon={RefreshCw} label="Read again" onClick={reading.again} />}
        pickHint="Click a row to see its entries."
        onPick={(result, row, sql) => {
          if (!showEntry(result, row)) attempt(showEntries(row, sql));
        }}
      />
      {table && table.rows !== state.shown && selection === wanted && !state.work && (
        <Notice banner actions={<Button onClick={reading.again}>Read again</Button>}>
          The table has {plural(table.rows, 'entry', 'entries')}, and the logs now have{' '}
          {formatCount(state.shown)}.
        </Notice>
      )}
    </>
  );
}
