import { z } from 'zod';
import { isWebAddress } from '../../../../platform/net/web-address';
import { parsedText, text } from '../../../../platform/rules/settings';
import { hasSecret } from '../secrets';

const address = text.refine(
  (written) => isWebAddress(written) || (hasSecret(written) && /^(\$|https?:\/\/)/i.test(written)),
  'must be an address that starts with http:// or https://',
);

const header = parsedText((written): [string, string] => {
  const [, name, value] = /^([\w-]+):\s*(.*)$/.exec(written) ?? [];
  // Only the path of a secret may go beyond ASCII.
  if (name === undefined || value === undefined || /[^ -~]/.test(value.replace(/\$\{[^}]+\}/g, '')))
    throw new Error('must each be "Name: value"');
  return [name, value];
});

/** In YAML, `Name: value` is a map unless it is quoted. */
function asLines(item: unknown): unknown[] {
  const map = z.record(z.string(), text).safeParse(item).data;
  return map ? Object.entries(map).map(([name, value]) => `${name}: ${value}`) : [item];
}

export const webhookSettings = z.strictObject({
  url: address,
  format: z.enum(['json', 'slack', 'discord', 'teams', 'ntfy']).default('json'),
  headers: z.preprocess((value) => [value].flat().flatMap(asLines), z.array(header)).optional(),
  proxy: address.optional(),
});
export type WebhookSettings = z.infer<typeof webhookSettings>;
