import { z } from 'zod';
import { writtenRule } from '../../../app/contract/rules';
import { rules } from '../../components/rules/client';
import { draftRule, panelState } from '../../components/rules/store';
import { baseName } from '../../lib/format';

const NAME_LENGTH = 60;

const alertsRequest = z.union([
  /** The files and the filter of the Logs panel. */
  z.object({
    draft: z.object({
      files: z.array(z.string()),
      query: z.string(),
      extract: z.array(z.string()).optional(),
    }),
  }),
  /** A new rule of any kind, filled in as far as the sender knows. */
  writtenRule.partial().required({ when: true }),
  z.object({ rule: z.string() }),
  z.object({ inbox: z.literal(true) }),
  z.object({ outbox: z.literal(true) }),
  z.object({ paused: z.boolean() }),
  z.object({ file: z.literal(true) }),
]);

/** "timeout in app.log", or as much of that as is short enough. */
function suggestName(files: string[], query: string): string {
  const subject = query.trim().replace(/^pattern:"(.*)"$/, '$1');
  const whole = [subject, files.map(baseName).join(', ')].filter(Boolean).join(' in ');
  const name = whole.length > NAME_LENGTH && subject ? subject : whole;
  return name.length > NAME_LENGTH ? `${name.slice(0, NAME_LENGTH - 1)}…` : name;
}

export async function handle(raw: unknown): Promise<void> {
  const request = alertsRequest.parse(raw);
  if ('draft' in request) {
    const { files, query, extract } = request.draft;
    const when = { kind: 'log', files, filter: query.trim() || undefined, extract };
    await draftRule('alerts', { name: suggestName(files, query), when });
  } else if ('when' in request) {
    await draftRule('alerts', request);
  } else if ('paused' in request) {
    await (request.paused ? rules.pause({}) : rules.resume());
  } else if ('inbox' in request || 'outbox' in request) {
    panelState.alerts.setState({ selected: undefined, outboxOpen: 'outbox' in request });
  } else {
    panelState.alerts.setState('rule' in request ? { selected: request.rule } : { fileOpen: true });
  }
}
