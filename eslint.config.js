import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const root = import.meta.dirname;
const source = ['app/**/*.ts', 'main/**/*.ts', 'renderer/**/*.{ts,tsx}'];

/** Each folder under `parent` may import only itself from there. */
function keptApart(parent) {
  return readdirSync(`${root}/${parent}`, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => ({ target: `${parent}/${name}`, from: parent, except: [`./${name}`] }));
}

/** Each of these folders under `parent` may import only those before it. */
function inOrder(parent, names) {
  return names.map((name, at) => ({
    target: `${parent}/${name}`,
    from: parent,
    except: names.slice(0, at + 1).map((earlier) => `./${earlier}`),
  }));
}

const layers = [
  { target: 'app', from: ['main', 'renderer'] },
  { target: 'app/contract', from: 'app', except: ['./contract'] },
  { target: 'app/platform', from: 'app', except: ['./contract', './platform'] },
  { target: 'app/jinja', from: 'app', except: ['./jinja'] },
  { target: 'app/logs', from: 'app', except: ['./contract', './platform', './logs'] },
  ...inOrder('app/logs', ['source', 'unwrap', 'entries', 'filter', 'sink']),
  { target: 'app/logs/sink/index/blocks', from: 'app/logs/sink/index', except: ['./blocks'] },
  {
    target: 'app/logs/sink/index/tasks',
    from: 'app/logs/sink/index',
    except: ['./blocks', './tasks'],
  },
  { target: 'app/tools', from: ['app/engine', 'app/cli', 'app/serve'] },
  { target: 'app/engine', from: ['app/cli', 'app/serve'] },
  { target: 'main', from: ['renderer', 'app/tools'] },
  { target: 'renderer', from: 'main' },
  { target: 'renderer', from: 'app', except: ['./contract'] },
  { target: 'renderer/components', from: 'renderer/panels' },
  ...keptApart('app/tools'),
  ...keptApart('renderer/panels'),
];

const forbid = (...group) => ({ 'no-restricted-imports': ['error', { patterns: [{ group }] }] });

export default defineConfig(
  { ignores: ['dist', 'release', 'test-results'] },
  js.configs.recommended,
  {
    files: ['*.js', 'scripts/**', 'test/**/*.{js,ts}'],
    extends: [ts.configs.recommended],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
  {
    files: source,
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: root } },
    plugins: { 'import-x': importX },
    settings: { 'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts', '.tsx'] })] },
    rules: {
      eqeqeq: 'error',
      'no-restricted-properties': [
        'error',
        {
          object: 'AbortSignal',
          property: 'timeout',
          message: 'On Node 18 its finalizer can hang a process that is quitting. Use a timer.',
        },
        { object: 'URL', property: 'canParse', message: 'Node 18.15 lacks it.' },
      ],
      'import-x/no-restricted-paths': ['error', { basePath: root, zones: layers }],
      'import-x/no-default-export': 'error',
      'import-x/no-duplicates': ['error', { 'prefer-inline': true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  { files: ['**/*.d.ts'], rules: { 'import-x/no-default-export': 'off' } },
  { files: ['app/**'], rules: forbid('electron') },
  { files: ['app/contract/**', 'renderer/**'], rules: forbid('electron', 'node:*') },
  { files: ['renderer/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
  {
    // These threads serve a window. Synchronous I/O belongs in workers and commands.
    files: ['main/**', 'app/engine/**', 'app/serve/**', 'app/tools/*/service.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'CallExpression:matches([callee.name=/Sync$/], [callee.property.name=/Sync$/])',
          message: 'Use async I/O.',
        },
      ],
    },
  },
  {
    // Loops over bytes check their own bounds; `!` keeps a second check out of the hot path.
    files: ['app/logs/**', 'app/tools/logs/**'],
    rules: { '@typescript-eslint/no-non-null-assertion': 'off' },
  },
);
