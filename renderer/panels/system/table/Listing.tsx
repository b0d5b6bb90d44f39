import { CircleAlert, SearchX } from 'lucide-react';
import { useCallback, type ReactNode } from 'react';
import type { Found } from '../../../../app/contract/system';
import { Button } from '../../../components/Button';
import { EmptyState, Notice, ProgressBar } from '../../../components/Feedback';
import { StatusBar, Toolbar } from '../../../components/Layout';
import { formatCount, plural, sentence } from '../../../lib/format';
import { setSort, setWords, useChoices, useWords, type Tab } from '../state';
import { usePoll } from '../use-poll';
import { SearchField } from './SearchField';
import { Table, type TableKind } from './Table';

export interface ListKind<Row> extends TableKind<Row> {
  /** What a row is, and what several are. */
  one: string;
  noun: string;
  /** Whether a row counts as found. */
  counts?: (row: Row) => boolean;
  footnote?: string;
}

export interface PolledKind<Row> extends ListKind<Row> {
  find: (input: { words: string }) => Promise<Found<Row>>;
  /** Without it, the list is read only when it is shown or searched. */
  everyMs?: number;
}

export interface ListingKind<Row> extends PolledKind<Row> {
  tab: Tab;
  placeholder: string;
}

/** What a tab's search found, with its count. */
export function Results<Row>(props: { tab: Tab; kind: ListKind<Row>; found: Found<Row> }) {
  const { tab, kind, found } = props;
  const { rows, total, problems = [] } = found;
  const words = useWords(tab);
  const sort = useChoices((choices) => choices.sorts[tab]);
  const count = kind.counts ? rows.filter(kind.counts).length : rows.length;
  return (
    <>
      {problems.map((problem) => (
        <Notice key={problem} tone="warn" banner>
          {problem}
        </Notice>
      ))}
      {rows.length === 0 ? (
        <EmptyState
          icon={SearchX}
          title={total === 0 ? `No ${kind.noun}` : `No ${kind.noun} match`}
          actions={words && <Button onClick={() => setWords(tab, '')}>Clear the search</Button>}
        />
      ) : (
        <Table
          {...kind}
          label={kind.noun}
          rows={rows}
          sort={sort}
          onSort={(next) => setSort(tab, next)}
          search={words}
        />
      )}
      <StatusBar>
        <span className="grow">
          {count !== total && `${formatCount(count)} of `}
          {plural(total, kind.one, kind.noun)}
        </span>
        {kind.footnote && <span className="truncate">{kind.footnote}</span>}
      </StatusBar>
    </>
  );
}

/** Results that are kept up to date. */
export function PolledResults<Row>({ tab, kind }: { tab: Tab; kind: PolledKind<Row> }) {
  const { noun, find } = kind;
  const words = useWords(tab);
  const read = useCallback(() => find({ words }), [find, words]);
  const { value: found, error } = usePoll(read, kind.everyMs);
  if (!found && error) {
    return (
      <EmptyState icon={CircleAlert} title={sentence(`${noun} cannot be listed`)}>
        {error}
      </EmptyState>
    );
  }
  if (!found) {
    return (
      <Toolbar>
        <ProgressBar label={`Reading ${noun}`} />
      </Toolbar>
    );
  }
  return (
    <>
      {error && (
        <Notice tone="danger" banner>
          {error}
        </Notice>
      )}
      <Results tab={tab} kind={kind} found={found} />
    </>
  );
}

/** A table under a field that narrows it. */
export function Listing<Row>({ kind, tools }: { kind: ListingKind<Row>; tools?: ReactNode }) {
  const { tab, noun, placeholder } = kind;
  return (
    <>
      <Toolbar>
        <SearchField tab={tab} label={`Search ${noun}`} placeholder={placeholder} />
        {tools}
      </Toolbar>
      <PolledResults tab={tab} kind={kind} />
    </>
  );
}
