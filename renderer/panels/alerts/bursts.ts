import type { Alert } from '../../../app/contract/rules';

/** Longer than the 10 s at which the usual rate limit lets a flood through. */
const GAP_MS = 30_000;

/** Alerts of one rule that came close together. */
export interface Burst {
  /** The id of the oldest, which stays as the burst grows. */
  key: number;
  /** The newest first. */
  alerts: Alert[];
  /** The newest that is more than a count. */
  shown: Alert;
  /** With those that the rate limit held back. */
  count: number;
}

/** Takes and gives the newest first. A rule's problems are kept apart from its alerts. */
export function burstsOf(alerts: Alert[]): Burst[] {
  const bursts: Burst[] = [];
  const oldest = new Map<string, { burst: Burst; at: number }>();
  for (const alert of alerts) {
    const kind = `${alert.problem ? 'problem' : 'alert'} ${alert.rule}`;
    const open = oldest.get(kind);
    const joins = open && Math.abs(open.at - alert.at) <= GAP_MS;
    const burst = joins ? open.burst : { key: 0, alerts: [], shown: alert, count: 0 };
    if (!joins) bursts.push(burst);
    burst.key = alert.id;
    burst.alerts.push(alert);
    burst.count += alert.skipped ?? 1;
    if (burst.shown.skipped && !alert.skipped) burst.shown = alert;
    oldest.set(kind, { burst, at: alert.at });
  }
  return bursts;
}
