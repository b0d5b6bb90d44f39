import { ChevronDown, ChevronRight, ListTree } from 'lucide-react';
import { useCallback, useEffect, useMemo, type KeyboardEvent, type ReactNode } from 'react';
import type { FoundProcess } from '../../../../app/contract/system';
import { Button } from '../../../components/Button';
import { Toolbar } from '../../../components/Layout';
import { classes, formatBytes } from '../../../lib/format';
import { diskRate, formatPercent, formatRate } from '../figures';
import { client, useChoices, useWords, type Tab } from '../state';
import { PolledResults, type PolledKind } from '../table/Listing';
import { SearchField } from '../table/SearchField';
import { share, type Column } from '../table/Table';
import { EVERY_MS } from '../use-poll';
import styles from './Processes.module.css';
import { ProcessLink } from './ProcessLink';
import { select, useSelection } from './selection';
import { asTree, withAncestorsRaised, type Place } from './tree';
import { WatchButton } from './Watched';

type Row = FoundProcess & { place?: Place };

/** Deeper rows are not indented further, or their names would leave the column. */
const MAX_INDENT = 10;
const NONE: ReadonlySet<number> = new Set();

function fold(pid: number, shut: boolean): void {
  const folded = new Set(useChoices.getState().folded);
  if (shut) folded.add(pid);
  else folded.delete(pid);
  useChoices.setState({ folded });
}

function Name({ row }: { row: Row }) {
  const { depth = 0, folded } = row.place ?? {};
  const Chevron = folded ? ChevronRight : ChevronDown;
  function onKeyDown({ key }: KeyboardEvent) {
    if (key === 'ArrowLeft' || key === 'ArrowRight') fold(row.pid, key === 'ArrowLeft');
  }
  return (
    <span
      className={classes(styles.name, row.isAncestor && 'muted')}
      style={row.place && { paddingLeft: `${Math.min(depth, MAX_INDENT) * 12 + 17}px` }}
    >
      {folded !== undefined && (
        <Chevron
          aria-hidden
          onClick={(event) => {
            event.stopPropagation();
            fold(row.pid, !folded);
          }}
        />
      )}
      {folded === undefined ? (
        <ProcessLink to={row} />
      ) : (
        <ProcessLink to={row} aria-expanded={!folded} onKeyDown={onKeyDown} />
      )}
    </span>
  );
}

function commandOf({ command, holds }: Row): ReactNode {
  if (!holds) return command;
  return (
    <span title={`${holds}\n${command}`}>
      <mark>{holds}</mark> {command}
    </span>
  );
}

const columnsWith = (nameShare: number): Column<Row>[] => [
  {
    title: 'Name',
    width: share(nameShare),
    look: 'name',
    value: ({ name }) => name,
    show: (row) => <Name row={row} />,
  },
  { title: 'PID', width: '4.6em', look: 'figure', value: ({ pid }) => pid },
  { title: 'User', width: '5.6em', optional: true, value: ({ user }) => user },
  {
    title: 'CPU',
    width: '3.8em',
    look: 'figure',
    value: ({ cpu }) => cpu,
    show: ({ cpu }) => formatPercent(cpu),
  },
  {
    title: 'Memory',
    width: '5.4em',
    look: 'figure',
    value: ({ memory }) => memory,
    show: ({ memory }) => formatBytes(memory),
  },
  {
    title: 'Disk',
    width: '5.6em',
    look: 'figure',
    optional: true,
    value: diskRate,
    show: (row) => diskRate(row) > 0 && formatRate(diskRate(row)),
  },
  {
    title: 'Command',
    width: share(2.2),
    look: 'code',
    optional: true,
    value: ({ command }) => command,
    show: commandOf,
  },
  {
    title: 'Actions',
    width: 'var(--control)',
    look: 'actions',
    show: ({ pid, name }) => <WatchButton pid={pid} name={name} />,
  },
];

const [LIST_COLUMNS, TREE_COLUMNS] = [columnsWith(1), columnsWith(3)];
const keyOf = ({ pid }: Row) => String(pid);

function ProcessList({ tab }: { tab: Tab }) {
  const tree = useChoices((choices) => choices.tree);
  const folded = useChoices((choices) => choices.folded);
  const selected = useSelection((selection) => selection.selected);
  // A busy process often has an idle parent, under which it would be far down the tree.
  const mostFirst = useChoices(({ sorts }) => sorts[tab]?.descending);
  const words = useWords(tab);
  const find = useCallback(
    (input: { words: string }) => client.processes({ ...input, tree }),
    [tree],
  );
  // A new search shows all that it finds.
  useEffect(() => useChoices.setState({ folded: NONE }), [words]);
  const kind = useMemo(
    (): PolledKind<Row> => ({
      one: 'process',
      noun: 'processes',
      find,
      everyMs: EVERY_MS,
      footnote: 'CPU is a share of all cores',
      columns: tree ? TREE_COLUMNS : LIST_COLUMNS,
      keyOf,
      open: select,
      isSelected: ({ pid }) => pid === selected?.pid,
      counts: ({ isAncestor }) => !isAncestor,
      arrange: tree
        ? (rows) => asTree(mostFirst ? withAncestorsRaised(rows) : rows, folded)
        : undefined,
    }),
    [find, tree, folded, mostFirst, selected],
  );
  return <PolledResults tab={tab} kind={kind} />;
}

interface ProcessesProps {
  tab: Tab;
  label: string;
  /** Stands in the list's place until something is searched for. */
  children?: ReactNode;
}

export function Processes({ tab, label, children }: ProcessesProps) {
  const tree = useChoices((choices) => choices.tree);
  const listed = useWords(tab).trim() !== '' || !children;
  const toggleTree = () =>
    useChoices.setState(listed ? { tree: !tree } : { tree: true, tab: 'processes' });
  return (
    <>
      <Toolbar>
        <SearchField
          tab={tab}
          label={label}
          placeholder="Find a process by name, command, user, pid, port, or a path that it holds"
        />
        <Button icon={ListTree} aria-pressed={tree && listed} onClick={toggleTree}>
          Tree
        </Button>
      </Toolbar>
      {listed ? <ProcessList tab={tab} /> : children}
    </>
  );
}
