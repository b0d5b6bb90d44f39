import { z } from 'zod';
import { algorithm, type Naming } from '../../../contract/files';
import { defineAction } from '../../../platform/rules/kinds';
import { duration, text } from '../../../platform/rules/settings';

const settings = z.strictObject({
  style: z.enum(['insert', 'replace', 'tag']).default('insert'),
  settle: duration.refine(({ ms }) => ms <= 300_000, 'must be at most 5m').prefault('2s'),
  algo: algorithm.default('fgtk'),
  'tag-len': z.int().min(1).default(4),
  'whole-ext': z.boolean().optional(),
  template: text.refine((one) => one.includes('{hash'), 'needs {hash}').optional(),
});

function namingOf({ style, template, 'tag-len': length }: z.infer<typeof settings>): Naming {
  if (template !== undefined) return { style: 'template', template };
  return style === 'tag' ? { style, length } : { style };
}

export const hashnameAction = defineAction({
  kind: 'hashname',
  title: 'Rename by hash',
  description: 'Names each file that arrives by its content. Files has the undo.',
  fields: [
    {
      key: 'style',
      type: 'choice',
      narrow: true,
      label: 'New name',
      options: [
        { value: 'insert', label: 'name.HASH.ext' },
        { value: 'replace', label: 'HASH.ext' },
        { value: 'tag', label: 'name.=TAG.ext' },
      ],
    },
    { key: 'settle', type: 'text', narrow: true, label: 'Once unchanged for', placeholder: '2s' },
    {
      key: 'algo',
      type: 'choice',
      advanced: true,
      narrow: true,
      label: 'Hash',
      options: algorithm.options.map((value) => ({ value, label: value })),
    },
    {
      key: 'tag-len',
      type: 'number',
      advanced: true,
      narrow: true,
      label: 'Tag length',
      placeholder: '4',
    },
    {
      key: 'template',
      type: 'text',
      advanced: true,
      mono: true,
      label: 'Template',
      placeholder: '{date}-{hash:12}.{ext}',
    },
    {
      key: 'whole-ext',
      type: 'toggle',
      advanced: true,
      label: 'Keep .tar.gz and its like together',
    },
  ],
  schema: settings,
  async run(chosen, { changes }, context) {
    const { renameArrivals } = await import('./arrivals');
    const options = {
      algorithm: chosen.algo,
      naming: namingOf(chosen),
      wholeExt: chosen['whole-ext'],
    };
    await renameArrivals(changes, options, chosen.settle.ms, context);
  },
});
