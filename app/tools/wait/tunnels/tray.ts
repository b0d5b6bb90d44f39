import { describeTunnelState, waitContract, type Tunnel } from '../../../contract/wait';
import type { TrayItem } from '../../../platform/host';

export const TUNNELS_LINK = { panel: 'wait', request: { tab: 'tunnels' } };

export function trayItems(tunnels: Tunnel[]): TrayItem[] {
  return tunnels.map(({ id, label, on, status }) => {
    const turn = (next: boolean) => ({
      tool: waitContract.name,
      name: 'switchTunnel',
      input: { id, on: next },
    });
    const isStuck = status?.state === 'down' || status?.state === 'refused';
    return {
      label: `${describeTunnelState(status)}: ${label}`,
      items: [
        { label: on ? 'Turn off' : 'Turn on', call: turn(!on) },
        ...(isStuck ? [{ label: 'Try now', call: turn(true) }] : []),
        { label: 'Show', link: TUNNELS_LINK },
      ],
    };
  });
}
