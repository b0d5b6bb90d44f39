import type { CommandEntry } from '../../platform/terminal/command';

export const commands: CommandEntry[] = [
  {
    name: 'qi',
    summary: 'Find installed packages by words in any order',
    load: () => import('./packages/qi'),
  },
];
