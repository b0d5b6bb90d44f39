import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { renderOptions } from '../../../app/contract/templates';
import { parseToml } from '../../../app/tools/templates/conf/toml';
import { parseYaml } from '../../../app/jinja/formats/yaml-reader';
import { TemplateError } from '../../../app/jinja/errors';
import { parseJson } from '../../../app/jinja/formats/json-reader';
import { render } from '../../../app/jinja/render';
import { Lookups } from '../../../app/tools/templates/network/lookups';
import { helpersFor } from '../../../app/tools/templates/variables';

const PYTHON = '/usr/bin/python3';

/** For `skipIf`. In CI a missing reference is a failure instead. */
export const lacksJinja2 = spawnSync(PYTHON, ['-c', 'import jinja2, yaml, tomllib']).status !== 0;
if (lacksJinja2 && process.env.SYSDECK_TEST_ALL)
  throw new Error('python3-jinja2 or python3-yaml is missing');

function confOf({ toml, json, yaml = '{}' }) {
  if (toml !== undefined) return parseToml(toml, 'conf.toml');
  return json === undefined ? parseYaml(yaml, 'conf.yaml') : parseJson(json, 'conf.json');
}

/** Renders one case in this process: `{ text, warnings }` or `{ error, place }`. */
export function ours({ template, files = {}, strict = false, ...rest }) {
  try {
    const variables = new Map([
      ['conf', confOf(rest)],
      ['given', 'G'],
    ]);
    const environment = {
      ...helpersFor(new Lookups(null)),
      syntax: renderOptions.parse(rest),
      strict,
      variables: (name) => variables.get(name),
      load: (name) => (Object.hasOwn(files, name) ? { file: name, text: files[name] } : undefined),
    };
    return render({ file: 'main.j2', text: template }, environment);
  } catch (error) {
    if (error instanceof TemplateError) return { error: error.message, place: error.place };
    throw new Error(`crashed on ${template}`, { cause: error });
  }
}

function theirs(cases) {
  const script = path.join(import.meta.dirname, 'reference.py');
  const input = JSON.stringify(cases);
  const run = spawnSync(PYTHON, [script], { input, encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (run.status !== 0) throw new Error(run.stderr);
  return JSON.parse(run.stdout);
}

/**
 * Renders the cases both ways. They agree on the same text, or if both fail. `mayRefuse` matches
 * our errors that are allowed where Jinja2 gives text; different text never is. With
 * `mayAccept`, we may give text where Jinja2 fails.
 */
export function compare(cases, mayRefuse = /^$/, { mayAccept = false } = {}) {
  const expected = theirs(cases);
  const differences = cases.flatMap((one, index) => {
    const [{ text, error }, jinja2] = [ours(one), expected[index]];
    const excused = error === undefined ? mayAccept && jinja2.error : mayRefuse.test(error);
    const agree = text === jinja2.text || excused;
    return agree
      ? []
      : [{ ...one, yaml: one.yaml?.slice(0, 200), ours: text ?? { error }, jinja2 }];
  });
  const rendered = expected.filter(({ text }) => text !== undefined).length;
  return { differences: differences.slice(0, 12), share: rendered / cases.length };
}

/** A small seeded source of choices. Set SEED to explore other cases. */
export function chooser(seed = Number(process.env.SEED ?? 1)) {
  let state = seed;
  function below(limit) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  }
  const pick = (choices) => choices[below(choices.length)];
  return { below, pick };
}
