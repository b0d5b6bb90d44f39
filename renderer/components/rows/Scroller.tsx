import {
  useEffect,
  useEffectEvent,
  useImperativeHandle,
  useRef,
  useState,
  type ComponentProps,
  type ReactNode,
  type Ref,
} from 'react';
import { classes } from '../../lib/format';
import styles from './Rows.module.css';

/** In pixels, as in the style sheet. */
const ROW_HEIGHT = 22;
/** Browsers cap an element's height. Past this, a pixel of scrolling covers more than one of rows. */
const MAX_HEIGHT = 8_000_000;

export interface ScrollerHandle {
  reveal: (row: number) => void;
  /** How many whole rows are in sight. */
  pageSize: number;
}

interface ScrollerProps extends Omit<ComponentProps<'div'>, 'children' | 'ref'> {
  total: number;
  /** One row that stays on top. */
  header?: ReactNode;
  onShow: (first: number, inSight: number) => void;
  /** Gives nothing for a row that has not arrived. */
  children: (row: number) => ReactNode;
  ref?: Ref<ScrollerHandle>;
}

/** Scrolls through any number of rows, and renders only those in sight. */
export function Scroller(props: ScrollerProps) {
  const { total, header, onShow, children, className, ref, ...rest } = props;
  const element = useRef<HTMLDivElement>(null);
  const [{ top, height }, setBox] = useState({ top: 0, height: 0 });

  function measure() {
    const { scrollTop = 0, clientHeight = 0 } = element.current ?? {};
    setBox({ top: scrollTop, height: clientHeight });
  }
  useEffect(() => {
    const observer = new ResizeObserver(measure);
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);

  const room = Math.max(height - (header ? ROW_HEIGHT : 0), 0);
  const full = total * ROW_HEIGHT;
  const scale = full > MAX_HEIGHT ? (full - room) / (MAX_HEIGHT - room) : 1;
  const offset = Math.max(Math.min(top * scale, full - room), 0);
  const first = Math.floor(offset / ROW_HEIGHT);
  const inSight = Math.ceil(room / ROW_HEIGHT) + 1;

  const shown = useEffectEvent(onShow);
  useEffect(() => shown(first, inSight), [first, inSight]);

  useImperativeHandle(ref, () => ({
    pageSize: Math.max(inSight - 2, 1),
    reveal(row) {
      const [start, end] = [row * ROW_HEIGHT, (row + 1) * ROW_HEIGHT - room];
      if (start < offset) element.current?.scrollTo({ top: Math.floor(start / scale) });
      else if (end > offset) element.current?.scrollTo({ top: Math.ceil(end / scale) });
    },
  }));

  const length = Math.max(Math.min(inSight, total - first), 0);
  const above = offset / scale - (offset - first * ROW_HEIGHT);
  return (
    <div
      tabIndex={0}
      {...rest}
      ref={element}
      className={classes('mono', styles.scroller, className)}
      onScroll={measure}
    >
      {header}
      <div className={styles.extent} style={{ height: Math.min(full, MAX_HEIGHT) }}>
        <div style={{ translate: `0 ${above}px` }}>
          {Array.from({ length }, (_, index) => {
            return children(first + index) ?? <div key={first + index} className={styles.row} />;
          })}
        </div>
      </div>
    </div>
  );
}

/** The row that a key moves a cursor to, if it is such a key. */
export function rowAfterKey(key: string, row: number, total: number, pageSize = 1) {
  const moves: Record<string, number> = {
    ArrowDown: row + 1,
    ArrowUp: row - 1,
    PageDown: row + pageSize,
    PageUp: row - pageSize,
    Home: 0,
    End: total - 1,
  };
  const target = moves[key];
  return target === undefined ? undefined : Math.max(Math.min(target, total - 1), 0);
}
