import type { Unit } from '../../../../app/contract/system';
import { Badge, type Tone } from '../../../components/Feedback';
import { Segmented } from '../../../components/Form';
import { client, useChoices } from '../state';
import { Listing, type ListingKind } from '../table/Listing';
import { share } from '../table/Table';
import { Changes } from './Changes';
import { journalColumn } from './journal-column';

const TONES: Record<string, Tone | undefined> = {
  failed: 'danger',
  active: 'ok',
  inactive: undefined,
};

const units: ListingKind<Unit> = {
  tab: 'units',
  one: 'unit',
  noun: 'units',
  placeholder: 'Search by name, state or description',
  find: client.units,
  everyMs: 6000,
  keyOf: ({ name }) => name,
  columns: [
    { title: 'Unit', width: share(1), look: 'name', value: ({ name }) => name },
    {
      title: 'State',
      width: '12em',
      value: ({ state, detail }) => `${state} ${detail}`,
      show: ({ state, detail }) => (
        <>
          <Badge tone={state in TONES ? TONES[state] : 'warn'}>{state}</Badge>{' '}
          {detail !== state && <span className="muted">{detail}</span>}
        </>
      ),
    },
    {
      title: 'Description',
      width: share(1.2),
      look: 'muted',
      value: ({ description }) => description,
    },
    journalColumn(({ name }) => name),
  ],
};

const VIEWS = [
  { value: 'all', label: 'All' },
  { value: 'changes', label: 'Changes' },
] as const;

export function Units() {
  const view = useChoices((choices) => choices.units);
  const choose = (chosen: typeof view) => useChoices.setState({ units: chosen });
  const tools = <Segmented label="Which units" value={view} choices={VIEWS} onChange={choose} />;
  return view === 'all' ? <Listing kind={units} tools={tools} /> : <Changes tools={tools} />;
}
