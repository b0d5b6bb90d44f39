import { expect, onTestFinished, test, vi } from 'vitest';
import { holdInQuietHours, isQuiet } from '../../../app/platform/quiet-hours';

const at = (time) => new Date(`2026-03-05T${time}`);

test.each([
  ['22:00', '07:00', ['22:00', '00:00', '06:59:59'], ['07:00', '12:00', '21:59:59']],
  ['12:00', '13:00', ['12:00', '12:59'], ['11:59', '13:00', '00:00']],
  ['09:00', '09:00', ['08:59', '09:00', '21:00'], []],
])('from %s to %s', (from, to, quiet, loud) => {
  const times = [...quiet, ...loud];
  expect(times.filter((time) => isQuiet({ enabled: true, from, to }, at(time)))).toEqual(quiet);
  expect(times.filter((time) => isQuiet({ enabled: false, from, to }, at(time)))).toEqual([]);
});

function startAtNight() {
  vi.useFakeTimers({ now: at('06:00') });
  onTestFinished(() => void vi.useRealTimers());
  const shown = [];
  const hours = { enabled: true, from: '22:00', to: '07:00' };
  const { notify } = holdInQuietHours(
    () => hours,
    (notification) => shown.push(notification),
  );
  return { shown, notify, hours };
}

test('what was held comes as one notification at the end, and then no timer runs', () => {
  const { shown, notify } = startAtNight();
  const link = { panel: 'alerts', request: { id: 1 } };
  for (const title of ['Errors', 'Disk', 'Errors']) notify({ title, body: 'text', link });
  vi.advanceTimersByTime(59 * 60_000);
  expect(shown).toEqual([]);
  vi.advanceTimersByTime(2 * 60_000);
  expect(shown).toEqual([
    {
      title: '3 notifications during quiet hours',
      body: 'Errors (2)\nDisk',
      link: { panel: 'alerts' },
    },
  ]);
  expect(vi.getTimerCount()).toBe(0);
});

test('a single one comes as it was, and before any that follows', () => {
  const { shown, notify, hours } = startAtNight();
  const [held, next] = ['held', 'next'].map((title) => ({ title, body: 'text' }));
  notify(held);
  hours.enabled = false;
  notify(next);
  expect(shown).toEqual([held, next]);
});
