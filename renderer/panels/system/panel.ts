import { Activity } from 'lucide-react';
import type { Panel } from '../../lib/panel';

export const panel: Panel = {
  id: 'system',
  title: 'System',
  icon: Activity,
  load: () => import('./View'),
  actions: [
    {
      title: 'Show CPU, memory, disks and network',
      request: { tab: 'overview' },
      keywords: ['load', 'df', 'battery', 'temperature', 'address'],
    },
    {
      title: 'Find a process',
      request: { tab: 'processes' },
      keywords: ['ps', 'top', 'ends', 'kill', 'lsof', 'tree'],
      shortcut: '/',
    },
    { title: 'Show listening ports', request: { tab: 'ports' }, keywords: ['netstat', 'ss'] },
    {
      title: 'Show systemd’s units',
      request: { tab: 'units' },
      keywords: ['systemctl', 'failed', 'services', 'journal'],
    },
    { title: 'Find an installed package', request: { tab: 'packages' }, keywords: ['qi', 'dpkg'] },
    {
      title: 'Check dotfiles and configs',
      request: { tab: 'dotfiles' },
      keywords: ['scim', 'stow'],
    },
  ],
};
