import { useMemo } from 'react';
import type { Found } from '../../../../app/contract/system';
import { narrow } from '../../../../app/contract/word-search';
import { useWords, type Tab } from '../state';
import { Results, type ListKind } from './Listing';

/** Rows that are all at hand, narrowed by what their columns show. */
export function FixedResults<Row>(props: { tab: Tab; kind: ListKind<Row>; found: Found<Row> }) {
  const { tab, kind, found } = props;
  const words = useWords(tab);
  const rows = useMemo(
    () => narrow(found.rows, words, (row) => kind.columns.map(({ value }) => value?.(row))),
    [found.rows, words, kind.columns],
  );
  return <Results tab={tab} kind={kind} found={{ ...found, rows }} />;
}
