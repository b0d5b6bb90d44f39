import type { CommandEntry } from '../../platform/terminal/command';

export const commands: CommandEntry[] = [
  {
    name: 'wgets',
    summary: 'Download a file, and keep it only if its checksum is right',
    load: () => import('./command'),
  },
];
