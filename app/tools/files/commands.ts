import type { CommandEntry } from '../../platform/terminal/command';

export const commands: CommandEntry[] = [
  {
    name: 'rename',
    summary: 'Rename files by regex, counter, date or tags, with undo',
    load: () => import('./rename/command'),
  },
  {
    name: 'hashname',
    aliases: ['rnm-hash'],
    summary: 'Name files by a hash of their content, with undo',
    load: () => import('./hashname/command'),
  },
  {
    name: 'rnm-simple',
    summary: 'Give files plain ASCII names that work on any disk',
    load: () => import('./safe-names/simple-command'),
  },
  {
    name: 'rnm-trunc',
    summary: 'Shorten names that are too long',
    load: () => import('./safe-names/truncate-command'),
  },
  {
    name: 'dupes',
    summary: 'Find duplicate files, and trash or link the extra copies',
    load: () => import('./dupes/command'),
  },
  {
    name: 'du',
    summary: 'Show what takes up disk space, and what changed last',
    load: () => import('./du/command'),
  },
  {
    name: 'filetag',
    summary: 'List files by language or kind',
    load: () => import('./filetag/command'),
  },
  {
    name: 'pick-tracks',
    summary: 'Fill a player or a stick with tracks, named by their tags',
    load: () => import('./tracks/command'),
  },
  {
    name: 'checksum',
    summary: 'Verify or write checksums',
    load: () => import('./checksum/command'),
  },
  {
    name: 'repr',
    summary: 'Show and convert encodings, line ends and invisible characters',
    load: () => import('./text/command'),
  },
  {
    name: 'pysed',
    summary: 'Replace by regex across files, with a diff and undo',
    load: () => import('./replace/command'),
  },
];
