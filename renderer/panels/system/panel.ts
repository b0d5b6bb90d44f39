import { Activity } from 'lucide-react';
import type { Dropped, Panel, PanelAction } from '../../lib/panel';

/** Libraries, and names without an ending, as programs have. */
const BINARY_NAME = /\.(so(\.\d+)*|node|bin|elf|AppImage)$|^[^.]+(\.\d+)*$|^a\.out$/;

function offers([item, ...others]: Dropped[]): PanelAction[] {
  if (!item || others.length > 0) return [];
  const { path, kind, name, copy } = item;
  const libraries = {
    title: 'Show the libraries that it needs',
    request: { tab: 'libraries', program: path },
  };
  const holders = {
    title: 'Find the processes that hold it',
    request: { tab: 'processes', words: path },
  };
  return [
    ...(kind === 'file' && BINARY_NAME.test(name) ? [libraries] : []),
    ...(copy ? [] : [holders]),
  ];
}

export const panel: Panel = {
  id: 'system',
  title: 'System',
  icon: Activity,
  load: () => import('./View'),
  keys: [{ title: 'Close a process’s details', shortcut: 'Esc' }],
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
      request: { tab: 'units', units: 'all' },
      keywords: ['systemctl', 'failed', 'services', 'journal'],
    },
    { title: 'Find an installed package', request: { tab: 'packages' }, keywords: ['qi', 'dpkg'] },
    {
      title: 'Compare the running units with a saved list',
      request: { tab: 'units', units: 'changes' },
      keywords: ['systemd-dashboard'],
    },
    {
      title: 'Check installed files against their packages',
      request: { tab: 'changed' },
      keywords: ['pacman-fsck', 'debsums', 'verify'],
    },
    {
      title: 'Find files that no package owns',
      request: { tab: 'unowned' },
      keywords: ['pacman-extra-files', 'cruft'],
    },
    {
      title: 'Show a program’s libraries',
      request: { tab: 'libraries' },
      keywords: ['elf-deps', 'ldd'],
    },
    {
      title: 'Check dotfiles and configs',
      request: { tab: 'dotfiles' },
      keywords: ['scim', 'stow'],
    },
  ],
  offers,
};
