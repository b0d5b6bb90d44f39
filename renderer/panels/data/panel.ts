import { Braces } from 'lucide-react';
import { MOD } from '../../lib/desktop';
import type { Panel } from '../../lib/panel';

/** Data files, and names that say nothing about the content. */
const READABLE =
  /\.(?:(?:geo|nd)?jsonl?|har|ya?ml|toml|[ct]sv|\w*lz4|txt|log|conf|lock)$|^\.?[^.]*$/i;
const TABULAR = /\.(?:parquet|(?:[ct]sv|jsonl|ndjson)(?:\.(?:gz|xz|zst|bz2))?)$/i;
const COMPARABLE = /\.(?:json|ya?ml|toml)$/i;

export const panel: Panel = {
  id: 'data',
  title: 'Data',
  icon: Braces,
  load: () => import('./DataPanel'),
  keys: [{ title: 'Run the SQL query', shortcut: `${MOD}Enter` }],
  actions: [
    {
      title: 'Query a file with jq…',
      request: { action: 'open' },
      keywords: ['json', 'yaml', 'toml', 'csv', 'mozlz4', 'firefox', 'flatten', 'convert'],
    },
    {
      title: 'Query files with SQL…',
      request: { action: 'sql' },
      keywords: ['csv', 'parquet', 'jsonl', 'duckdb', 'join'],
    },
    { title: 'Type or paste data', request: { action: 'type' }, keywords: ['jq', 'json'] },
    {
      title: 'Compare two YAML or JSON files…',
      request: { action: 'compare' },
      keywords: ['yaml-diff'],
    },
    { title: 'Try jq on a sample', request: { action: 'sample' } },
  ],
  offers(items) {
    const [first, second] = items;
    if (!first || items.some(({ kind }) => kind !== 'file')) return [];
    if (!second && READABLE.test(first.name)) {
      return [{ title: 'Query with jq or SQL', request: { action: 'open', path: first.path } }];
    }
    if (items.every(({ name }) => TABULAR.test(name))) {
      const paths = items.map(({ path }) => path);
      return [{ title: 'Query with SQL', request: { action: 'sql', paths } }];
    }
    if (second && items.length === 2 && items.every(({ name }) => COMPARABLE.test(name))) {
      const request = { action: 'compare', a: first.path, b: second.path };
      return [{ title: 'Compare by structure', request }];
    }
    return [];
  },
};
