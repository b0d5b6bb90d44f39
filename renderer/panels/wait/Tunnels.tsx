import {
  Cable,
  CircleAlert,
  CircleCheck,
  CircleDashed,
  CircleSlash,
  Pencil,
  RotateCw,
  TriangleAlert,
  X,
} from 'lucide-react';
import { describeTunnelState, tunnelForm, type Tunnel } from '../../../app/contract/wait';
import { Button, CopyCommand, IconButton } from '../../components/Button';
import { EmptyState } from '../../components/Feedback';
import { Checkbox } from '../../components/Form';
import { classes, formatMoment } from '../../lib/format';
import { attempt, showToast } from '../../lib/toasts';
import { client } from './client';
import { fillTunnelDraft } from './tunnel-draft';
import { TunnelComposer } from './TunnelComposer';
import listStyles from './View.module.css';
import styles from './WaitRow.module.css';

const EXAMPLE = tunnelForm.parse({ destination: 'admin@gate.example.com', target: 'db:5432' });

/** With the state of a wait whose colour it shares. */
const LOOKS = {
  off: { Icon: CircleSlash, like: 'stopped' },
  connecting: { Icon: CircleDashed, like: 'waiting' },
  elsewhere: { Icon: CircleDashed, like: 'waiting' },
  up: { Icon: CircleCheck, like: 'reached' },
  down: { Icon: TriangleAlert, like: 'gave-up' },
  refused: { Icon: CircleAlert, like: 'failed' },
};

function adviceFor({ status, destination }: Tunnel): string | undefined {
  if (status?.state === 'elsewhere')
    return 'A command or another window has it; this one takes over if that ends.';
  if (status?.state !== 'refused') return undefined;
  return status.detail?.includes('Host key')
    ? `Its host key is unknown or has changed. Run ssh ${destination} in a terminal to check it.`
    : 'Load your key with ssh-add, or name it with -i. The next try is in five minutes.';
}

async function remove(tunnel: Tunnel): Promise<void> {
  await client.removeTunnel({ id: tunnel.id });
  const run = () => attempt(client.saveTunnel(tunnel));
  showToast({ message: 'Removed the tunnel', actions: [{ label: 'Undo', run }] });
}

function TunnelRow({ tunnel }: { tunnel: Tunnel }) {
  const { id, label, on, status, args } = tunnel;
  const { Icon, like } = LOOKS[status?.state ?? 'off'];
  const turn = (next: boolean) => attempt(client.switchTunnel({ id, on: next }));
  const advice = adviceFor(tunnel);
  return (
    <li className={classes(styles.row, styles.tunnel)} data-state={like} aria-label={label}>
      <Icon aria-hidden className={styles.icon} />
      <div className="grow">
        <div className={classes('truncate', styles.label)} title={label}>
          {label}
        </div>
        <div className={styles.note}>
          <span className={styles.state}>{describeTunnelState(status)}</span>
          {status?.state === 'up' && ` since ${formatMoment(status.since)}`}
          {status?.detail && ` · ${status.detail}`}
          {advice && <p>{advice}</p>}
        </div>
      </div>
      {(status?.state === 'down' || status?.state === 'refused') && (
        <Button icon={RotateCw} onClick={() => turn(true)}>
          Try now
        </Button>
      )}
      <Checkbox value={on} onChange={turn}>
        Keep up
      </Checkbox>
      <div className={styles.actions}>
        <IconButton
          icon={Pencil}
          label="Edit"
          onClick={() => fillTunnelDraft(tunnelForm.parse(tunnel), { id, on })}
        />
        <CopyCommand args={args} />
        <IconButton icon={X} label="Remove" onClick={() => attempt(remove(tunnel))} />
      </div>
    </li>
  );
}

export function Tunnels({ tunnels }: { tunnels: Tunnel[] | undefined }) {
  return (
    <>
      <TunnelComposer />
      {tunnels?.length === 0 ? (
        <EmptyState
          icon={Cable}
          title="Keep a forwarded port up"
          actions={<Button onClick={() => fillTunnelDraft(EXAMPLE)}>Show an example</Button>}
        >
          Reach a database or a dashboard through an SSH host. Sysdeck connects again after a sleep
          or an outage, and shows the state in the tray.
        </EmptyState>
      ) : (
        <ul aria-label="Tunnels" className={listStyles.list}>
          {tunnels?.map((tunnel) => (
            <TunnelRow key={tunnel.id} tunnel={tunnel} />
          ))}
        </ul>
      )}
    </>
  );
}
