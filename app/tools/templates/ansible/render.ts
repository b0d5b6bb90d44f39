import path from 'node:path';
import type { Recipe } from '../../../contract/templates';
import type { Definition, Variables } from '../../../jinja/ansible/variables';
import { UndefinedError, type TemplateError } from '../../../jinja/errors';
import type { Source } from '../../../jinja/syntax/lexer';
import type { Inputs } from '../inputs';
import { untilSettled } from '../passes';
import { FACT_NAME } from './machine-facts';
import { readPlay, type Play } from './play';
import { foldersFor, THIS_MACHINE, variablesFor } from './play-variables';
import { otherVariableFiles } from './role-contents';

/** What a render saw, for the panel to list. */
export interface AnsibleContext {
  play: Play;
  source: Source;
  variables?: Variables;
  /** Each variable that was asked for. */
  used: Map<string, Definition | undefined>;
}

/** As in a task, a bare name is first looked for among the role's templates. */
function inRole(recipe: Recipe, inputs: Inputs): Recipe {
  const { role, template } = recipe;
  if (role === undefined || template.text !== undefined || /^\.\.?[\\/]/.test(template.name))
    return recipe;
  const file = path.join(role, 'templates', template.name);
  return inputs.note(file)?.isFile()
    ? { ...recipe, template: { ...template, path: file } }
    : recipe;
}

export async function readAnsibleContext(given: Recipe, inputs: Inputs): Promise<AnsibleContext> {
  const recipe = inRole(given, inputs);
  const play = await readPlay(recipe, inputs);
  const file = (recipe === given ? undefined : recipe.template.path) ?? recipe.template.name;
  const text = play.files.opened(await inputs.textOf(recipe.template), file);
  return { play, source: { file, text }, used: new Map() };
}

/** The role's files that define a variable, though only one of its tasks would load them. */
export async function filesDefining(name: string, { recipe, files }: Play): Promise<string[]> {
  const found: string[] = [];
  for (const file of recipe.role === undefined ? [] : await otherVariableFiles(recipe.role)) {
    const text = await files.inputs.readRoughly(file).catch(() => '');
    if (new RegExp(`^${name}:`, 'm').test(text)) found.push(file);
  }
  return found;
}

const GIVE_FACTS = 'that fact is not gathered here, so give a file of facts';

/** Whether Ansible would have this fact, for a name that has no value here. */
const isUngathered = (name: string, { recipe }: Play) =>
  recipe.machineFacts && recipe.facts === undefined && FACT_NAME.test(name);

async function advise(error: TemplateError, play: Play): Promise<void> {
  const name = /^'(\w+)' is undefined/.exec(error.message)?.[1];
  if (name !== undefined && isUngathered(name, play)) error.message += `; ${GIVE_FACTS}`;
  const files = name === undefined ? [] : await filesDefining(name, play);
  if (files.length === 0) return;
  const names = files.map((file) => path.relative(play.recipe.role ?? '', file));
  error.message += `; the role sets it in ${names.join(', ')}, so add the one that fits as a file of values`;
}

export async function renderAsAnsible(
  context: AnsibleContext,
  inputs: Inputs,
  budgetMs?: number,
): Promise<string> {
  const { play, source, used } = context;
  const folders = foldersFor(play, inputs);
  const text = await untilSettled(
    [folders],
    () => {
      used.clear();
      context.variables = variablesFor(play, folders, used);
      return context.variables.renderFile(source);
    },
    budgetMs,
  ).catch(async (error: unknown) => {
    if (error instanceof UndefinedError) await advise(error, play);
    throw error;
  });
  for (const [name, found] of used) {
    if (!found && isUngathered(name, play))
      inputs.warnings.push({ message: `${name} was taken as undefined; ${GIVE_FACTS}` });
  }
  const borrowed = [...used].flatMap(([name, found]) =>
    found?.origin === THIS_MACHINE ? [name] : [],
  );
  if (borrowed.length > 0 && play.host !== 'localhost') {
    inputs.warnings.push({
      message: `${borrowed.join(', ')} came from this machine, not from ${play.host}; give a file of facts for that host's own`,
    });
  }
  return text;
}
