import { defaultFilter } from 'cmdk';
import { CircleAlert, SearchX } from 'lucide-react';
import type { LogsState } from '../../../app/contract/logs';
import { Button } from '../../components/Button';
import { EmptyState } from '../../components/Feedback';
import type { CallOptions } from '../../lib/engine';
import { useCall } from '../../lib/use-call';
import { narrow, perform } from './commands';
import { logs } from './store';

const LISTED_FIELDS = 8;

/** A field that the filter asks about and that no entry has, with those that there are. */
async function unknownField({ query }: { query: string }, options: CallOptions) {
  const [name] = await logs.unknownFields(undefined, options);
  if (name === undefined) return undefined;
  const known = (await logs.fieldSample(undefined, options)).map((field) => field.name);
  const likeness = (one: string) => Math.max(defaultFilter(one, name), defaultFilter(name, one));
  const similar = known.toSorted((a, b) => likeness(b) - likeness(a)).slice(0, LISTED_FIELDS);
  return { query, name, similar };
}

/** Why the list is empty, and what to do about it. */
export function NothingShown({ state: { total, workspace, sources } }: { state: LogsState }) {
  const { query, span, settings } = workspace;
  const filtered = total > 0 && (query !== '' || span !== null);
  const input = { query, settings };
  const { value: unknown } = useCall(unknownField, filtered ? input : undefined);
  const failed = total === 0 ? sources.find(({ problem }) => problem) : undefined;
  if (failed) {
    return (
      <EmptyState icon={CircleAlert} title="Nothing could be read">
        {failed.name}: {failed.problem}
      </EmptyState>
    );
  }
  const clear = <Button onClick={() => narrow({ query: '', span: null })}>Clear the filter</Button>;
  if (filtered && unknown?.query === query) {
    const actions = (
      <>
        {clear}
        <Button onClick={() => perform('extract')}>Extract fields…</Button>
      </>
    );
    return (
      <EmptyState icon={SearchX} title={`No entry has a field “${unknown.name}”`} actions={actions}>
        {unknown.similar.length > 0
          ? `These logs have fields such as ${unknown.similar.join(', ')}.`
          : 'No fields were found in these logs.'}{' '}
        A regex can make a field of any part of a message.
      </EmptyState>
    );
  }
  return (
    <EmptyState
      icon={SearchX}
      title={filtered ? 'No entries match' : 'No entries to show'}
      actions={filtered && clear}
    >
      {!filtered &&
        (total > 0
          ? 'Switch a source on to see its entries.'
          : 'New lines will appear as they are written.')}
    </EmptyState>
  );
}
