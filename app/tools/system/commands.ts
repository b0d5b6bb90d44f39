import type { CommandEntry } from '../../platform/terminal/command';

export const commands: CommandEntry[] = [
  {
    name: 'qi',
    summary: 'Find installed packages by words in any order',
    load: () => import('./packages/qi'),
  },
  {
    name: 'pacman-fsck',
    summary: 'Find installed files that differ from their pacman or dpkg package',
    load: () => import('./packages/pacman-fsck'),
  },
  {
    name: 'pacman-extra-files',
    summary: 'List the files that no pacman or dpkg package owns',
    load: () => import('./packages/pacman-extra-files'),
  },
  {
    name: 'elf-deps',
    summary: 'List the libraries or packages that a program needs',
    load: () => import('./elf/elf-deps'),
  },
  {
    name: 'systemd-dashboard',
    summary: 'List the running systemd units, to save and compare later',
    load: () => import('./units/systemd-dashboard'),
  },
];
