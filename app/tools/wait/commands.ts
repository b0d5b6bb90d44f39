import type { CommandEntry } from '../../platform/terminal/command';

export const commands: CommandEntry[] = [
  {
    name: 'tping',
    summary: 'Wait until a port, URL, database or socket is up, or down',
    load: () => import('./tping'),
  },
  {
    name: 'sys-wait',
    summary: 'Wait until load, processes, files and free space allow',
    load: () => import('./sys-wait'),
  },
  {
    name: 'ssh-tunnel',
    summary: 'Keep a port forwarded through SSH',
    load: () => import('./tunnels/command'),
  },
];
