import type { CommandEntry } from '../../platform/terminal/command';

export const commands: CommandEntry[] = [
  {
    name: 'scim',
    summary: 'Keep dotfiles and configs in step with a repository',
    load: () => import('./command'),
  },
];
