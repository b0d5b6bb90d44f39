import { Hourglass } from 'lucide-react';
import type { ListeningPort } from '../../../app/contract/system';
import { IconButton } from '../../components/Button';
import { goTo } from '../../lib/navigation';
import { formatEndpoint } from './figures';
import { ProcessLink } from './processes/ProcessLink';
import { select, useSelection } from './processes/selection';
import { WatchButton } from './processes/Watched';
import { client } from './state';
import { Listing, type ListingKind } from './table/Listing';
import { share } from './table/Table';
import { EVERY_MS } from './use-poll';

/** A socket that listens on every address is reached on loopback. */
function targetOf({ address, port }: ListeningPort): string {
  const host = { '0.0.0.0': '127.0.0.1', '*': 'localhost', '::': '::1' }[address] ?? address;
  return formatEndpoint({ address: host, port });
}

function portActions(row: ListeningPort) {
  const wait = () => goTo({ panel: 'wait', request: { goal: 'down', targets: targetOf(row) } });
  return (
    <>
      {row.owner && <WatchButton pid={row.owner.pid} name={row.owner.name} />}
      {row.protocol === 'tcp' ? (
        <IconButton icon={Hourglass} label="Wait for this port to close" onClick={wait} />
      ) : (
        <span style={{ width: 'var(--control)' }} />
      )}
    </>
  );
}

const ports: ListingKind<ListeningPort> = {
  tab: 'ports',
  one: 'listening port',
  noun: 'listening ports',
  placeholder: 'Search by port, address or process',
  find: client.ports,
  everyMs: EVERY_MS,
  keyOf: (row) => JSON.stringify(row),
  open: ({ owner }) => owner && select(owner),
  footnote: 'Other users’ processes may be hidden',
  columns: [
    { title: 'Port', width: '3.6em', look: 'name', value: ({ port }) => port },
    { title: 'Protocol', width: '4.6em', value: ({ protocol }) => protocol.toUpperCase() },
    { title: 'Address', width: share(1), look: 'code', value: ({ address }) => address },
    {
      title: 'PID',
      width: '4.6em',
      optional: true,
      look: 'figure',
      value: ({ owner }) => owner?.pid ?? 0,
      show: ({ owner }) => owner?.pid,
    },
    {
      title: 'Process',
      width: share(1),
      value: ({ owner }) => owner?.name ?? '',
      show: ({ owner }) => (owner ? <ProcessLink to={owner} /> : '–'),
    },
    { title: 'Actions', width: 'calc(2 * var(--control))', look: 'actions', show: portActions },
  ],
};

export function Ports() {
  const selected = useSelection((selection) => selection.selected);
  const isSelected = ({ owner }: ListeningPort) =>
    owner !== undefined && owner.pid === selected?.pid;
  return <Listing kind={{ ...ports, isSelected }} />;
}
