import path from 'node:path';
import type { Problem, Recipe } from '../../contract/templates';
import { describeError, unlessMissing } from '../../platform/errors';
import { mergeLayers, readLayers, type Layer } from './conf/layers';
import { Folders } from './folders';
import { Inputs, type Stamps } from './inputs';
import { TemplateError } from '../../jinja/errors';
import { render, type Rendered } from '../../jinja/render';
import { systemResolver, type Resolver } from './network/addresses';
import { SYSTEM_HOSTS_FILE } from './network/hosts';
import { Lookups } from './network/lookups';
import { helpersFor, variablesFrom, type Ingredients } from './variables';

/** What a render gave: `text`, or else a `problem`. */
interface Outcome {
  text?: string;
  problem?: Problem;
  warnings: Problem[];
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

/** Renders until a pass has had every include and every address that it asked for. */
async function renderInPasses(context: Context, inputs: Inputs, resolve: Resolver) {
  const { recipe } = context;
  const { template, includeDirs, strict } = recipe;
  const source = { file: template.name, text: await inputs.textOf(template) };
  const home = template.path === undefined ? [] : [path.dirname(template.path)];
  const searched = [...home, ...includeDirs];
  const folders = new Folders(searched, "the template's folder and any --include-dir", inputs);
  const load = (name: string) => folders.template(name, searched);
  const lookups = new Lookups(resolve);
  const environment = { ...helpersFor(lookups), syntax: recipe, strict, load };
  for (;;) {
    let result: Rendered | TemplateError;
    try {
      result = render(source, { ...environment, variables: variablesFrom(context) });
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      result = error;
    }
    const settled = await Promise.all([folders.settle(), lookups.settle()]);
    if (settled.includes(true)) continue;
    if (result instanceof TemplateError) throw result;
    return result;
  }
}

/** Reads a recipe's files and renders it. A template can run for long, so call it in a worker. */
export async function renderRecipe(recipe: Recipe, resolve = systemResolver) {
  const inputs = new Inputs();
  const outcome: Outcome = { warnings: inputs.warnings, read: inputs.stamps };
  let context: Context | undefined;
  try {
    context = await readContext(recipe, inputs);
    const { text, warnings } = await renderInPasses(context, inputs, resolve);
    outcome.text = text;
    outcome.warnings.push(...warnings);
  } catch (error) {
    const place = error instanceof TemplateError ? error.place : undefined;
    outcome.problem = { message: describeError(error), place };
  }
  return { outcome, context };
}
