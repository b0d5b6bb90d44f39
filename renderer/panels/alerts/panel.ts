import { Bell } from 'lucide-react';
import type { Panel } from '../../lib/panel';
import { UnreadBadge } from './UnreadBadge';

const LOG_NAME = /\.(log|out|err|jsonl|ndjson)$|^(syslog|messages)$|_log$/;

export const panel: Panel = {
  id: 'alerts',
  title: 'Alerts',
  icon: Bell,
  load: () => import('./Alerts'),
  Badge: UnreadBadge,
  actions: [
    { title: 'Show the inbox', request: { inbox: true }, keywords: ['unread', 'notifications'] },
    {
      title: 'Show the outbox',
      request: { outbox: true },
      keywords: ['retry', 'failed', 'webhook'],
    },
    {
      title: 'New alert',
      request: { when: { kind: 'log' } },
      keywords: ['rule', 'notify', 'logtail'],
    },
    {
      title: 'Alert on new kinds of message',
      request: { when: { kind: 'new-pattern' } },
      keywords: ['pattern', 'anomaly'],
    },
    {
      title: 'Alert on a spike',
      request: { when: { kind: 'spike' } },
      keywords: ['rate', 'anomaly'],
    },
    { title: 'Set an alarm', request: { when: { kind: 'time' } }, keywords: ['timer', 'remind'] },
    { title: 'Pause alerts and watchers', request: { paused: true }, keywords: ['mute', 'snooze'] },
    { title: 'Resume alerts and watchers', request: { paused: false } },
    { title: 'Edit the rules file', request: { file: true }, keywords: ['yaml'] },
  ],
  offers(items) {
    const logs = items.filter(
      ({ kind, copy, name }) => kind === 'file' && !copy && LOG_NAME.test(name),
    );
    const draft = { files: logs.map(({ path }) => path), query: '' };
    return logs.length > 0 ? [{ title: 'Alert on new entries', request: { draft } }] : [];
  },
};
