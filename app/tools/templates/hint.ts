import path from 'node:path';
import type { Hint, Problem, Recipe } from '../../contract/templates';
import { Dict } from '../../jinja/values/dict';
import type { Value } from '../../jinja/values/model';
import type { Inputs } from './inputs';

const TAG = /\{[{%].*?[}%]\}/gs;
const ANSIBLE_WORD =
  /(?<![\w.'"])(?:ansible_\w+|ansible\.\w+\.\w+|inventory_hostname|hostvars|group_names|role_path|(?:lookup|query)(?=\s*\())/;

function holdsTemplate(value: Value): boolean {
  if (typeof value === 'string') return value.includes('{{');
  if (value instanceof Dict) return value.entries().some(([, item]) => holdsTemplate(item));
  return Array.isArray(value) && value.some(holdsTemplate);
}

/** The role whose `templates` folder has this file in it. */
function roleAround(file: string, inputs: Inputs): string | undefined {
  const role = /^(.*)[\\/]templates[\\/]/s.exec(path.resolve(file))?.[1];
  const has = (folder: string) => inputs.note(path.join(role ?? '', folder))?.isDirectory();
  return role !== undefined && (has('tasks') ?? has('defaults')) ? role : undefined;
}

interface Evidence {
  recipe: Recipe;
  text: string;
  conf?: Value;
  problems: Problem[];
}

/** Says why a template that was rendered as plain Jinja2 seems to be meant for another mode. */
export function hintFor(
  { recipe, text, conf, problems }: Evidence,
  inputs: Inputs,
): Hint | undefined {
  const code = text.match(TAG)?.join(' ') ?? '';
  const hasHeader = text.startsWith('#jinja2:');
  if (!hasHeader && /\bconf[.[]/.test(code)) return undefined;
  const { path: file } = recipe.template;
  const role = file === undefined ? undefined : roleAround(file, inputs);
  const word = ANSIBLE_WORD.exec(code)?.[0];
  const ansible = (reason: string): Hint => ({ mode: 'ansible', reason, role });
  if (hasHeader) return ansible('it has a #jinja2: header');
  if (word) return ansible(`it uses ${word}`);
  if (role) return ansible('it is in a role');
  if (problems.some(({ message }) => /tag !(unsafe|vault)/.test(message)))
    return ansible('its values have a tag of Ansible');
  if (recipe.topLevel)
    return holdsTemplate(conf ?? null) ? ansible('its values have {{ }} in them') : undefined;
  const names = problems.flatMap(({ message }) => /^'(\w+)' is undefined/.exec(message)?.[1] ?? []);
  const name = names.find((one) => conf instanceof Dict && conf.get(one) !== undefined);
  return name === undefined
    ? undefined
    : { mode: 'topLevel', reason: `${name} is among the values, as conf.${name}` };
}
