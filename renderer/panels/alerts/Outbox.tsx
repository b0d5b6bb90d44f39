import { RotateCw, Trash2 } from 'lucide-react';
import type { DeliveryView, Overview } from '../../../app/contract/rules';
import { Button, CopyCommand, IconButton } from '../../components/Button';
import { Badge } from '../../components/Feedback';
import { Menu } from '../../components/Overlay';
import { rules, useLive } from '../../components/rules/client';
import shared from '../../components/rules/Rules.module.css';
import { formatCount, formatMoment, plural, sentence } from '../../lib/format';
import { attempt } from '../../lib/toasts';
import styles from './Inbox.module.css';

const STATES = {
  queued: { label: 'Under way', tone: 'info' },
  postponed: { label: 'Waiting', tone: 'warn' },
  failed: { label: 'Failed', tone: 'danger' },
} as const;

function DeliveryRow({ delivery, readOnly }: { delivery: DeliveryView; readOnly: boolean }) {
  const { key, rule, action, firedAt, text, state, error, dueAt } = delivery;
  const locked = readOnly || state === 'queued';
  return (
    <li className={styles.delivery}>
      <div className="grow">
        <span className="row">
          <Badge tone={STATES[state].tone}>{STATES[state].label}</Badge>
          <strong className="truncate">{rule}</strong>
          <span className="grow muted truncate">{action}</span>
          <time className="muted">{formatMoment(firedAt)}</time>
        </span>
        <code className="truncate" title={text}>
          {text}
        </code>
        {error && (
          <p className="muted">
            {sentence(error)}
            {dueAt !== undefined && dueAt > firedAt && ` · next try at ${formatMoment(dueAt)}`}
          </p>
        )}
      </div>
      <Button icon={RotateCw} disabled={locked} onClick={() => attempt(rules.retry({ key }))}>
        Retry
      </Button>
      <Menu
        trigger={<IconButton icon={Trash2} label="Discard" disabled={locked} />}
        items={[{ label: 'Discard it for good', run: () => attempt(rules.discard({ key })) }]}
      />
    </li>
  );
}

/** The actions that are waiting or have failed. */
export function OutboxPage({ overview: { outbox, elsewhere } }: { overview: Overview }) {
  const deliveries = useLive(rules.outbox, undefined);
  const waiting = outbox.queued + outbox.postponed;
  const stuck = outbox.postponed + outbox.failed;
  const total = waiting + outbox.failed;
  const cut = deliveries && deliveries.length < total && deliveries.length > 0;
  return (
    <>
      <div className={shared.header}>
        <div className="grow">
          <h2>Outbox</h2>
          <p className="muted truncate">
            {total === 0
              ? 'Empty'
              : `${formatCount(waiting)} waiting, ${formatCount(outbox.failed)} failed`}
            {cut && `; the oldest ${deliveries.length} are shown`}
          </p>
        </div>
        <Button
          icon={RotateCw}
          disabled={!stuck || elsewhere}
          onClick={() => attempt(rules.retry({}))}
        >
          Retry all
        </Button>
        <Menu
          trigger={
            <Button icon={Trash2} disabled={!total || elsewhere}>
              Discard all
            </Button>
          }
          items={[
            {
              label: `Discard ${plural(total, 'action')} for good`,
              run: () => attempt(rules.discard({})),
            },
          ]}
        />
        <CopyCommand args={['rules', 'outbox']} />
      </div>
      {deliveries?.length === 0 ? (
        <p className={shared.nothing}>
          All has been delivered. What cannot be sent waits here, and is tried again for a day.
        </p>
      ) : (
        <ol aria-label="Outbox" tabIndex={0} className={styles.alerts}>
          {deliveries?.map((one) => (
            <DeliveryRow key={one.key} delivery={one} readOnly={elsewhere} />
          ))}
        </ol>
      )}
    </>
  );
}
