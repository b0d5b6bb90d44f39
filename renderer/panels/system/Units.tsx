import { ScrollText } from 'lucide-react';
import type { Unit } from '../../../app/contract/system';
import { Button } from '../../components/Button';
import { Badge, type Tone } from '../../components/Feedback';
import { openJournal } from './open-in-logs';
import { client } from './state';
import { Listing, type ListingKind } from './table/Listing';
import { share } from './table/Table';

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
    {
      title: 'Actions',
      width: '7.4em',
      look: 'actions',
      show: ({ name }) => (
        <Button
          variant="quiet"
          icon={ScrollText}
          aria-label={`Journal of ${name}`}
          onClick={() => openJournal(name)}
        >
          Journal
        </Button>
      ),
    },
  ],
};

export function Units() {
  return <Listing kind={units} />;
}
