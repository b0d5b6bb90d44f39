import fs from 'node:fs/promises';
import path from 'node:path';
import type { Recipe, Source } from '../../../contract/templates';
import { Failure } from '../../../platform/errors';
import { parseJson } from '../../../jinja/formats/json-reader';
import { parseYaml } from '../../../jinja/formats/yaml-reader';
import { mergeDicts } from '../../../jinja/library/ansible-collections';
import { Dict } from '../../../jinja/values/dict';
import { typeName, type Value } from '../../../jinja/values/model';
import { compareText } from '../../../jinja/values/strings';
import { toText } from '../../../jinja/values/text';
import type { Inputs } from '../inputs';
import { parseDotenv } from './dotenv';
import { looksLikeIni, parseIni } from './ini';

/** The values of one file, or of one `--set`. */
export interface Layer {
  origin: string;
  value: Value;
  /** The way to the one value that a `--set` gives. */
  keys?: string[];
  /** Gives the value as it was before any template changed it. */
  parse: () => Value;
}

type Parser = (text: string, file: string) => Value;

const FORMATS: [names: RegExp, load: (yaml: Parser) => Parser | Promise<Parser>][] = [
  [/\.ya?ml$/i, (yaml) => yaml],
  [/\.json$/i, () => parseJson],
  // Loading this parser takes longer than most renders, so it waits until a file needs it.
  [/\.toml$/i, async () => (await import('./toml')).parseToml],
  [/\.ini$/i, () => parseIni],
  [/\.env$|^\.env\./i, () => parseDotenv],
];

const formatOf = (file: string) => FORMATS.find(([names]) => names.test(path.basename(file)));

const layerOf = (origin: string, parse: () => Value): Layer => ({ origin, value: parse(), parse });

async function readLayer(source: Source, inputs: Inputs, yaml: Parser): Promise<Layer> {
  const yamlOrIni: Parser = (text, file) => (looksLikeIni(text) ? parseIni : yaml)(text, file);
  const text = await inputs.textOf(source);
  const parse = (await formatOf(source.name)?.[1](yamlOrIni)) ?? yamlOrIni;
  return layerOf(source.name, () => (text.trim() === '' ? null : parse(text, source.name)));
}

/** The files of values in a folder, in name order. Hidden files and backups are passed over. */
async function listFolder(folder: string, inputs: Inputs): Promise<Source[]> {
  inputs.note(folder);
  const entries = await fs.readdir(folder, { withFileTypes: true });
  return entries
    .filter((entry) => !entry.isDirectory() && !/^\.(?!env$)|~$/.test(entry.name))
    .map(({ name }) => path.join(folder, name))
    .sort(compareText)
    .flatMap((file) => {
      if (formatOf(file)) return [{ name: file, path: file }];
      inputs.warnings.push({
        message: `${file}: skipped, as it is not .yaml, .json, .toml, .ini or .env`,
      });
      return [];
    });
}

/** A typed value is YAML, but a number that would print differently (1.10, 0755) stays text. */
export function typedValue(text: string): Value {
  if (/^\{[{%]/.test(text)) return text;
  if (/^["'[{]/.test(text)) return parseYaml(text);
  if (!/^-?\w[\w.]*$/.test(text)) return text;
  const value = parseYaml(text);
  return typeof value === 'boolean' || value === null || toText(value) === text ? value : text;
}

function settingLayer(setting: string): Layer {
  const [, name, text = ''] = /^([^=.]+(?:\.[^=.]+)*)=(.*)$/s.exec(setting) ?? [];
  if (name === undefined) throw new Failure(`--set ${setting}: expected KEY=VALUE`);
  try {
    const nest = (inner: Value, key: string) => new Dict([[key, inner]]);
    const keys = name.split('.');
    return { ...layerOf('--set', () => keys.reduceRight(nest, typedValue(text))), keys };
  } catch (error) {
    throw new Failure(`--set ${setting}: ${(error as Error).message}`);
  }
}

/** Every layer that holds something, from the weakest to the strongest. */
export async function readLayers(recipe: Recipe, inputs: Inputs, yaml: Parser = parseYaml) {
  const sources = [...recipe.values];
  for (const folder of recipe.confDirs) sources.push(...(await listFolder(folder, inputs)));
  const layers: Layer[] = [];
  for (const source of sources) layers.push(await readLayer(source, inputs, yaml));
  layers.push(...recipe.set.map(settingLayer));
  return layers.filter(({ value }) => value !== null);
}

/** Merges mappings at every depth; anything else, a list too, is replaced. */
export function mergeLayers(layers: Layer[]): Value {
  if (layers.length === 1) return layers[0]?.value ?? null;
  return layers.reduce((merged, { origin, value }) => {
    if (value instanceof Dict) return mergeDicts(merged, value, true);
    throw new Failure(`${origin}: holds a ${typeName(value)}, and only mappings can be merged`);
  }, new Dict());
}
