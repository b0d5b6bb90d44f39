import { z } from 'zod';
import { example } from '../../../app/contract/templates';

/** What the palette, a drop or a link may ask of the panel. */
export const request = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('pick') }),
  z.object({ kind: z.literal('new') }),
  /** Without a path, the user picks one. */
  z.object({ kind: z.literal('role'), path: z.string().optional() }),
  z.object({ kind: z.literal('example'), name: example }),
  z.object({
    kind: z.literal('open'),
    template: z.string().optional(),
    values: z.array(z.string()),
    /** The paths are temporary copies, which are no place to save to. */
    copies: z.boolean(),
  }),
]);
export type Request = z.infer<typeof request>;
