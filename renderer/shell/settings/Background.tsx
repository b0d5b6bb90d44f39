import { useEffect } from 'react';
import type { QuietHours } from '../../../app/contract/settings';
import { Checkbox, Select } from '../../components/Form';
import { desktop } from '../../lib/desktop';
import { sentence } from '../../lib/format';
import { usePanelVisible } from '../../lib/navigation';
import { useSettings } from '../../lib/settings';
import { useJob } from '../../lib/use-call';
import { changeSettings } from '../state';
import { Group, Setting } from './Setting';

const DESKTOP_ONLY = 'This needs the desktop app.';

const CLOSINGS = [
  { value: 'busy', label: 'While something is running' },
  { value: 'always', label: 'Always' },
  { value: 'never', label: 'Never' },
] as const;

const CLOSING_HINTS = {
  busy: 'Closing the window quits, unless an alert, a watcher or a wait is on.',
  always: 'Closing the window never quits. Quit is in the tray’s menu.',
  never: 'Closing the window quits, which stops alerts, watchers and waits.',
};

/** The system keeps this setting, and can change it too. */
function StartAtLogin() {
  const { value = false, error, run } = useJob<boolean | undefined>();
  const visible = usePanelVisible();
  useEffect(() => {
    if (visible) void run(async () => desktop?.startAtLogin());
  }, [visible, run]);
  return (
    <Setting
      title="Start at login"
      hint={desktop ? 'In the tray, without the window.' : DESKTOP_ONLY}
      error={error && sentence(error)}
    >
      <Checkbox
        aria-label="Start at login"
        disabled={!desktop}
        value={value}
        onChange={(enabled) => void run(async () => desktop?.startAtLogin(enabled))}
      />
    </Setting>
  );
}

function CloseToTray() {
  const chosen = useSettings(({ closeToTray }) => closeToTray);
  return (
    <Setting title="Close to the tray" hint={desktop ? CLOSING_HINTS[chosen] : DESKTOP_ONLY}>
      <Select
        aria-label="Close to the tray"
        disabled={!desktop}
        value={chosen}
        choices={CLOSINGS}
        onChange={(closeToTray) => changeSettings({ closeToTray })}
      />
    </Setting>
  );
}

const HALF_HOURS = Array.from({ length: 48 }, (_, half) => {
  return new Date(half * 30 * 60_000).toISOString().slice(11, 16);
});

function onTwelveHours(time: string): string {
  const hour = parseInt(time);
  return `${hour % 12 || 12}${time.slice(2)} ${hour < 12 ? 'AM' : 'PM'}`;
}

/** A browser's own field for times would follow the system's clock, and not the chosen one. */
function TimeOfDay(props: { label: string; value: string; onChange: (time: string) => void }) {
  const clock = useSettings((settings) => settings.clock);
  const choices = [...new Set([...HALF_HOURS, props.value])].sort().map((value) => {
    return { value, label: clock === '12h' ? onTwelveHours(value) : value };
  });
  return (
    <Select
      aria-label={props.label}
      value={props.value}
      choices={choices}
      onChange={props.onChange}
    />
  );
}

function Quiet() {
  const hours = useSettings(({ quietHours }) => quietHours);
  const change = (part: Partial<QuietHours>) =>
    changeSettings({ quietHours: { ...hours, ...part } });
  return (
    <Setting
      title="Quiet hours"
      hint="Notifications wait, and then come as one. Rules still run and fill the inbox."
    >
      {hours.enabled && (
        <>
          <TimeOfDay label="Quiet from" value={hours.from} onChange={(from) => change({ from })} />
          <span className="muted">to</span>
          <TimeOfDay label="Quiet until" value={hours.to} onChange={(to) => change({ to })} />
        </>
      )}
      <Checkbox
        aria-label="Quiet hours"
        value={hours.enabled}
        onChange={(enabled) => change({ enabled })}
      />
    </Setting>
  );
}

export function Background() {
  return (
    <Group title="In the background">
      <StartAtLogin />
      <CloseToTray />
      <Quiet />
    </Group>
  );
}
