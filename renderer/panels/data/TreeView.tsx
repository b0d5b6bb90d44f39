import { ChevronDown, ChevronRight } from 'lucide-react';
import { useCallback, useId, useRef, useState, type KeyboardEvent } from 'react';
import { formatPath, type Held, type Path, type TreeRow } from '../../../app/contract/data';
import { classes, plural } from '../../lib/format';
import { ErrorBanner } from '../../components/ErrorBanner';
import styles from '../../components/rows/Rows.module.css';
import { rowAfterKey, Scroller, type ScrollerHandle } from '../../components/rows/Scroller';
import { data } from './state';
import { useRows, type Range } from '../../components/rows/use-rows';
import { ValueText } from './ValueText';

/** `root` says which of several values the path is in. */
export type PickPath = (path: Path, root: number) => void;

const NONE: number[] = [];
const INDENT_PX = 14;

function NodeText({ row }: { row: TreeRow }) {
  const { kind, size, open, path, text } = row;
  const step = path.at(-1);
  return (
    <span className="truncate">
      {step !== undefined && (
        <span className={typeof step === 'number' ? 'muted' : styles.key}>
          {step === '' ? '""' : step}
          <span className="muted">: </span>
        </span>
      )}
      {size > 0 && (
        <span className={styles.size}>{plural(size, kind === 'array' ? 'item' : 'key')} </span>
      )}
      {!open && <ValueText kind={kind} text={text} />}
      {text === '""' && <span className={styles.size}> empty string</span>}
    </span>
  );
}

interface TreeViewProps {
  label: string;
  held: Held;
  onPick: PickPath;
}

export function TreeView({ label, held: { id }, onPick }: TreeViewProps) {
  const [changed, setChanged] = useState({ id, toggled: NONE });
  const toggled = changed.id === id ? changed.toggled : NONE;
  const load = useCallback((range: Range) => data.tree({ id, toggled, ...range }), [id, toggled]);
  const { page, error, show } = useRows(load);
  const [wanted, setCursor] = useState(0);
  const scroller = useRef<ScrollerHandle>(null);
  const cursorId = useId();
  if (error) return <ErrorBanner message={error} />;
  if (!page?.total) return null;

  const { total, rows, from } = page;
  const cursor = Math.min(wanted, total - 1);

  function toggle({ node }: TreeRow) {
    const others = toggled.filter((other) => other !== node);
    setChanged({ id, toggled: others.length < toggled.length ? others : [...others, node] });
  }

  function parentOf(row: TreeRow): number {
    const above = rows.slice(0, cursor - from);
    return (
      from +
      Math.max(
        above.findLastIndex(({ path }) => path.length < row.path.length),
        0,
      )
    );
  }

  function onKeyDown(event: KeyboardEvent) {
    const { key } = event;
    const row = rows[cursor - from];
    let target = rowAfterKey(key, cursor, total, scroller.current?.pageSize);
    if (target === undefined) {
      if (!row || !['Enter', ' ', 'ArrowLeft', 'ArrowRight'].includes(key)) return;
      const toggles = row.size > 0 && (key === ' ' || row.open === (key === 'ArrowLeft'));
      if (key === 'Enter') onPick(row.path, row.root);
      else if (toggles) toggle(row);
      else if (key === 'ArrowRight' && row.open) target = cursor + 1;
      else if (key === 'ArrowLeft' && row.path.length > 0) target = parentOf(row);
    }
    event.preventDefault();
    setCursor(target ?? cursor);
    scroller.current?.reveal(target ?? cursor);
  }

  return (
    <Scroller
      ref={scroller}
      role="tree"
      aria-label={label}
      aria-activedescendant={rows[cursor - from] && `${cursorId}-${cursor}`}
      className={styles.tree}
      total={total}
      onShow={show}
      onKeyDown={onKeyDown}
    >
      {(index) => {
        const row = rows[index - from];
        if (!row) return undefined;
        const Chevron = row.open ? ChevronDown : ChevronRight;
        return (
          <div
            key={index}
            id={`${cursorId}-${index}`}
            role="treeitem"
            aria-level={row.path.length + 1}
            aria-expanded={row.size > 0 ? row.open : undefined}
            aria-selected={index === cursor}
            title={formatPath(row.path)}
            className={classes(styles.row, styles.node)}
            onClick={() => {
              setCursor(index);
              onPick(row.path, row.root);
            }}
          >
            <span
              className={styles.chevron}
              style={{ width: (row.path.length + 1) * INDENT_PX + 10 }}
              onClick={(event) => {
                if (row.size === 0) return;
                event.stopPropagation();
                setCursor(index);
                toggle(row);
              }}
            >
              {row.size > 0 && <Chevron aria-hidden />}
            </span>
            <NodeText row={row} />
          </div>
        );
      }}
    </Scroller>
  );
}
