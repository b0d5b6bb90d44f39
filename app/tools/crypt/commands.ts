import type { CommandEntry } from '../../platform/terminal/command';

export const commands: CommandEntry[] = [
  {
    name: 'crypt',
    summary: 'Encrypt or decrypt a file or a stream with a passphrase',
    load: () => import('./command'),
  },
];
