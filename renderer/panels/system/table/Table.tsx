import { useVirtualizer } from '@tanstack/react-virtual';
import { ArrowDown, ArrowUp } from 'lucide-react';
import {
  useEffect,
  useMemo,
  useRef,
  type CSSProperties,
  type MouseEvent,
  type ReactNode,
} from 'react';
import { walkWithArrows } from '../../../lib/focus';
import { classes } from '../../../lib/format';
import { useRowHeight } from '../../../lib/settings';
import type { Sort } from '../state';
import { sorted } from './order';
import styles from './Table.module.css';
import { useHeldOrder } from './use-held-order';

export interface Column<Row> {
  title: string;
  /** A CSS grid track. */
  width: string;
  /** What the column sorts by, and shows unless it has `show`. */
  value?: (row: Row) => string | number;
  show?: (row: Row) => ReactNode;
  look?: 'name' | 'figure' | 'code' | 'path' | 'muted' | 'actions';
  /** It is left out where the table is narrow. */
  optional?: boolean;
}

/** The grid track of a column that shares what the others leave. */
export const share = (fraction: number) => `minmax(0, ${fraction}fr)`;

export interface TableKind<Row> {
  columns: Column<Row>[];
  keyOf: (row: Row) => string;
  /** What a click on a row does. One of its cells should have a button that does the same. */
  open?: (row: Row) => void;
  isSelected?: (row: Row) => boolean;
  /** Rearranges the sorted rows. */
  arrange?: (rows: Row[]) => Row[];
}

interface TableProps<Row> extends TableKind<Row> {
  label: string;
  rows: Row[];
  /** Without one, rows stay in the order given. */
  sort: Sort | undefined;
  onSort: (sort: Sort) => void;
  /** The search that the rows answer. A new one starts again at the top. */
  search: string;
}

function Heading<Row>(props: { column: Column<Row> } & Pick<TableProps<Row>, 'sort' | 'onSort'>) {
  const { column, sort, onSort } = props;
  const { title, value, look, optional } = column;
  const chosen = sort?.by === title ? sort : undefined;
  const Arrow = chosen?.descending ? ArrowDown : ArrowUp;
  const descending = chosen ? !chosen.descending : look === 'figure';
  return (
    <div
      role="columnheader"
      aria-sort={chosen && (chosen.descending ? 'descending' : 'ascending')}
      className={classes(look === 'figure' && styles.figure, optional && styles.optional)}
    >
      {value ? (
        <button onClick={() => onSort({ by: title, descending })}>
          {title}
          {chosen && <Arrow aria-hidden />}
        </button>
      ) : (
        <span className="visually-hidden">{title}</span>
      )}
    </div>
  );
}

function Cell<Row>({ column, row }: { column: Column<Row>; row: Row }) {
  const { value, show, look, optional } = column;
  const content = (show ?? value)?.(row);
  return (
    <div
      role="cell"
      className={classes('truncate', look && styles[look], optional && styles.optional)}
      title={typeof content === 'string' && look !== 'figure' ? content : undefined}
    >
      {content}
    </div>
  );
}

function tracksOf<Row>(columns: Column<Row>[]): CSSProperties {
  const tracks = (some: Column<Row>[]) => some.map(({ width }) => width).join(' ');
  const needed = columns.filter(({ optional }) => !optional);
  return { '--all': tracks(columns), '--needed': tracks(needed) } as CSSProperties;
}

/** A click that neither pressed a button nor selected text. */
const isPlain = ({ target }: MouseEvent) =>
  !(target as Element).closest('button') && getSelection()?.isCollapsed !== false;

/** A sortable table that draws only the rows in sight. */
export function Table<Row>(props: TableProps<Row>) {
  const { label, columns, rows, keyOf, sort, onSort, search, open, isSelected, arrange } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const question = JSON.stringify([search, sort]);
  const byColumn = useMemo(() => sorted(rows, columns, sort), [rows, columns, sort]);
  const { inOrder, handlers } = useHeldOrder(byColumn, keyOf, question);
  const shown = useMemo(() => arrange?.(inOrder) ?? inOrder, [arrange, inOrder]);

  const height = useRowHeight();
  // eslint-disable-next-line react-hooks/incompatible-library -- nothing here is compiled
  const virtual = useVirtualizer({
    count: shown.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => height,
    overscan: 4,
  });
  useEffect(() => virtual.measure(), [virtual, height]);
  useEffect(() => {
    scroller.current?.scrollTo(0, 0);
  }, [question]);

  return (
    <div
      ref={scroller}
      role="table"
      aria-label={label}
      aria-rowcount={shown.length + 1}
      className={styles.table}
      style={tracksOf(columns)}
      tabIndex={0}
    >
      <div role="row" aria-rowindex={1} className={styles.head}>
        {columns.map((column) => (
          <Heading key={column.title} column={column} sort={sort} onSort={onSort} />
        ))}
      </div>
      <div
        role="rowgroup"
        className={styles.body}
        style={{ height: virtual.getTotalSize() }}
        onKeyDown={walkWithArrows}
        {...handlers}
      >
        {virtual.getVirtualItems().map(({ index, start }) => {
          const row = shown[index];
          return (
            row && (
              <div
                key={keyOf(row)}
                role="row"
                aria-rowindex={index + 2}
                aria-current={isSelected?.(row) || undefined}
                className={classes(styles.row, open && styles.opens)}
                style={{ top: start }}
                onClick={open && ((event) => isPlain(event) && open(row))}
              >
                {columns.map((column) => (
                  <Cell key={column.title} column={column} row={row} />
                ))}
              </div>
            )
          );
        })}
      </div>
    </div>
  );
}
