import { describe, expect, test } from 'vitest';
import { CONF, FILES, generate } from './grammar';
import { compare, lacksJinja2, ours } from './support';

/** Set SCALE to try more cases than a routine run does. */
const count = (routine) => routine * Number(process.env.SCALE ?? 1);
const json = ours({ template: '{{ conf|to_json }}', yaml: CONF }).text;

function expectAgreement(cases, mayRefuse) {
  const { differences, share } = compare(cases, mayRefuse);
  expect(differences).toEqual([]);
  // Agreeing that a template is wrong is easy, so most of them must be right.
  expect(share).toBeGreaterThan(0.5);
}

describe.skipIf(lacksJinja2)('generated templates render as in Jinja2', () => {
  test('expressions, filters, tests and methods', () => {
    const cases = generate('expression', count(3000), 3).map((template) => ({ template, json }));
    expectAgreement(
      cases,
      /cannot be printed|is a function|HTML entity|cannot name an attribute|past the limit|cannot order dict_/,
    );
  });

  test('statements and their scopes', () => {
    const templates = generate('statements', count(600), 2);
    expectAgreement(
      templates.map((template) => ({ template, json, files: FILES })),
      /versions of Jinja2 differ/,
    );
  });

  test('whitespace control, line statements and comments', () => {
    const cases = generate('whitespace', count(1500), 2).map((template, index) => ({
      template,
      json: '{}',
      trimBlocks: index % 3 === 1,
      lstripBlocks: index % 5 < 2,
    }));
    expectAgreement(cases);
  });

  test('to_yaml', () => {
    expectAgreement(generate('yamlDump', count(1000), 4).map((template) => ({ template, json })));
  });

  test('regexes', () => {
    const cases = generate('regex', count(800), 2).map((template) => ({ template, json: '{}' }));
    expectAgreement(cases, /may not have matched/);
  });

  test('the types of YAML scalars', () => {
    const template = '{{ conf }}';
    expectAgreement(
      generate('yamlScalar', count(1000), 1).map((text) => ({ template, yaml: `k: ${text}` })),
    );
  });
});
