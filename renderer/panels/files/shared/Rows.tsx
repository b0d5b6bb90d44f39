import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useRef, type ReactNode } from 'react';
import { Checkbox } from '../../../components/Form';
import type { CallOptions } from '../../../lib/engine';
import { classes } from '../../../lib/format';
import { useRowHeight } from '../../../lib/settings';
import { useCall } from '../../../lib/use-call';
import { visible } from './names';
import { walkRows } from './row-keys';
import styles from './shared.module.css';
import type { Ticking } from './use-ticks';

const TICK_WIDTH = '14px';
/** Not in `em`, since the headings' text is smaller than the rows'. */
export const TIME_WIDTH = 'calc(var(--text-sm) * 12)';
/** Rows are fetched from a multiple of this, so that a short scroll needs no call. */
const PAGE = 100;

interface Page {
  id: string;
  offset: number;
  count: number;
  status?: string;
}

interface RowSource<Row> {
  (page: Page, options: CallOptions): Promise<{ offset: number; rows: Row[] }>;
}

/** Makes a call for rows say where they start, since they stay in sight during the next call. */
export function rowSource<Row>(call: (page: Page, options: CallOptions) => Promise<Row[]>) {
  const source: RowSource<Row> = async (page, options) => ({
    offset: page.offset,
    rows: await call(page, options),
  });
  return source;
}

interface RowsProps<Row> {
  label: string;
  /** With `status`, `rows` counts only those that have it. */
  list: { id: string; rows: number; status?: string };
  source: RowSource<Row>;
  /** Each column's heading and its width as a grid track. */
  columns: [heading: string, width: string][];
  cells: (row: Row) => ReactNode[];
  rowClass?: (row: Row) => string | false | undefined;
  /** Adds a column of ticks. `of` gives a row's key and name, if it can be unticked. */
  ticking?: Ticking & { of: (row: Row) => [key: string, name: string] | false };
}

function TickAll({ ticking: { ticks, setAll } }: { ticking: Ticking }) {
  const markMixed = (input: HTMLInputElement | null) => {
    if (input) input.indeterminate = Boolean(ticks?.except.length);
  };
  return <Checkbox ref={markMixed} aria-label="Include all" value={!ticks} onChange={setAll} />;
}

/** A table of a list that stays in the engine. Only the rows in sight are fetched. */
export function Rows<Row>(props: RowsProps<Row>) {
  const { label, list, source, columns, cells, rowClass, ticking } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const height = useRowHeight();
  // eslint-disable-next-line react-hooks/incompatible-library -- nothing here is memoised
  const virtualizer = useVirtualizer({
    count: list.rows,
    getScrollElement: () => scroller.current,
    estimateSize: () => height,
    overscan: 10,
  });
  useEffect(() => virtualizer.measure(), [virtualizer, height]);
  const items = virtualizer.getVirtualItems();
  const offset = Math.floor((items[0]?.index ?? 0) / PAGE) * PAGE;
  const { value: page, error } = useCall(source, {
    id: list.id,
    status: list.status,
    offset,
    count: PAGE * 3,
  });
  const widths = columns.map(([, width]) => width).join(' ');
  const grid = { gridTemplateColumns: ticking ? `${TICK_WIDTH} ${widths}` : widths };
  return (
    <div
      ref={scroller}
      role="table"
      aria-label={label}
      aria-rowcount={list.rows + 1}
      tabIndex={0}
      className={styles.table}
      onKeyDown={walkRows}
    >
      <div role="row" className={classes(styles.cells, styles.head)} style={grid}>
        {ticking && (
          <span role="columnheader">
            <TickAll ticking={ticking} />
            <span className="visually-hidden">Include</span>
          </span>
        )}
        {columns.map(([heading]) => (
          <span role="columnheader" key={heading}>
            {heading}
          </span>
        ))}
      </div>
      <div role="rowgroup" style={{ position: 'relative', height: virtualizer.getTotalSize() }}>
        {items.map(({ index, start }) => {
          const row = page?.rows[index - page.offset];
          const content = row ? cells(row) : [error && <span className="muted">{error}</span>];
          const tick = row && ticking?.of(row);
          return (
            <div
              key={index}
              role="row"
              aria-rowindex={index + 2}
              className={classes(styles.cells, styles.placed, row && rowClass?.(row))}
              style={{ ...grid, top: start }}
            >
              {ticking && (
                <div role="cell">
                  {tick && (
                    <Checkbox
                      aria-label={`Include ${visible(tick[1])}`}
                      tabIndex={-1}
                      value={ticking.has(tick[0])}
                      onChange={() => ticking.toggle(tick[0])}
                    />
                  )}
                </div>
              )}
              {content.map((cell, column) => (
                <div
                  role="cell"
                  key={column}
                  className={classes(
                    column === content.length - 1 &&
                      content.length < columns.length &&
                      styles.toEnd,
                  )}
                  style={{ gridColumnStart: column + (ticking ? 2 : 1) }}
                >
                  {cell}
                </div>
              ))}
            </div>
          );
        })}
      </div>
    </div>
  );
}
