import { defineAction } from '../../../../platform/rules/kinds';
import { SECRET_HINT } from '../secrets';
import { webhookSettings } from './settings';

export const webhookAction = defineAction({
  kind: 'webhook',
  title: 'Call a webhook',
  description: 'Posts to a chat service, or JSON to your own.',
  fields: [
    {
      key: 'url',
      type: 'text',
      mono: true,
      label: 'Address',
      placeholder: 'https://…',
      hint: SECRET_HINT,
    },
    {
      key: 'format',
      type: 'choice',
      narrow: true,
      label: 'Format',
      options: [
        { value: 'json', label: 'Plain JSON' },
        { value: 'slack', label: 'Slack' },
        { value: 'discord', label: 'Discord' },
        { value: 'teams', label: 'Microsoft Teams' },
        { value: 'ntfy', label: 'ntfy' },
      ],
    },
    {
      key: 'headers',
      advanced: true,
      type: 'list',
      label: 'Headers',
      placeholder: 'Authorization: Bearer ${env:TOKEN}',
    },
    {
      key: 'proxy',
      advanced: true,
      type: 'text',
      mono: true,
      label: 'Proxy',
      placeholder: 'That of HTTPS_PROXY, or http://proxy:3128',
    },
  ],
  schema: webhookSettings,
  sends: true,
  run: async (settings, firing, context) =>
    (await import('./post')).post(settings, firing, context),
});
