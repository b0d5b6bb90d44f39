import type { DeliveryView, Overview } from '../../../contract/rules';
import type { RuleKinds } from '../../../platform/rules/kinds';
import { firstLine, shortened } from '../words';
import type { Delivery } from './delivery';

const TEXT_CHARACTERS = 300;

export function countDeliveries(all: Delivery[]): Overview['outbox'] {
  const count = (state: Delivery['state']) => all.filter((one) => one.state === state).length;
  return { queued: count('queued'), postponed: count('postponed'), failed: count('failed') };
}

/** The oldest first. */
export function viewOutbox(
  all: Delivery[],
  kinds: RuleKinds,
  dueAt: (delivery: Delivery) => number | undefined = () => undefined,
): DeliveryView[] {
  return all
    .map((delivery) => {
      const { key, id, rule, firedAt, source, text, state, error, actions } = delivery;
      const kind = actions[0]?.kind ?? '';
      return {
        key,
        id,
        rule,
        firedAt,
        source,
        text: shortened(firstLine(text), TEXT_CHARACTERS),
        action: kinds.actions.find((one) => one.kind === kind)?.title ?? kind,
        state,
        error,
        dueAt: dueAt(delivery),
      };
    })
    .sort((a, b) => a.firedAt - b.firedAt);
}
