import { PAUSES, rulesContract, type Alert, type Overview } from '../../contract/rules';
import type { EngineCall, TrayItem, TrayStatus } from '../../platform/host';
import { counted, firstLine, shortened } from './words';

const RECENT_ALERTS = 5;
const LABEL_CHARACTERS = 70;

export function callTo(name: keyof typeof rulesContract.calls, input?: unknown): EngineCall {
  return { tool: rulesContract.name, name, input };
}

function describeState({ rules, pause, mistakes, outbox }: Overview): string {
  if (pause?.until !== undefined) {
    return `Paused until ${new Date(pause.until).toTimeString().slice(0, 5)}`;
  }
  if (pause) return 'Paused';
  const running = rules.filter(({ state }) => state !== 'off');
  const problems = running.filter(({ problem }) => problem).length + Math.sign(mistakes.length);
  const trouble = problems > 0 ? `, ${counted(problems, 'problem')}` : '';
  const stuck = outbox.postponed + outbox.failed;
  const undelivered = stuck > 0 ? `, ${stuck} not delivered` : '';
  return `${counted(running.length, 'rule')} running${trouble}${undelivered}`;
}

/** The rules' part of the tray. It has no items while this process runs no rule. */
export function trayFor(
  overview: Overview,
  alerts: Alert[],
): { status: TrayStatus; items: TrayItem[] } {
  const { unread, pause, elsewhere, rules } = overview;
  if (elsewhere || rules.every(({ state }) => state === 'off')) return { status: {}, items: [] };
  const text = describeState(overview) + (unread > 0 ? ` · ${unread} unread` : '');
  const recent = alerts.slice(0, RECENT_ALERTS).map(({ id, rule, text, link, read }) => ({
    label: shortened(`${read ? '' : '● '}${rule}: ${firstLine(text)}`, LABEL_CHARACTERS),
    link: link ?? { panel: 'alerts' },
    call: callTo('markRead', { id }),
  }));
  const pauses = PAUSES.map(({ label, minutes }) => ({
    label,
    call: callTo('pause', { minutes }),
  }));
  return {
    status: { text, unread, paused: pause !== undefined },
    items: [
      { label: text, link: { panel: 'alerts' } },
      ...recent,
      pause ? { label: 'Resume', call: callTo('resume') } : { label: 'Pause', items: pauses },
    ],
  };
}
