import { CircleCheck, CircleSlash, CircleX, Clock, LoaderCircle } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import type { Run } from '../../../app/contract/rules';
import { walkWithArrows } from '../../lib/focus';
import { formatDuration, formatMoment, sentence } from '../../lib/format';
import { rules, useLive } from './client';
import styles from './Rules.module.css';

const OUTCOMES = {
  running: { Icon: LoaderCircle, label: 'Running', tone: styles.busy },
  ok: { Icon: CircleCheck, label: 'Done', tone: styles.ok },
  failed: { Icon: CircleX, label: 'Failed', tone: styles.danger },
  postponed: { Icon: Clock, label: 'Will retry', tone: styles.warn },
  stopped: { Icon: CircleSlash, label: 'Stopped', tone: 'muted' },
};

/** Within this distance of its end, output keeps scrolling as it grows. */
const NEAR_END_PX = 24;

function Output({ name, run }: { name: string; run: Run }) {
  const output = useLive(rules.output, { name, run: run.id });
  const box = useRef<HTMLPreElement>(null);
  const following = useRef(true);
  useEffect(() => {
    if (following.current) box.current?.scrollTo(0, box.current.scrollHeight);
  }, [output]);
  return (
    <pre
      ref={box}
      role="log"
      aria-label="Output"
      tabIndex={0}
      className={styles.output}
      onScroll={({ currentTarget: { scrollHeight, scrollTop, clientHeight } }) => {
        following.current = scrollHeight - scrollTop - clientHeight < NEAR_END_PX;
      }}
    >
      {output}
      {run.error ? (
        <div className={styles.danger}>{sentence(run.error)}</div>
      ) : (
        output === '' && <span className="muted">No output</span>
      )}
    </pre>
  );
}

interface RunsProps {
  name: string;
  runs: Run[];
  /** Makes the paths in a cause shorter. */
  shorten?: (text: string) => string;
}

/** A rule's runs, with the output of the chosen one, or else of the newest. */
export function Runs({ name, runs, shorten = (text) => text }: RunsProps) {
  const [chosen, setChosen] = useState<number>();
  const shown = runs.find(({ id }) => id === chosen) ?? runs[0];
  if (!shown) return <p className={styles.nothing}>Nothing has run yet.</p>;
  return (
    <>
      <ol aria-label="Runs" className={styles.runs} onKeyDown={walkWithArrows}>
        {runs.map((run) => {
          const { Icon, label, tone } = OUTCOMES[run.outcome];
          const exited = ['ok', 'failed'].includes(run.outcome) && run.exitStatus !== undefined;
          return (
            <li key={run.id}>
              <button
                className={styles.line}
                aria-current={run === shown}
                tabIndex={run === shown ? 0 : -1}
                onClick={() => setChosen(run === runs[0] ? undefined : run.id)}
              >
                <Icon aria-hidden className={tone} />
                <time>{formatMoment(run.startedAt)}</time>
                <span className="grow truncate" title={run.cause}>
                  {shorten(run.cause)}
                </span>
                <span className={tone}>{exited ? `exit ${run.exitStatus}` : label}</span>
                <span className={styles.duration}>
                  {run.durationMs !== undefined && formatDuration(run.durationMs)}
                </span>
              </button>
            </li>
          );
        })}
      </ol>
      <Output key={shown.id} name={name} run={shown} />
    </>
  );
}
