import { Undo2 } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { Run, WorkRow } from '../../../app/contract/media';
import { Button } from '../../components/Button';
import { Badge, Notice, ProgressBar, type Tone } from '../../components/Feedback';
import { SectionHeading } from '../../components/Layout';
import { onConnected } from '../../lib/engine';
import { baseName, classes, formatBytes, formatDuration, plural, sentence } from '../../lib/format';
import { attempt } from '../../lib/toasts';
import { useJob } from '../../lib/use-call';
import { media } from './client';
import { FileNames } from './FileNames';
import styles from './Media.module.css';
import { replan } from './state';

const STATES: Record<WorkRow['state'], [label: string, tone?: Tone]> = {
  waiting: ['Waiting'],
  running: ['Running', 'info'],
  done: ['Done', 'ok'],
  failed: ['Failed', 'danger'],
  cancelled: ['Cancelled', 'warn'],
};

export function useQueue(): Run[] {
  const [runs, setRuns] = useState<Run[]>([]);
  useEffect(() => media.on('queue', setRuns), []);
  useEffect(() => onConnected(() => attempt(media.queue(undefined).then(setRuns))), []);
  return runs;
}

const isOpen = ({ state }: Run) => state === 'waiting' || state === 'running';

function Row({ source, outputs, state, share, note, bytes, outputBytes }: WorkRow) {
  const [label, tone] = STATES[state];
  const sizes = outputBytes !== undefined && `${formatBytes(bytes)} → ${formatBytes(outputBytes)}`;
  return (
    <tr>
      <td>
        <FileNames paths={[source]} />
      </td>
      <td>
        <FileNames paths={outputs} />
      </td>
      <td className={styles.wide}>
        <span className="row">
          <Badge tone={state === 'done' && note ? 'warn' : tone}>{label}</Badge>
          <span className={classes('muted', styles.note)}>
            {state === 'running' ? `${Math.floor(share * 100)}%` : (note ?? sizes)}
          </span>
        </span>
      </td>
    </tr>
  );
}

function summarise({ state, counts: { done, failed, cancelled }, note }: Run): string {
  if (state === 'undone') return 'Undone.';
  const parts = [`${plural(done, 'file')} done`, failed && `${failed} failed`];
  const counted = [...parts, cancelled && `${cancelled} cancelled`].filter(Boolean).join(', ');
  return note ? `${counted}. ${sentence(note)}.` : `${counted}.`;
}

function RunView({ run }: { run: Run }) {
  const { id, title, state, share, leftMs, rows, counts, batch } = run;
  const undoing = useJob<string[]>();
  const undo = () =>
    undoing.run(async (options) => {
      const { problems } = await media.undo({ id }, options);
      replan();
      return problems.map(({ path, reason }) => `${baseName(path)}: ${reason}`);
    });
  const problem = undoing.error ?? undoing.value?.slice(0, 5).join('; ');
  const left = leftMs === undefined ? '' : `, ${formatDuration(Math.max(leftMs, 1000))} left`;
  const label = state === 'waiting' ? 'Waiting' : `${Math.floor(share * 100)}%${left}`;
  const unlisted = Object.values(counts).reduce((sum, count) => sum + count) - rows.length;
  return (
    <li>
      <div className={classes('row', styles.run)}>
        <h3>{title}</h3>
        {isOpen(run) ? (
          <div className="grow">
            <ProgressBar
              label={title}
              progress={{ done: share, total: 1, label }}
              onCancel={() => attempt(media.cancel({ id }))}
            />
          </div>
        ) : (
          <span role="status" className="muted grow truncate">
            {summarise(run)}
          </span>
        )}
        {state === 'ended' && batch && (
          <Button icon={Undo2} disabled={undoing.busy} onClick={() => void undo()}>
            Undo
          </Button>
        )}
      </div>
      {problem && (
        <Notice banner tone="danger">
          {problem}
        </Notice>
      )}
      {state !== 'undone' && (
        <table aria-label={title} className={styles.table}>
          <tbody>
            {rows.map((row) => (
              <Row key={row.source} {...row} />
            ))}
          </tbody>
        </table>
      )}
      {state !== 'undone' && unlisted > 0 && (
        <p className={styles.more}>… and {plural(unlisted, 'more file')}</p>
      )}
    </li>
  );
}

export function Queue({ runs }: { runs: Run[] }) {
  if (runs.length === 0) return null;
  return (
    <section aria-label="Queue" className={styles.queue}>
      <SectionHeading title="Queue">
        <Button
          variant="quiet"
          disabled={runs.every(isOpen)}
          onClick={() => attempt(media.clear(undefined))}
        >
          Clear finished
        </Button>
      </SectionHeading>
      <ul aria-label="Work" tabIndex={0} className={styles.scroll}>
        {[...runs.filter(isOpen), ...runs.filter((run) => !isOpen(run)).reverse()].map((run) => (
          <RunView key={run.id} run={run} />
        ))}
      </ul>
    </section>
  );
}
