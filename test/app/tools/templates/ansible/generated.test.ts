import { describe, expect, test } from 'vitest';
import { lacks } from '../../../../support/files';
import { FILES as INCLUDES, generate } from '../../../jinja/grammar';
import { FILES, RULES, VARIABLES } from './grammar';
import { compare } from './support';

/** Set SCALE to try more cases than a routine run does. */
const made = (rule, routine, depth) =>
  generate(rule, routine * Number(process.env.SCALE ?? 1), depth, RULES);
const withVariables = (template) => ({ template, yaml: VARIABLES });

async function expectAgreement(cases, options) {
  const { differences, share } = await compare(cases, {
    files: { ...FILES, ...INCLUDES },
    ...options,
  });
  expect(differences).toEqual([]);
  expect(share).toBeGreaterThan(0.4);
}

describe.skipIf(lacks('ansible'))('generated templates render as in Ansible', () => {
  test('values that are templates, with their types', async () => {
    const cases = made('valueText', 200, 3).map((value) => ({
      template: '{{ [v] if v is defined else "undefined" }}',
      yaml: `${VARIABLES}v: ${JSON.stringify(value)}\nw: "{{ v }}"`,
      value,
    }));
    await expectAgreement(cases, { mayAccept: /cannot represent an object/ });
  });

  test('headers, line ends, includes and lookups', async () => {
    await expectAgreement(made('fileText', 200, 2).map(withVariables));
  });

  test("Ansible's filters and tests", async () => {
    await expectAgreement(made('libraryCall', 600, 1).map(withVariables), {
      mayRefuse: /gives a set/,
      mayAccept: /Version comparison failed: '<' not supported/,
    });
  });

  test("Jinja2's expressions", async () => {
    const templates = made('expression', 200, 3).filter((text) => !/\b(it\.|zip\()/.test(text));
    await expectAgreement(templates.map(withVariables), {
      mayRefuse:
        /cannot be printed|is a function|HTML entity|cannot name an attribute|past the limit|cannot order dict_|is undefined/,
    });
  });

  test('statements', async () => {
    const templates = made('statements', 50, 2).filter((text) => !/break|continue/.test(text));
    // Ansible fails on any undefined name, which would leave little to compare.
    const cases = templates.map((template) => ({ template, yaml: `${VARIABLES}a: A\nb: B` }));
    await expectAgreement(cases, {
      mayRefuse: /versions of Jinja2 differ/,
      mayAccept: /expected str instance/,
    });
  });

  test('to_yaml', async () => {
    await expectAgreement(made('yamlDump', 200, 4).map(withVariables));
  });
});
