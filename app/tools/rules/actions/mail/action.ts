import { defineAction } from '../../../../platform/rules/kinds';
import { SECRET_HINT } from '../secrets';
import { mailSettings } from './settings';

export const mailAction = defineAction({
  kind: 'mail',
  title: 'Send mail',
  description: 'Sends plain text through an SMTP server.',
  fields: [
    { key: 'to', type: 'list', label: 'To', placeholder: 'ops@example.com' },
    { key: 'from', type: 'text', narrow: true, label: 'From', placeholder: 'alerts@example.com' },
    {
      key: 'server',
      type: 'text',
      mono: true,
      narrow: true,
      label: 'Server',
      placeholder: 'mail.example.com:587',
    },
    { key: 'user', type: 'text', narrow: true, label: 'User', placeholder: 'Optional' },
    {
      key: 'password',
      type: 'text',
      secret: true,
      narrow: true,
      label: 'Password',
      hint: SECRET_HINT,
    },
    {
      key: 'subject',
      type: 'text',
      advanced: true,
      label: 'Subject',
      placeholder: 'The rule, and the first line of the alert',
    },
  ],
  schema: mailSettings,
  sends: true,
  run: async (settings, firing, context) =>
    (await import('./send')).sendMail(settings, firing, context),
});
