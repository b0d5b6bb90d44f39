import { CircleSlash } from 'lucide-react';
import type { Result } from '../../../app/contract/data';
import { Button } from '../../components/Button';
import { EmptyState, Notice } from '../../components/Feedback';
import { Segmented, Select } from '../../components/Form';
import { ChartView } from '../../components/sql/ChartView';
import { classes, plural } from '../../lib/format';
import styles from './Data.module.css';
import { Export, TEXT_STYLES } from './Export';
import { change, data, useData } from './state';
import { TableView } from './TableView';
import { TextView } from './TextView';
import { TreeView, type PickPath } from './TreeView';

const VIEWS = [
  { value: 'tree', label: 'Tree' },
  { value: 'table', label: 'Table' },
  { value: 'text', label: 'Text' },
  { value: 'chart', label: 'Chart' },
] as const;

const SHOWN_MESSAGES = 3;

function Remarks({ result: { messages, failed, cut, count } }: { result: Result }) {
  const more = messages.length - SHOWN_MESSAGES;
  return (
    <>
      {messages.length > 0 && (
        <Notice tone={failed ? 'danger' : 'info'} banner>
          {messages.slice(0, SHOWN_MESSAGES).map((message, index) => (
            <p key={index} className={classes('mono', styles.message)}>
              {message}
            </p>
          ))}
          {more > 0 && <p className="muted">… and more</p>}
        </Notice>
      )}
      {cut && (
        <Notice tone="warn" banner>
          The filter was stopped after {plural(count, 'result')}, at the limit of what the panel
          holds. <code>sysdeck jq</code> has no such limit.
        </Notice>
      )}
    </>
  );
}

function Values({ result, onPick }: { result: Result; onPick: PickPath }) {
  const { view, style, chart } = useData();
  if (result.count === 0) {
    return (
      <EmptyState icon={CircleSlash} title="No result">
        {result.failed ? (
          'The filter failed before it gave a value.'
        ) : (
          <>
            The filter gave no value at all, which is not the same as <code>null</code>.
          </>
        )}
      </EmptyState>
    );
  }
  switch (view) {
    case 'tree':
      return <TreeView label="Result tree" held={result} onPick={onPick} />;
    case 'table':
      return <TableView id={result.id} onPick={onPick} />;
    case 'text':
      return <TextView id={result.id} style={style} />;
    case 'chart':
      return (
        <ChartView
          id={result.id}
          call={data.chart}
          choice={chart}
          onChoose={(choice) => change({ chart: choice })}
        />
      );
  }
}

interface ResultPaneProps {
  result: Result | undefined;
  /** Whether the result is that of an earlier filter or input. */
  stale: boolean;
  /** Whether the input is at fault, so that no filter can run. */
  unreadable: boolean;
  onPick: PickPath;
}

export function ResultPane({ result, stale, unreadable, onPick }: ResultPaneProps) {
  const { view, style } = useData();
  return (
    <section aria-label="Result" className="column">
      <div className={classes('row', styles.paneHeader)}>
        <Segmented
          label="Result view"
          choices={VIEWS}
          value={view}
          onChange={(chosen) => change({ view: chosen })}
        />
        {view === 'text' && (
          <Select
            aria-label="Text format"
            choices={TEXT_STYLES}
            value={style}
            onChange={(chosen) => change({ style: chosen })}
          />
        )}
        <span className="grow" />
        {result && result.count > 0 && <Export id={result.id} />}
      </div>
      {unreadable && (
        <EmptyState
          icon={CircleSlash}
          title="The input cannot be read"
          actions={<Button onClick={() => change({ language: 'sql' })}>Query with SQL</Button>}
        >
          Correct it, or choose its format under “How to read the input”. SQL also reads Parquet,
          and files that are too large for jq.
        </EmptyState>
      )}
      {result && (
        <div className={classes('column', stale && styles.stale)}>
          <Remarks result={result} />
          <Values result={result} onPick={onPick} />
        </div>
      )}
    </section>
  );
}
