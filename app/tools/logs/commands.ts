import type { CommandEntry } from '../../platform/terminal/command';

export const commands: CommandEntry[] = [
  {
    name: 'logs',
    aliases: ['liac'],
    summary: 'Merge logs into one timeline, and search it',
    load: () => import('./cli/command'),
  },
  {
    name: 'audit-follow',
    summary: "Follow the kernel's audit events, in readable form",
    load: () => import('./audit/command'),
  },
  {
    name: 'maildir-cat',
    summary: 'Print mail as decoded lines, for grep',
    load: () => import('./mail/command'),
  },
  {
    name: 'znc-log-reader',
    summary: "Print ZNC's IRC logs by channel and time",
    load: () => import('./znc/reader'),
  },
  {
    name: 'znc-log-aggregator',
    summary: "Pack ZNC's daily logs into monthly archives, with undo",
    load: () => import('./znc/aggregator'),
  },
  {
    name: 'log-ship',
    summary: 'Store logs in ClickHouse',
    load: () => import('./ship/command'),
  },
];
