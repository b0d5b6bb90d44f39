// What Patterns and Fields share: when to count again, and a counted item that filters.
import { EyeOff, RefreshCw } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { LogsState } from '../../../../app/contract/logs';
import { Button, IconButton } from '../../../components/Button';
import { Notice, ProgressBar } from '../../../components/Feedback';
import type { CallOptions } from '../../../lib/engine';
import { usePanelVisible } from '../../../lib/navigation';
import { useCall } from '../../../lib/use-call';
import { toggleInFilter } from '../commands';
import { hasTerm } from '../query-text';
import { useThrottled } from '../use-throttled';
import styles from './Side.module.css';

/** Up to this many rows, counting is quick enough to keep up with a growing log by itself. */
const LIVE_ROWS = 100_000;
const LIVE_MS = 1500;

/** A call over the shown entries. It runs again when the filter changes; `status` shows how it is doing. */
export function useSummary<Input extends object, T>(
  call: (input: Input, options: CallOptions) => Promise<T>,
  input: Input | undefined,
  { workspace, sources, shown, revision, work }: LogsState,
) {
  const [asked, setAsked] = useState(0);
  const live = useThrottled(shown <= LIVE_ROWS && !work ? revision : 0, LIVE_MS);
  const { query, span, settings } = workspace;
  const causes = [query, span, settings, sources.length, live, asked];
  const { value, error, busy, progress, cancel } = useCall(
    call,
    usePanelVisible() && input ? { ...input, causes } : undefined,
  );
  const large = shown > LIVE_ROWS;
  const status = (
    <>
      {error && <Notice tone="danger">{error}</Notice>}
      {busy && (large || !value) && (
        <ProgressBar label="Counting" progress={progress} onCancel={cancel} />
      )}
      {!busy && large && input && (
        <Button icon={RefreshCw} variant="quiet" onClick={() => setAsked(asked + 1)}>
          Count again
        </Button>
      )}
    </>
  );
  return { value, status };
}

interface CountedProps {
  /** The filter term that selects it. */
  term: string;
  query: string;
  name: string;
  /** Its count as a share of the largest. */
  share: number;
  /** More buttons beside the one that hides it. */
  tools?: ReactNode;
  children: ReactNode;
}

export function Counted({ term, query, name, share, tools, children }: CountedProps) {
  const chosen = hasTerm(query, term);
  return (
    <li className={styles.item} data-chosen={chosen}>
      <button
        className={styles.main}
        aria-pressed={chosen}
        title="Show only these"
        onClick={() => toggleInFilter(term)}
      >
        {children}
        <span className={styles.share} style={{ width: `${share * 100}%` }} />
      </button>
      <div className={styles.tools}>
        {tools}
        <IconButton
          icon={EyeOff}
          label="Hide these"
          aria-description={name}
          onClick={() => toggleInFilter(`-${term}`)}
        />
      </div>
    </li>
  );
}
