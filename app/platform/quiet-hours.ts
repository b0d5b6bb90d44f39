import type { QuietHours } from '../contract/settings';
import type { Notification } from './host';

/** The clock is read again rather than timed to the end, since the machine may sleep meanwhile. */
const CHECK_MS = 10_000;
const MOST_TITLES = 5;

export function isQuiet({ enabled, from, to }: QuietHours, now = new Date()): boolean {
  const time = now.toTimeString().slice(0, 5);
  return enabled && (from < to ? time >= from && time < to : time >= from || time < to);
}

/** One notification that stands for all that were held. */
function summarise(counts: Map<string, number>, last: Notification): Notification {
  const total = [...counts.values()].reduce((sum, count) => sum + count, 0);
  if (total === 1) return last;
  const lines = [...counts].map(([title, count]) => (count > 1 ? `${title} (${count})` : title));
  const more = lines.length > MOST_TITLES ? [`and ${lines.length - MOST_TITLES} more`] : [];
  return {
    title: `${total} notifications during quiet hours`,
    body: [...lines.slice(0, MOST_TITLES), ...more].join('\n'),
    link: last.link && { panel: last.link.panel },
  };
}

/** Passes notifications to `show`. Those of the quiet hours wait for their end, and come as one. */
export function holdInQuietHours(
  hours: () => QuietHours,
  show: (notification: Notification) => void,
) {
  const counts = new Map<string, number>();
  let last: Notification | undefined;
  let timer: NodeJS.Timeout | undefined;

  function forget(): void {
    clearInterval(timer);
    counts.clear();
    timer = last = undefined;
  }

  function release(): void {
    if (!last || isQuiet(hours())) return;
    show(summarise(counts, last));
    forget();
  }

  function notify(notification: Notification): void {
    if (isQuiet(hours())) {
      counts.set(notification.title, (counts.get(notification.title) ?? 0) + 1);
      last = notification;
      timer ??= setInterval(release, CHECK_MS).unref();
    } else {
      release();
      show(notification);
    }
  }

  return { notify, dispose: forget };
}
