import { useRef, type MouseEvent } from 'react';
import type { LogsState, Row } from '../../../../app/contract/logs';
import { classes } from '../../../lib/format';
import { attempt } from '../../../lib/toasts';
import { marksRow } from '../bookmarks';
import { FEW_SOURCES } from '../colors';
import { showField } from '../commands';
import { current, set, useLogs, type Selection } from '../store';
import styles from './EntryList.module.css';
import { EntryRow } from './EntryRow';
import { onListKey } from './keys';
import { Scrollbar } from './Scrollbar';
import { rowElementId } from './tokens';
import { viewport } from './viewport';
import { columnWidths, dateLengthOf } from './widths';

const { attach, onScroll } = viewport;

function isSelected(selection: Selection | undefined, row: Row, index: number): boolean {
  if (!selection?.from) return selection?.row.id === row.id;
  return (index - selection.from.index) * (index - selection.index) <= 0;
}

function onClick({ target, currentTarget, shiftKey }: MouseEvent): void {
  const at = [...currentTarget.children].findIndex((row) => row.contains(target as Node));
  // The end of a drag over text is not a click on a row.
  if (at < 0 || (!shiftKey && getSelection()?.isCollapsed === false)) return;
  if (shiftKey) getSelection()?.removeAllRanges();
  else set({ detailOpen: true });
  attempt(
    viewport.select({ kind: 'row', index: (current().page?.start ?? 0) + at }, 'nearest', shiftKey),
  );
}

const originName = ({ origin }: Row) => origin?.replace(/^.*[/\\]/s, '');

/** @param range The first and last time of the view, which decide whether rows need a date. */
export function EntryList({ state, range }: { state: LogsState; range?: [number, number] }) {
  const page = useLogs((store) => store.page);
  const selection = useLogs((store) => store.selection);
  const measured = useLogs((store) => store.measured);
  const showGaps = useLogs((store) => store.showGaps) || measured !== undefined;
  const expanded = useLogs((store) => store.expanded);
  const { zone, wrap, bookmarks, showPrefix = false, columns = [] } = state.workspace;
  const { rows = [], start = 0 } = page ?? {};
  const sources = new Map(state.sources.map((source) => [source.key, source]));
  const named = sources.size > 1 || state.sources.some(({ isTable }) => isTable);
  const dateLength = dateLengthOf(range, zone);
  const gapOf = ({ time }: Row, before = measured) =>
    time === null || typeof before?.time !== 'number' ? null : time - before.time;
  const headings = useRef<HTMLDivElement>(null);
  const cursor = rows.find(({ id }) => id === selection?.row.id);

  return (
    <div className={classes('mono', styles.list)} style={columnWidths(state, rows, dateLength)}>
      <div className={styles.head}>
        <div ref={headings} className={styles.columns}>
          <span className={styles.gutter} />
          <span className={styles.time}>
            <b>Time</b>
          </span>
          {showGaps && (
            <span className={styles.gap}>
              <b>{measured ? 'From mark' : 'Gap'}</b>
            </span>
          )}
          {named && (
            <span className={styles.source}>
              <b>Source</b>
            </span>
          )}
          <span className={styles.level}>
            <b>Level</b>
          </span>
          {columns.map((name, at) => (
            <button
              key={name}
              className={classes(styles.cell, 'truncate')}
              style={{ width: `var(--column-${at})` }}
              aria-label={`Column ${name}`}
              title="Show its values"
              onClick={() => showField(name)}
            >
              <b>{name}</b>
            </button>
          ))}
          <span>
            <b>Message</b>
          </span>
        </div>
      </div>
      <div className={styles.body}>
        <div
          ref={attach}
          role="listbox"
          aria-label="Log entries"
          aria-multiselectable
          aria-activedescendant={cursor && rowElementId(cursor.id)}
          tabIndex={0}
          data-focus-home
          className={styles.scroller}
          onScroll={({ currentTarget }) => {
            headings.current?.style.setProperty('translate', `${-currentTarget.scrollLeft}px`);
            onScroll();
          }}
          onKeyDown={onListKey}
        >
          <div className={wrap ? styles.wrapped : styles.unwrapped} onClick={onClick}>
            {rows.map((row, at) => (
              <EntryRow
                key={row.id}
                row={row}
                sourceName={
                  named ? (originName(row) ?? sources.get(row.source)?.brief ?? '') : undefined
                }
                coloredName={
                  sources.size <= FEW_SOURCES && (sources.get(row.source)?.color ?? 0) < FEW_SOURCES
                }
                color={sources.get(row.source)?.color ?? 0}
                zone={zone}
                dateLength={dateLength}
                showPrefix={showPrefix}
                expanded={expanded.includes(row.id)}
                activeToken={row === cursor ? selection?.token : undefined}
                selected={isSelected(selection, row, start + at)}
                bookmarked={bookmarks.some((bookmark) => marksRow(bookmark, row))}
                gap={showGaps ? gapOf(row, measured ?? rows[at - 1]) : undefined}
              />
            ))}
          </div>
        </div>
        <Scrollbar shown={state.shown} />
      </div>
    </div>
  );
}
