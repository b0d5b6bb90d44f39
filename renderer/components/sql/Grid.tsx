import { ArrowDown, ArrowUp } from 'lucide-react';
import {
  useId,
  useRef,
  useState,
  type KeyboardEvent,
  type PointerEvent,
  type ReactNode,
} from 'react';
import type { Sort } from '../../../app/contract/sql';
import { classes } from '../../lib/format';
import rowStyles from '../rows/Rows.module.css';
import { rowAfterKey, Scroller, type ScrollerHandle } from '../rows/Scroller';
import styles from './Grid.module.css';

/** In pixels. */
const RESIZE = { least: 40, step: 24 };
const SIDEWAYS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };
/** The cursor's row when it is on the names of the columns. */
const HEADER = -1;
const KEYS_HINT =
  'On the names of the columns, Enter sorts. Shift with Left or Right resizes a column.';

export interface GridColumn {
  name: string;
  numeric: boolean;
  /** In characters, until the user resizes it. */
  width: number;
  type?: string;
}

export interface GridRow {
  label: string;
  cells: { title: string; content: ReactNode }[];
}

interface GridProps {
  label: string;
  columns: GridColumn[];
  total: number;
  /** In characters. */
  labelWidth: number;
  /** Gives nothing for a row that has not arrived. */
  rowAt: (row: number) => GridRow | undefined;
  onShow: (first: number, inSight: number) => void;
  sort: Sort | undefined;
  onSort: (sort: Sort | undefined) => void;
  onPick?: (row: number, column: number) => void;
}

/** Ascending, then descending, then as it was. */
function nextSort(sort: Sort | undefined, column: number): Sort | undefined {
  if (sort?.column !== column) return { column, descending: false };
  return sort.descending ? undefined : { column, descending: true };
}

/** Dragging it resizes the cell that it stands in, and a double click undoes that. */
function ResizeHandle({ onResize }: { onResize: (width: number | undefined) => void }) {
  function drag({ currentTarget, pointerId, clientX }: PointerEvent<HTMLElement>) {
    const left = currentTarget.parentElement?.getBoundingClientRect().left ?? 0;
    if (currentTarget.hasPointerCapture(pointerId)) onResize(clientX - left);
  }
  return (
    <span
      aria-hidden
      data-resize
      className={styles.handle}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={drag}
      onClick={(event) => event.stopPropagation()}
      onDoubleClick={() => onResize(undefined)}
    />
  );
}

/** Any number of rows, under columns that sort and resize. */
export function Grid(props: GridProps) {
  const { label, columns, total, labelWidth, rowAt, onShow, sort, onSort, onPick } = props;
  const [cursor, setCursor] = useState({ row: 0, column: 0 });
  // By name, so that a width outlasts a change to the query.
  const [widths, setWidths] = useState(new Map<string, number | undefined>());
  const scroller = useRef<ScrollerHandle>(null);
  const id = useId();
  const idOf = (row: number, column: number) => `${id}-${row}-${column}`;
  const hasCursor = (cursor.row === HEADER || rowAt(cursor.row)) && columns[cursor.column];

  function resize(column: number, width: number | undefined) {
    const name = columns[column]?.name ?? '';
    setWidths(
      new Map(widths).set(name, width === undefined ? width : Math.max(width, RESIZE.least)),
    );
  }

  function act(row: number, column: number) {
    setCursor({ row, column });
    if (row === HEADER) onSort(nextSort(sort, column));
    else onPick?.(row, column);
  }

  function onKeyDown(event: KeyboardEvent) {
    const { key } = event;
    const step = SIDEWAYS[key];
    const up = key === 'ArrowUp' && cursor.row <= 0;
    const row = up ? HEADER : rowAfterKey(key, cursor.row, total, scroller.current?.pageSize);
    const header = (column: number) => document.getElementById(idOf(HEADER, column));
    if (key === 'Enter') {
      act(cursor.row, cursor.column);
    } else if (step && event.shiftKey) {
      resize(cursor.column, (header(cursor.column)?.offsetWidth ?? 0) + step * RESIZE.step);
    } else if (step) {
      const column = Math.max(Math.min(cursor.column + step, columns.length - 1), 0);
      setCursor({ ...cursor, column });
      header(column)?.scrollIntoView({ block: 'nearest' });
    } else if (row !== undefined) {
      setCursor({ ...cursor, row });
      scroller.current?.reveal(Math.max(row, 0));
    } else {
      return;
    }
    event.preventDefault();
  }

  function cellProps(row: number, column: number, className?: string) {
    const { name = '', width = 0, numeric } = columns[column] ?? {};
    return {
      id: idOf(row, column),
      'aria-selected': row === cursor.row && column === cursor.column,
      className: classes('truncate', styles.cell, numeric && styles.numeric, className),
      // The name leaves room for the arrow of a sort.
      style: {
        width: widths.get(name) ?? `${Math.max(width, Math.min(name.length, 48) + 2) + 3}ch`,
      },
      onClick: () => act(row, column),
    };
  }
  const labelProps = {
    className: classes('truncate', styles.cell),
    style: { width: `${labelWidth + 3}ch` },
  };

  const header = (
    <div role="row" aria-rowindex={1} className={classes(rowStyles.row, styles.header)}>
      <span role="columnheader" {...labelProps}>
        #
      </span>
      {columns.map(({ name, type }, index) => {
        const sorted = sort?.column === index ? sort : undefined;
        const Arrow = sorted?.descending ? ArrowDown : ArrowUp;
        return (
          <span
            key={index}
            role="columnheader"
            aria-sort={sorted && (sorted.descending ? 'descending' : 'ascending')}
            title={type ? `${name}: ${type}` : name}
            {...cellProps(HEADER, index, styles.name)}
          >
            <span className="truncate">{name}</span>
            {sorted && <Arrow aria-hidden />}
            <ResizeHandle onResize={(width) => resize(index, width)} />
          </span>
        );
      })}
    </div>
  );

  return (
    <Scroller
      ref={scroller}
      role="grid"
      aria-label={label}
      aria-description={KEYS_HINT}
      aria-rowcount={total + 1}
      aria-activedescendant={hasCursor && idOf(cursor.row, cursor.column)}
      total={total}
      header={header}
      onShow={onShow}
      onKeyDown={onKeyDown}
    >
      {(index) => {
        const row = rowAt(index);
        if (!row) return undefined;
        return (
          <div key={index} role="row" aria-rowindex={index + 2} className={rowStyles.row}>
            <span role="rowheader" {...labelProps}>
              {row.label}
            </span>
            {row.cells.map(({ title, content }, at) => (
              <span
                key={at}
                role="gridcell"
                title={title}
                {...cellProps(index, at, onPick && styles.picks)}
              >
                {content}
              </span>
            ))}
          </div>
        );
      }}
    </Scroller>
  );
}
