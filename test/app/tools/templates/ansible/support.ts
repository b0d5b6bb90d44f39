import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { recipe } from '../../../../../app/contract/templates';
import { renderRecipe } from '../../../../../app/tools/templates/render-recipe';
import { scratch } from '../../../../support/files';

/** Renders one case in this process: `{ text }` or `{ problem }`. */
export async function ours({ template, yaml = '', ...options }, dir = import.meta.dirname) {
  const { outcome } = await renderRecipe(
    recipe.parse({
      ansible: true,
      template: { name: 'main.j2', path: path.join(dir, 'main.j2'), text: template },
      values: [{ name: 'vars.yml', text: yaml }],
      ...options,
    }),
  );
  return outcome;
}

function theirs(cases, dir) {
  const script = path.join(import.meta.dirname, 'reference.py');
  const env = { ...process.env, ANSIBLE_HOME: path.join(dir, '.ansible'), LC_ALL: 'C.UTF-8' };
  const options = { input: JSON.stringify(cases), env, encoding: 'utf8', maxBuffer: 2 ** 28 };
  const run = spawnSync('/usr/bin/python3', [script, dir], options);
  if (run.status !== 0) throw new Error(run.stderr);
  return JSON.parse(run.stdout);
}

/**
 * Renders the cases here and by Ansible. They agree on the same text, or if both fail. `mayRefuse`
 * matches our errors that are allowed where Ansible gives text, and `mayAccept` its errors where we do.
 */
export async function compare(cases, { files, mayRefuse = /^$/, mayAccept = /^$/ } = {}) {
  const { dir } = scratch(files);
  const expected = theirs(cases, dir);
  const differences = [];
  for (const [index, one] of cases.entries()) {
    const [{ text, problem }, ansible] = [await ours(one, dir), expected[index]];
    const excused = problem
      ? mayRefuse.test(problem.message)
      : mayAccept.test(ansible.error ?? '-');
    if (text !== ansible.text && !excused) {
      differences.push({
        template: one.template,
        value: one.value,
        ours: text ?? problem,
        ansible,
      });
    }
  }
  const rendered = expected.filter(({ text }) => text !== undefined).length;
  return { differences: differences.slice(0, 25), share: rendered / cases.length };
}
