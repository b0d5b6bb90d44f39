import { useId, useState } from 'react';
import { isZone } from '../../../app/contract/settings';
import { Segmented, TextInput } from '../../components/Form';
import { formatDateTime } from '../../lib/format';
import { useSettings } from '../../lib/settings';
import { changeSettings } from '../state';
import { Group, Setting } from './Setting';
import styles from './Settings.module.css';

const CLOCKS = [
  { value: '24h', label: '24-hour' },
  { value: '12h', label: '12-hour' },
] as const;

const ZONES = [...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])];
const SYSTEM_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

/** The zone that was meant, by its name in any case or by its city alone. Nothing is the system's. */
function zoneFor(typed: string): string | undefined {
  const name = typed.trim().replaceAll(' ', '_');
  const listed = ZONES.find((zone) => `/${zone}`.toLowerCase().endsWith(`/${name.toLowerCase()}`));
  return name === '' ? 'local' : (listed ?? (isZone(name) ? name : undefined));
}

function DisplayZone() {
  const zone = useSettings((settings) => settings.zone);
  const [typed, setTyped] = useState<string>();
  const [error, setError] = useState<string>();
  const list = useId();

  function apply(text: string) {
    const meant = zoneFor(text);
    setError(meant ? undefined : `"${text}" is not a zone; try UTC or Europe/Berlin.`);
    if (!meant) return;
    changeSettings({ zone: meant });
    setTyped(undefined);
  }

  function type(text: string) {
    setTyped(text);
    setError(undefined);
    if (text === '' || ZONES.includes(text)) apply(text);
  }

  return (
    <Setting title="Display zone" hint="A workspace in Logs can choose another." error={error}>
      <TextInput
        aria-label="Display zone"
        aria-invalid={error !== undefined}
        className={styles.zone}
        list={list}
        placeholder={`The system’s: ${SYSTEM_ZONE}`}
        value={typed ?? (zone === 'local' ? '' : zone)}
        onChange={type}
        onBlur={() => typed !== undefined && apply(typed)}
        onKeyDown={({ key }) => key === 'Enter' && typed !== undefined && apply(typed)}
      />
      <datalist id={list}>
        {ZONES.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </Setting>
  );
}

export function Times() {
  const settings = useSettings();
  const [example] = useState(Date.now);
  return (
    <Group title="Time">
      <DisplayZone />
      <Setting
        title="Time format"
        hint={`For example, ${formatDateTime(example)}. Log entries keep the 24-hour clock.`}
      >
        <Segmented
          label="Time format"
          value={settings.clock}
          choices={CLOCKS}
          onChange={(clock) => changeSettings({ clock })}
        />
      </Setting>
    </Group>
  );
}
