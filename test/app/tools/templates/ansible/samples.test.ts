import { expect, test } from 'vitest';
import samples from './samples.json';
import { ours } from './support';

test.each(samples)(
  "gives Ansible 2.14's output for $name",
  async ({ template, vars_yaml: yaml, expected }) => {
    const { text, problem } = await ours({ template, yaml });
    expect(text ?? problem).toBe(expected);
  },
);
