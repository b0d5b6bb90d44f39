import { ChevronDown, ChevronRight } from 'lucide-react';
import { useState } from 'react';
import type { Alert } from '../../../app/contract/rules';
import { Badge } from '../../components/Feedback';
import { rules } from '../../components/rules/client';
import shared from '../../components/rules/Rules.module.css';
import { walkWithArrows } from '../../lib/focus';
import { baseName, formatCount, formatMoment } from '../../lib/format';
import { goTo } from '../../lib/navigation';
import { attempt } from '../../lib/toasts';
import { burstsOf, type Burst } from './bursts';
import styles from './Inbox.module.css';

const UNREAD = <span role="img" aria-label="Unread" className={styles.dot} />;

function Source({ source }: Pick<Alert, 'source'>) {
  return (
    <span className="grow muted truncate" title={source}>
      {source && baseName(source)}
    </span>
  );
}

interface RowProps {
  /** It takes the focus when the panel is entered. */
  first?: boolean;
  /** Another process owns the inbox. */
  readOnly: boolean;
}

function AlertRow({ alert, first, readOnly }: RowProps & { alert: Alert }) {
  const { id, read, link, rule, source, at, text } = alert;
  function open() {
    if (!read && !readOnly) attempt(rules.markRead({ id }));
    if (link) goTo(link);
  }
  return (
    <li>
      <button className={styles.alert} data-focus-home={first || undefined} onClick={open}>
        {!read && UNREAD}
        <span className="row">
          <strong className="truncate">{rule}</strong>
          <Source source={source} />
          <time className="muted">{formatMoment(at)}</time>
        </span>
        <code>{text}</code>
      </button>
    </li>
  );
}

function BurstRow({ burst, first, readOnly }: RowProps & { burst: Burst }) {
  const { alerts, shown, count } = burst;
  const [unfolded, setUnfolded] = useState(false);
  const unread = alerts.filter(({ read }) => !read).map(({ id }) => id);
  const times = new Set([alerts.at(-1), alerts[0]].map((one) => formatMoment(one?.at ?? 0)));
  const Chevron = unfolded ? ChevronDown : ChevronRight;
  function toggle() {
    if (unread.length > 0 && !readOnly) attempt(rules.markRead({ ids: unread }));
    setUnfolded(!unfolded);
  }
  return (
    <li>
      <button
        className={styles.alert}
        aria-expanded={unfolded}
        data-focus-home={first || undefined}
        onClick={toggle}
      >
        {unread.length > 0 && UNREAD}
        <span className="row">
          <strong className="truncate">{shown.rule}</strong>
          <Badge>{formatCount(count)} times</Badge>
          <Source source={shown.source} />
          <time className="muted">{[...times].join(' – ')}</time>
          <Chevron aria-hidden className="muted" />
        </span>
        <code>{shown.text}</code>
      </button>
      {unfolded && (
        <ol className={styles.burst}>
          {alerts.map((alert) => (
            <AlertRow key={alert.id} alert={alert} readOnly={readOnly} />
          ))}
        </ol>
      )}
    </li>
  );
}

export function Inbox({ alerts, readOnly }: { alerts: Alert[] | undefined; readOnly: boolean }) {
  if (!alerts) return null;
  if (alerts.length === 0)
    return <p className={shared.nothing}>No alerts yet. They arrive here, newest first.</p>;
  return (
    <ol aria-label="Alerts" className={styles.alerts} onKeyDown={walkWithArrows}>
      {burstsOf(alerts).map((burst, index) => {
        const row = { first: index === 0, readOnly };
        return burst.alerts.length > 1 ? (
          <BurstRow key={burst.key} burst={burst} {...row} />
        ) : (
          <AlertRow key={burst.key} alert={burst.shown} {...row} />
        );
      })}
    </ol>
  );
}
