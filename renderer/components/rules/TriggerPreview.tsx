import { Info, Server } from 'lucide-react';
import { useState } from 'react';
import type { PreviewChart } from '../../../app/contract/rule-kinds';
import type { Step } from '../../../app/contract/rules';
import { formatDateTime, plural } from '../../lib/format';
import { useCall } from '../../lib/use-call';
import { Button } from '../Button';
import { Notice } from '../Feedback';
import { rules } from './client';
import styles from './TriggerPreview.module.css';

const TYPING_MS = 250;

/** Matches over time as bars, with a dot under each step in which the rule would have fired. */
function Chart({ from, to, steps }: PreviewChart) {
  const most = Math.max(...steps.map(({ matches }) => matches), 1);
  const moment = (share: number) =>
    formatDateTime(from + (to - from) * share, to - from < 3_600_000 ? 'seconds' : 'minutes');
  return (
    <div
      role="img"
      aria-label={`Matches and alerts from ${moment(0)} to ${moment(1)}`}
      className={styles.chart}
    >
      <div className={styles.steps}>
        {steps.map(({ matches, firings }, index) => (
          <div
            key={index}
            data-fired={firings > 0 || undefined}
            title={`${moment(index / steps.length)}: ${plural(matches, 'match', 'matches')}, ${plural(firings, 'alert')}`}
          >
            {matches > 0 && <div style={{ height: `${(matches / most) * 100}%` }} />}
          </div>
        ))}
      </div>
      <div className={styles.ends}>
        <span>{moment(0)}</span>
        {steps.some(({ firings }) => firings > 0) && (
          <span className={styles.key}>would have fired</span>
        )}
        <span>{moment(1)}</span>
      </div>
    </div>
  );
}

/** What the trigger would do as it stands, such as how often it would have fired on its logs. */
export function TriggerPreview({ when }: { when: Step }) {
  const [mayConnect, setMayConnect] = useState<string[]>([]);
  const {
    value: preview,
    error,
    busy,
  } = useCall(rules.previewWith, { when, mayConnect }, TYPING_MS);
  if (error) return <Notice tone="danger">{error}</Notice>;
  if (!preview) return null;
  const { verdict, summary, chart, lines, notes = [], unasked = [] } = preview;
  const connecting = unasked.every((address) => mayConnect.includes(address));
  return (
    <section aria-label="Preview" aria-busy={busy} className={styles.preview}>
      <p role="status" className={styles.summary}>
        {verdict && <strong>{verdict}</strong>} <span>{summary}</span>
      </p>
      {chart && <Chart {...chart} />}
      {notes.map((note) => (
        <p key={note} className={styles.note}>
          <Info aria-hidden />
          {note}
        </p>
      ))}
      {unasked.length > 0 && (
        <div className={styles.note}>
          <Server aria-hidden />
          <span className="grow">
            Not read until you ask, since that connects to another host: {unasked.join(', ')}
          </span>
          <Button disabled={connecting} onClick={() => setMayConnect([...mayConnect, ...unasked])}>
            {connecting ? 'Reading…' : 'Connect and read'}
          </Button>
        </div>
      )}
      {lines.length > 0 && (
        <ol tabIndex={0} aria-label="Recent matches" className="mono">
          {lines.map(({ source, text }, index) => (
            <li key={index} className="truncate" title={text}>
              <span className="muted">{source}</span> {text}
            </li>
          ))}
        </ol>
      )}
    </section>
  );
}
