import { ChartNoAxesColumn, Copy, Download } from 'lucide-react';
import { useState } from 'react';
import type { ChartChoice } from '../../../app/contract/chart';
import type { SqlFormat, SqlResult, SqlRow } from '../../../app/contract/sql';
import type { CallOptions } from '../../lib/engine';
import { baseName, classes, formatCount, formatDuration, plural } from '../../lib/format';
import { pick } from '../../lib/pick';
import { attempt, copyText, showToast } from '../../lib/toasts';
import { useJob } from '../../lib/use-call';
import { Button, IconButton } from '../Button';
import { Notice, ProgressBar } from '../Feedback';
import { Menu } from '../Overlay';
import { ChartView } from './ChartView';
import type { SqlClient } from './client';
import { ResultGrid } from './ResultGrid';
import styles from './Sql.module.css';

const FORMATS: { format: SqlFormat; label: string; extension: string }[] = [
  { format: 'csv', label: 'CSV', extension: 'csv' },
  { format: 'json', label: 'JSON lines', extension: 'jsonl' },
  { format: 'table', label: 'Aligned text', extension: 'txt' },
];
/** The most rows that are charted unasked: along time, and by name. */
const SUITS = { time: 20_000, names: 200 };

/** A name or a time, and then nothing but a few numbers. */
function suitsChart({ columns: [first, ...rest], rows }: SqlResult): boolean {
  const measured =
    rest.length >= 1 && rest.length <= 4 && rest.every(({ kind }) => kind === 'number');
  return measured && rows > 1 && rows <= (first?.kind === 'time' ? SUITS.time : SUITS.names);
}

function Export({ client, id }: { client: SqlClient; id: string }) {
  const job = useJob();
  function start(work: (options: CallOptions) => Promise<void>) {
    void job.run((options) => {
      const done = work(options);
      attempt(done);
      return done;
    });
  }
  async function save(format: SqlFormat, name: string) {
    const [path] = await pick({ title: 'Save the result', kind: 'save', name });
    if (!path) return;
    start(async (options) => {
      await client.sqlExport({ id, format, path }, options);
      showToast({ message: `Saved ${baseName(path)}` });
    });
  }
  const copies = FORMATS.map(({ format, label }) => ({
    label,
    run: () =>
      start(async (options) =>
        copyText(await client.sqlText({ id, format }, options), 'Copied the result'),
      ),
  }));
  const saves = FORMATS.map(({ format, label, extension }) => ({
    label: `${label}…`,
    run: () => attempt(save(format, `result.${extension}`)),
  }));
  return (
    <>
      {job.busy && (
        <div className={styles.busy}>
          <ProgressBar label="Exporting" onCancel={job.cancel} />
        </div>
      )}
      <Menu trigger={<IconButton icon={Copy} label="Copy the result" />} items={copies} />
      <Menu trigger={<IconButton icon={Download} label="Save the result" />} items={saves} />
    </>
  );
}

interface ResultPaneProps {
  client: SqlClient;
  result: SqlResult;
  /** Whether it is the result of an earlier query. */
  stale: boolean;
  hint?: string;
  onPick?: (result: SqlResult, row: SqlRow) => void;
}

export function ResultPane({ client, result, stale, hint, onPick }: ResultPaneProps) {
  const { id, rows, cut, ms } = result;
  // What was chosen for a chart holds for as long as the columns stay the same.
  const shape = JSON.stringify(result.columns);
  const [chosen, setChosen] = useState<{ shape: string; shown: boolean; choice: ChartChoice }>();
  const own = chosen?.shape === shape ? chosen : undefined;
  const { shown = suitsChart(result), choice = { kind: 'series' } } = own ?? {};

  return (
    <section aria-label="Result" className={classes('column', stale && styles.stale)}>
      <div className={classes('row', styles.resultBar)}>
        <span role="status">
          {plural(rows, 'row')} <span className="muted">· {formatDuration(ms)}</span>
        </span>
        <span className="grow truncate muted">
          {stale ? 'These are the rows of the last query that ran.' : hint}
        </span>
        <Button
          variant="quiet"
          icon={ChartNoAxesColumn}
          aria-pressed={shown}
          onClick={() => setChosen({ shape, choice, shown: !shown })}
        >
          Chart
        </Button>
        <Export client={client} id={id} />
      </div>
      {cut && (
        <Notice tone="warn" banner>
          Only the first {formatCount(rows)} rows are shown. Sorting and saving take in all of them.
        </Notice>
      )}
      <div className={styles.panes}>
        <div className="column">
          <ResultGrid client={client} result={result} onPick={onPick} />
        </div>
        {shown && (
          <div className={classes('column', styles.chart)}>
            <ChartView
              id={id}
              call={client.sqlChart}
              choice={choice}
              onChoose={(changed) => setChosen({ shape, shown, choice: changed })}
            />
          </div>
        )}
      </div>
    </section>
  );
}
