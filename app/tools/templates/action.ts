import { z } from 'zod';
import type { FormField } from '../../contract/rule-kinds';
import { describeProblem, hostsLayout, recipe, type Recipe } from '../../contract/templates';
import { defineAction } from '../../platform/rules/kinds';
import { commandLine, text, textList } from '../../platform/rules/settings';

/** Named after the options of resolve-conf. */
const settings = z.strictObject({
  template: text,
  values: textList.optional(),
  out: text,
  reload: commandLine.optional(),
  validate: text.optional(),
  'conf-dirs': textList.optional(),
  'include-dirs': textList.optional(),
  set: textList
    .refine((all) => all.every((one) => /^[^=]+=/.test(one)), 'must be KEY=VALUE')
    .optional(),
  strict: z.boolean().optional(),
  'top-level': z.boolean().optional(),
  'trim-blocks': z.boolean().optional(),
  'lstrip-blocks': z.boolean().optional(),
  'ls-prefix': text.optional(),
  'lc-prefix': text.optional(),
  'hosts-file': text.optional(),
  'hosts-opts': z.array(hostsLayout).optional(),
  ansible: z.boolean().optional(),
  role: text.optional(),
  inventory: text.optional(),
  host: text.optional(),
  facts: text.optional(),
  'no-facts': z.boolean().optional(),
  'vault-password-file': text.optional(),
});

function recipeOf(given: z.infer<typeof settings>, resolve: (path: string) => string): Recipe {
  const sourceOf = (name: string) => ({ name, path: resolve(name) });
  const { role, inventory, host, facts, 'vault-password-file': passwordFile } = given;
  return recipe.parse({
    template: sourceOf(given.template),
    values: given.values?.map(sourceOf),
    confDirs: given['conf-dirs']?.map(resolve),
    includeDirs: given['include-dirs']?.map(resolve),
    set: given.set,
    strict: given.strict,
    topLevel: given['top-level'],
    trimBlocks: given['trim-blocks'],
    lstripBlocks: given['lstrip-blocks'],
    lineStatementPrefix: given['ls-prefix'],
    lineCommentPrefix: given['lc-prefix'],
    hostsFile: given['hosts-file'] && resolve(given['hosts-file']),
    hostsLayouts: given['hosts-opts'],
    ansible: [given.ansible, role, inventory, host, facts, passwordFile].some(Boolean),
    role: role && resolve(role),
    inventory: inventory && resolve(inventory),
    host,
    facts: facts && resolve(facts),
    machineFacts: !given['no-facts'],
    vaultPasswordFile: passwordFile && resolve(passwordFile),
  });
}

const ADVANCED: FormField[] = [
  { key: 'validate', type: 'text', mono: true, label: 'Validation', placeholder: 'nft -c -f %s' },
  { key: 'conf-dirs', type: 'list', pick: 'folder', label: 'Value folders' },
  { key: 'include-dirs', type: 'list', pick: 'folder', label: 'Include folders' },
  { key: 'set', type: 'list', label: 'Overrides', placeholder: 'KEY=VALUE' },
  { key: 'strict', type: 'toggle', narrow: true, label: 'Strict' },
  { key: 'top-level', type: 'toggle', narrow: true, label: 'Top-level values' },
  { key: 'trim-blocks', type: 'toggle', narrow: true, label: 'Trim blocks' },
  { key: 'lstrip-blocks', type: 'toggle', narrow: true, label: 'Strip indentation' },
  { key: 'ansible', type: 'toggle', label: 'Render as Ansible does' },
  { key: 'role', type: 'text', mono: true, label: 'Role folder' },
  { key: 'inventory', type: 'text', mono: true, narrow: true, label: 'Inventory' },
  { key: 'host', type: 'text', mono: true, narrow: true, label: 'Host' },
  {
    key: 'facts',
    type: 'text',
    mono: true,
    narrow: true,
    label: 'Facts',
    placeholder: "This machine's",
  },
  {
    key: 'vault-password-file',
    type: 'text',
    mono: true,
    narrow: true,
    label: 'Vault password file',
  },
];

export const renderAction = defineAction({
  kind: 'render',
  title: 'Render a template',
  description: 'Writes a config, and reloads only if that changed it.',
  fields: [
    { key: 'template', type: 'text', mono: true, label: 'Template' },
    { key: 'values', type: 'list', pick: 'files', label: 'Values' },
    { key: 'out', type: 'text', mono: true, label: 'Output file' },
    {
      key: 'reload',
      type: 'text',
      mono: true,
      label: 'Reload command',
      placeholder: 'Optional, such as systemctl reload nginx',
    },
    ...ADVANCED.map((field) => ({ ...field, advanced: true })),
  ],
  schema: settings,
  async run(given, _, { resolve, signal, print, runCommand }) {
    const { renderToFile, startRenderer } = await import('./renderer');
    const { out, validate, reload } = given;
    const renderer = startRenderer();
    try {
      const { changed, warnings, hint } = await renderToFile(
        renderer,
        recipeOf(given, resolve),
        resolve(out),
        { validate, signal },
      );
      for (const warning of warnings) print(`warning: ${describeProblem(warning)}\n`);
      if (hint?.mode === 'ansible') {
        print(`hint: this looks like an Ansible template, as ${hint.reason}; set ansible: true\n`);
      }
      print(changed ? `Wrote ${out}\n` : `${out} is up to date\n`);
      if (changed && reload) await runCommand(reload);
    } finally {
      await renderer.dispose();
    }
  },
});
