import path from 'node:path';
import type { Hint, Problem, Recipe } from '../../contract/templates';
import { TemplateError } from '../../jinja/errors';
import { render } from '../../jinja/render';
import { copyValue } from '../../jinja/values/dict';
import { describeError, unlessMissing } from '../../platform/errors';
import type { AnsibleContext } from './ansible/render';
import { mergeLayers, readLayers, type Layer } from './conf/layers';
import { Folders } from './folders';
import { hintFor } from './hint';
import { Inputs, type Stamps } from './inputs';
import { systemResolver, type Resolver } from './network/addresses';
import { SYSTEM_HOSTS_FILE } from './network/hosts';
import { Lookups } from './network/lookups';
import { untilSettled } from './passes';
import { helpersFor, variablesFrom, type Ingredients } from './variables';

/** What a render gave: `text`, or else a `problem`. */
export interface Outcome {
  text?: string;
  problem?: Problem;
  warnings: Problem[];
  hint?: Hint;
  read: Stamps;
}

/** The values that went in, for the context browser. */
export interface Context extends Ingredients {
  layers: Layer[];
}

async function readContext(recipe: Recipe, inputs: Inputs): Promise<Context> {
  const layers = await readLayers(recipe, inputs);
  const hostsText =
    recipe.hostsFile === undefined
      ? await unlessMissing(inputs.readRoughly(SYSTEM_HOSTS_FILE))
      : await inputs.readRoughly(recipe.hostsFile);
  return { recipe, layers, conf: mergeLayers(layers), hostsText: hostsText ?? '' };
}

interface RenderSettings {
  resolve?: Resolver;
  /** Leaves the context as it was read, whatever the template does to its values. */
  keepsContext?: boolean;
  /** Stops a render that takes longer. */
  budgetMs?: number;
}

async function renderAsJinja(
  context: Context,
  text: string,
  inputs: Inputs,
  settings: RenderSettings,
) {
  const { resolve = systemResolver, keepsContext, budgetMs } = settings;
  const { recipe, layers } = context;
  const { template, includeDirs, strict } = recipe;
  const home = template.path === undefined ? [] : [path.dirname(template.path)];
  const searched = [...home, ...includeDirs];
  const folders = new Folders(searched, "the template's folder and any --include-dir", inputs);
  const load = (name: string) => folders.template(name, searched);
  const lookups = new Lookups(resolve);
  const environment = { ...helpersFor(lookups), syntax: recipe, strict, load };
  let passes = 0;
  // A template may change its values. Most take one pass, for which a copy would be wasted.
  function freshValues() {
    if (keepsContext) return copyValue(context.conf);
    if (passes++ === 0) return context.conf;
    return mergeLayers(layers.map((layer) => ({ ...layer, value: layer.parse() })));
  }
  function pass() {
    const variables = variablesFrom({ ...context, conf: freshValues() });
    return render({ file: template.name, text }, { ...environment, variables });
  }
  const rendered = await untilSettled([folders, lookups], pass, budgetMs);
  inputs.warnings.push(...rendered.warnings);
  return rendered.text;
}

/** Reads a recipe's files and renders it. A template can run for long, so call it in a worker or with a budget. */
export async function renderRecipe(recipe: Recipe, settings: RenderSettings = {}) {
  const inputs = new Inputs();
  const outcome: Outcome = { warnings: inputs.warnings, read: inputs.stamps };
  let [context, ansible, text]: [Context?, AnsibleContext?, string?] = [];
  try {
    if (recipe.ansible) {
      const { readAnsibleContext, renderAsAnsible } = await import('./ansible/render');
      ansible = await readAnsibleContext(recipe, inputs);
      outcome.text = await renderAsAnsible(ansible, inputs, settings.budgetMs);
    } else {
      text = await inputs.textOf(recipe.template);
      context = await readContext(recipe, inputs);
      outcome.text = await renderAsJinja(context, text, inputs, settings);
    }
  } catch (error) {
    const place = error instanceof TemplateError ? error.place : undefined;
    outcome.problem = { message: describeError(error), place };
  }
  if (text !== undefined) {
    const problems = [outcome.problem ?? [], outcome.warnings].flat();
    outcome.hint = hintFor({ recipe, text, conf: context?.conf, problems }, inputs);
  }
  return { outcome, context, ansible };
}

/** For a command or a rule, which unlike the panel do not show the host that was picked. */
export async function renderOutcome(recipe: Recipe, budgetMs?: number): Promise<Outcome> {
  const { outcome, ansible } = await renderRecipe(recipe, { budgetMs });
  const count = ansible?.play.inventory.hosts.size ?? 0;
  if (ansible && recipe.host === undefined && count > 1) {
    const message = `rendered for ${ansible.play.host}, the first of ${count} hosts; --host names another`;
    outcome.warnings.unshift({ message });
  }
  return outcome;
}
