import { Play } from 'lucide-react';
import {
  useEffect,
  useEffectEvent,
  useImperativeHandle,
  useMemo,
  useRef,
  useState,
  type ReactNode,
  type Ref,
} from 'react';
import type { Problem, SavedQuery, SqlResult, SqlRow } from '../../../app/contract/sql';
import { MOD } from '../../lib/desktop';
import { classes, sentence } from '../../lib/format';
import { useJob } from '../../lib/use-call';
import { Button, Tip } from '../Button';
import { CodeEditor, type CodeProblem, type EditorHandle } from '../CodeEditor';
import { ErrorBanner } from '../ErrorBanner';
import { Notice, ProgressBar } from '../Feedback';
import type { SqlClient } from './client';
import { Queries } from './Queries';
import { ResultPane } from './ResultPane';
import { sqlLanguage } from './sql-language';
import styles from './Sql.module.css';
import { TableList } from './TableList';
import { TablesStatus } from './TablesStatus';
import type { useTables } from './use-tables';

const SHOWN_WARNINGS = 3;

export interface SqlViewHandle {
  /** Puts a query in the editor, and runs it. */
  choose: (sql: string) => void;
}

interface SqlViewProps {
  client: SqlClient;
  /** The query runs again whenever the tables change. */
  reading: ReturnType<typeof useTables>;
  sql: string;
  onChange: (sql: string) => void;
  /** What runs while the editor is blank. */
  fallback: string;
  ready: SavedQuery[];
  /** Controls above the list of tables. */
  tools: ReactNode;
  /** Says what picking a row does. */
  pickHint?: string;
  onPick?: (result: SqlResult, row: SqlRow, sql: string) => void;
  ref?: Ref<SqlViewHandle>;
}

/** An editor, the tables that it can query, and the result as a grid and a chart. */
export function SqlView(props: SqlViewProps) {
  const { client, reading, sql, onChange, fallback, ready, tools, pickHint, onPick, ref } = props;
  const { tables } = reading;
  const editor = useRef<EditorHandle>(null);
  const job = useJob<undefined>();
  const [answer, setAnswer] = useState<{ tables: string; sql: string; result: SqlResult }>();
  const [fault, setFault] = useState<{ sql: string; problem: Problem }>();
  const [cancelled, setCancelled] = useState(false);
  const extensions = useMemo(() => sqlLanguage(tables?.tables ?? []), [tables]);

  function run(typed: string) {
    if (!tables) {
      job.cancel();
      return;
    }
    const query = typed.trim() ? typed : fallback;
    void job.run(async (options) => {
      setCancelled(false);
      setFault(undefined);
      const ran = await client.sqlRun({ id: tables.id, sql: query }, options);
      if ('result' in ran) setAnswer({ tables: tables.id, sql: query, result: ran.result });
      else setFault({ sql: typed, problem: ran.problem });
      return undefined;
    });
  }
  const runAgain = useEffectEvent(() => run(sql));
  useEffect(() => runAgain(), [tables]);

  function choose(chosen: string) {
    onChange(chosen);
    run(chosen);
  }
  useImperativeHandle(ref, () => ({ choose }));

  function insert(name: string) {
    const view = editor.current?.view();
    if (!view) return;
    const { from } = view.state.selection.main;
    const gap = /[\w"*,]/.test(view.state.sliceDoc(Math.max(from - 1, 0), from)) ? ' ' : '';
    view.dispatch(view.state.replaceSelection(gap + name));
    view.focus();
  }

  function cancel() {
    if (job.busy) setCancelled(true);
    job.cancel();
  }

  const { line, column, message = job.busy ? undefined : job.error } = fault?.problem ?? {};
  const place = line === undefined ? '' : `Line ${line}, column ${column ?? 1}: `;
  const shown = answer && answer.tables === tables?.id ? answer : undefined;

  return (
    <div
      className={styles.panes}
      onKeyDown={(event) => {
        if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) run(sql);
        if (event.key === 'Escape' && !event.defaultPrevented) cancel();
      }}
    >
      <div className={classes('column', styles.tables)}>
        <div className={classes('row', styles.resultBar)}>
          <h2 className="grow">Tables</h2>
          {tools}
        </div>
        {tables && <TableList tables={tables.tables} onInsert={insert} onChoose={choose} />}
      </div>
      <div className="column">
        <div className={styles.queryBar}>
          <div className={classes(styles.editor, message && styles.invalid)}>
            <CodeEditor
              ref={editor}
              label="SQL query"
              placeholder={fallback}
              gutter={false}
              value={sql}
              onChange={onChange}
              extensions={extensions}
              problem={
                fault?.sql === sql && line !== undefined
                  ? (fault.problem as CodeProblem)
                  : undefined
              }
            />
          </div>
          <div className={styles.actions}>
            <Tip label="Run the query" shortcut={`${MOD}Enter`}>
              <Button variant="primary" icon={Play} disabled={!tables} onClick={() => run(sql)}>
                Run
              </Button>
            </Tip>
            <Queries client={client} sql={sql} ready={ready} onChoose={choose} />
          </div>
        </div>
        <TablesStatus reading={reading} />
        {tables && message && <ErrorBanner message={place ? place + message : sentence(message)} />}
        {cancelled && <Notice banner>The query was cancelled.</Notice>}
        <div className={classes('column', styles.below)}>
          {job.busy && (
            <div className={classes(styles.busy, styles.running)}>
              <ProgressBar label="Running" progress={job.progress} onCancel={cancel} />
            </div>
          )}
          {shown && (
            <ResultPane
              client={client}
              result={shown.result}
              stale={message !== undefined || cancelled}
              hint={pickHint}
              onPick={onPick && ((result, row) => onPick(result, row, shown.sql))}
            />
          )}
        </div>
        {tables?.warnings.slice(0, SHOWN_WARNINGS).map((warning) => (
          <Notice key={warning} banner>
            {warning}.
          </Notice>
        ))}
        {tables && tables.warnings.length > SHOWN_WARNINGS && (
          <Notice banner>The command lists {tables.warnings.length - SHOWN_WARNINGS} more.</Notice>
        )}
      </div>
    </div>
  );
}
