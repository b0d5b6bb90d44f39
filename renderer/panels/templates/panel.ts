import { FileCode2 } from 'lucide-react';
import { MOD } from '../../lib/desktop';
import type { Dropped, Panel, PanelAction } from '../../lib/panel';
import { EXAMPLES } from './examples';
import type { Request } from './requests';

export const TEMPLATE_ENDING = /\.(j2|jinja2?|tpl|tmpl|in)$/i;
const VALUES_ENDING = /\.(ya?ml|json|toml|ini|env)$/i;

function action(title: string, request: Request): PanelAction {
  return { title, request, keywords: ['jinja', 'ansible', 'config', 'resolve-conf'] };
}

function offers(items: Dropped[]): PanelAction[] {
  const [first] = items;
  if (items.length === 1 && first?.kind === 'folder') {
    return [action('Open as an Ansible role', { kind: 'role', path: first.path })];
  }
  const pathsOf = (names: RegExp) =>
    items.filter(({ kind, name }) => kind === 'file' && names.test(name)).map(({ path }) => path);
  const [templates, values] = [pathsOf(TEMPLATE_ENDING), pathsOf(VALUES_ENDING)];
  if (templates.length > 1 || templates.length + values.length < items.length) return [];
  const [template] = templates;
  const copies = items.some(({ copy }) => copy);
  const title = template ? 'Render this template' : 'Use as values for a template';
  return [action(title, { kind: 'open', template, values, copies })];
}

export const panel: Panel = {
  id: 'templates',
  title: 'Templates',
  icon: FileCode2,
  load: () => import('./TemplatesView'),
  keys: [{ title: 'Save the file', shortcut: `${MOD}S` }],
  actions: [
    action('Open a template…', { kind: 'pick' }),
    action('Open an Ansible role…', { kind: 'role' }),
    action('New template', { kind: 'new' }),
    ...EXAMPLES.map(({ name, title }) => action(`Example: ${title}`, { kind: 'example', name })),
  ],
  offers,
};
