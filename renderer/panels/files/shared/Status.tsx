import { Badge, type Tone } from '../../../components/Feedback';
import { formatCount } from '../../../lib/format';
import { visibleSentence } from './names';
import styles from './shared.module.css';

export type Statuses<Status extends string> = Record<Status, [label: string, tone?: Tone]>;

/** A row's status, with the reason beside it. */
export function StatusCell({
  look: [label, tone],
  note,
}: {
  look: [string, Tone?];
  note?: string;
}) {
  return (
    <>
      <Badge tone={tone}>{label}</Badge>
      {note && (
        <span className="muted truncate" title={visibleSentence(note)}>
          {visibleSentence(note)}
        </span>
      )}
    </>
  );
}

interface CountsProps<Status extends string> {
  counts: Partial<Record<Status, number>> | undefined;
  statuses: Statuses<Status>;
  /** Makes each count a button that shows only its rows. */
  filter?: { only: Status | undefined; set: (only: Status | undefined) => void };
}

/** How many rows have each status. */
export function Counts<Status extends string>({ counts, statuses, filter }: CountsProps<Status>) {
  return (Object.keys(statuses) as Status[]).map((status) => {
    const [count, [label, tone]] = [counts?.[status], statuses[status]];
    if (!count) return null;
    const badge = (
      <Badge key={status} tone={tone}>
        {label}: {formatCount(count)}
      </Badge>
    );
    if (!filter) return badge;
    const pressed = filter.only === status;
    return (
      <button
        key={status}
        type="button"
        className={styles.filter}
        title={pressed ? 'Show every row' : 'Show only these rows'}
        aria-pressed={pressed}
        onClick={() => filter.set(pressed ? undefined : status)}
      >
        {badge}
      </button>
    );
  });
}
