import { Bookmark } from 'lucide-react';
import { memo } from 'react';
import type { Row } from '../../../../app/contract/logs';
import { classes, formatDuration, plural } from '../../../lib/format';
import { sourceColor } from '../colors';
import { toggleExpanded } from '../commands';
import { LevelTag, Pieces } from '../Pieces';
import { timeParts } from '../time';
import styles from './EntryList.module.css';
import { rowElementId } from './tokens';

interface EntryRowProps {
  row: Row;
  /** Absent for no column. */
  sourceName?: string;
  color: number;
  coloredName: boolean;
  zone: string;
  /** How many characters of the date are shown, from its end. */
  dateLength: number;
  showPrefix: boolean;
  expanded: boolean;
  selected: boolean;
  activeToken?: number;
  bookmarked: boolean;
  /** Microseconds since the entry that time is measured from; null for none, absent for no column. */
  gap?: number | null;
}

function Message({ row, showPrefix, expanded, activeToken }: EntryRowProps) {
  const { id, pieces, writer, moreLines } = row;
  // A match is never folded away.
  const folded = !showPrefix && !pieces.some(({ prefix, mark }) => prefix && mark !== undefined);
  const prefix = folded ? pieces.filter((piece) => piece.prefix) : [];
  const more = plural(moreLines, 'more line');
  return (
    <span className={styles.message}>
      {folded && writer && (
        <span className="muted" title={prefix.map(({ text }) => text).join('')}>
          {`${writer}: `}
        </span>
      )}
      <Pieces pieces={pieces.slice(prefix.length)} active={activeToken} />
      {(moreLines > 0 || expanded) && (
        <span
          className={styles.more}
          onClick={(event) => {
            event.stopPropagation();
            toggleExpanded(id);
          }}
        >
          {expanded ? `Show less${moreLines > 0 ? ` (${more} in the entry)` : ''}` : more}
        </span>
      )}
    </span>
  );
}

export const EntryRow = memo(function EntryRow(props: EntryRowProps) {
  const { row, sourceName, color, coloredName, zone, dateLength, selected, bookmarked, gap } =
    props;
  const time = row.time === null ? undefined : timeParts(row.time, zone);
  return (
    <div
      id={rowElementId(row.id)}
      role="option"
      aria-selected={selected}
      data-level={row.level}
      className={styles.entry}
      style={{ borderLeftColor: sourceColor(color) }}
    >
      <span className={styles.gutter}>{bookmarked && <Bookmark aria-label="Bookmarked" />}</span>
      <span className={classes(styles.time, 'muted')}>
        {time &&
          `${dateLength > 0 ? `${time.date.slice(-dateLength)} ` : ''}${time.clock}.${time.micros.slice(0, 3)}`}
      </span>
      {gap !== undefined && (
        <span className={classes(styles.gap, 'muted')}>
          {gap !== null && `${gap < 0 ? '' : '+'}${formatDuration(gap / 1000)}`}
        </span>
      )}
      {sourceName !== undefined && (
        <span
          className={classes(styles.source, 'truncate muted')}
          title={row.origin ?? row.source}
          style={coloredName ? { color: sourceColor(color) } : undefined}
        >
          {sourceName}
        </span>
      )}
      <span className={styles.level}>
        <LevelTag level={row.level} />
      </span>
      {row.cells?.map((cell, at) => (
        <span
          key={at}
          className={classes(styles.cell, 'truncate')}
          style={{ width: `var(--column-${at})` }}
          title={cell ?? undefined}
        >
          {cell}
        </span>
      ))}
      <Message {...props} />
    </div>
  );
});
