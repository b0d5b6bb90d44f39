import type { CommandEntry } from '../../platform/terminal/command';

export const commands: CommandEntry[] = [
  {
    name: 'jq',
    summary: 'Run a jq filter on JSON, YAML, TOML or CSV',
    load: () => import('./jq/command'),
  },
  {
    name: 'sql',
    summary: 'Run a SQL query on CSV, JSON lines or Parquet',
    load: () => import('./sql/command'),
  },
  {
    name: 'yaml-to-pretty-json',
    summary: 'Print YAML as indented JSON, or the reverse',
    load: () => import('./yaml/json-command'),
  },
  {
    name: 'yaml-flatten',
    summary: 'Print YAML as one "a.b.c: value" a line',
    load: () => import('./yaml/flatten-command'),
  },
  {
    name: 'yaml-diff',
    summary: 'Compare YAML files or folders by structure',
    load: () => import('./yaml/diff-command'),
  },
  {
    name: 'ff-mozlz4',
    aliases: ['ff_mozlz4'],
    summary: "Unpack and pack Firefox's mozLz4 files",
    load: () => import('./mozlz4-command'),
  },
  {
    name: 'json-log',
    summary: 'Wrap the lines of stdin or of a command as JSON records',
    load: () => import('./json-log-command'),
  },
];
