import type { ContextNode, UsedVariable } from '../../../contract/templates';
import { readHeader } from '../../../jinja/ansible/header';
import { LazyDict } from '../../../jinja/ansible/marked-values';
import type { Variables } from '../../../jinja/ansible/variables';
import { TemplateError } from '../../../jinja/errors';
import { toJson } from '../../../jinja/formats/json-writer';
import { Session } from '../../../jinja/run/session';
import { Dict } from '../../../jinja/values/dict';
import { Undefined, type Value } from '../../../jinja/values/model';
import { toText } from '../../../jinja/values/text';
import { typedValue } from '../conf/layers';
import { treeOf } from '../context-tree';
import { filesDefining, type AnsibleContext } from './render';

const MAX_LISTED = 1000;
const MAX_SHOWN_CHARACTERS = 10_000;
/** Jinja2 sets these itself. */
const SPECIAL_NAMES = ['loop', 'caller', 'varargs', 'kwargs', 'self', 'super', 'vars'];

function attempt<T>(work: () => T): T | TemplateError {
  try {
    return work();
  } catch (error) {
    if (error instanceof TemplateError) return error;
    throw error;
  }
}

/** The variables that the template names, also in the branches that did not run. */
function namedIn({ source: whole }: AnsibleContext, variables: Variables): string[] {
  const names = attempt(() => {
    const { source, syntax } = readHeader(whole, variables.syntax);
    const session = new Session(variables.environment(syntax), source.file);
    const free = [...session.compile(source).free].sort(
      ([, a], [, b]) => a.line - b.line || a.column - b.column,
    );
    return free
      .map(([name]) => name)
      .filter((name) => variables.definitionOf(name) ?? !session.global(name));
  });
  return names instanceof TemplateError ? [] : names;
}

/** The text that `--set` reads back as this value. */
function spelled(value: Value): string {
  const isBare =
    typeof value === 'string' &&
    /^\S(.*\S)?$/.test(value) &&
    attempt(() => typedValue(value)) === value;
  return isBare
    ? value
    : toJson(value, { indent: null, sortKeys: false, ascii: false, dates: true });
}

function describe(name: string, variables: Variables): UsedVariable {
  const { value: written, origin } = variables.definitionOf(name) ?? {};
  if (written === undefined) return { name };
  if (written instanceof LazyDict)
    return {
      name,
      origin,
      value: `{${[...written.iterate()].map(toText).join(', ')}}`,
      fixed: true,
    };
  const formula =
    typeof written === 'string' && variables.isTemplate(written) ? written : undefined;
  const text = attempt(() => {
    const value = variables.get(name) ?? null;
    return value instanceof Undefined ? value.raise() : spelled(value);
  });
  if (text instanceof TemplateError) return { name, origin, formula, problem: text.message };
  return {
    name,
    origin,
    formula,
    value: text.slice(0, MAX_SHOWN_CHARACTERS),
    fixed: text.length > MAX_SHOWN_CHARACTERS,
  };
}

/** The template's own variables in their order, then those that its values and includes use. */
export async function usedVariables(context: AnsibleContext): Promise<UsedVariable[]> {
  const { variables, used, play } = context;
  if (!variables) return [];
  const { global } = new Session(variables.environment(), '');
  const listed = new Map<string, UsedVariable>();
  const list = (name: string) => {
    if (listed.has(name) || SPECIAL_NAMES.includes(name) || listed.size >= MAX_LISTED) return;
    if (variables.definitionOf(name) ?? !global(name)) listed.set(name, describe(name, variables));
  };
  namedIn(context, variables).forEach(list);
  // Working out a value adds the variables that it uses, and the loop comes to those too.
  for (const name of used.keys()) list(name);
  for (const variable of listed.values()) {
    if (variable.origin === undefined)
      variable.definedIn = await filesDefining(variable.name, play);
  }
  return [...listed.values()];
}

/** Every variable as it is written, for the context browser and for completion. */
export function allVariables({ variables }: AnsibleContext): ContextNode[] {
  const all = variables?.get('vars');
  if (!variables || !(all instanceof Dict)) return [];
  return variables
    .names()
    .sort()
    .map((name) => {
      const value = attempt(() => all.get(name) ?? null);
      const shown = value instanceof LazyDict ? [...value.iterate()] : value;
      return treeOf(
        name,
        shown instanceof TemplateError ? shown.message : shown,
        variables.definitionOf(name)?.origin,
      );
    });
}
