import { Hourglass } from 'lucide-react';
import type { Panel } from '../../lib/panel';
import { WaitingBadge } from './WaitingBadge';

export const panel: Panel = {
  id: 'wait',
  title: 'Wait',
  icon: Hourglass,
  load: () => import('./View'),
  Badge: WaitingBadge,
  actions: [
    {
      title: 'Wait for a host or port',
      request: { goal: 'up' },
      keywords: ['tping', 'up', 'url', 'postgres', 'mysql', 'redis', 'dns'],
    },
    { title: 'Wait for a port to close', request: { goal: 'down' }, keywords: ['tping', 'down'] },
    { title: 'Wait out a reboot', request: { goal: 'cycle' }, keywords: ['tping', 'restart'] },
    {
      title: 'Keep an SSH tunnel up',
      request: { tab: 'tunnels' },
      keywords: ['ssh-tunnel', 'forward', 'port'],
    },
  ],
};
