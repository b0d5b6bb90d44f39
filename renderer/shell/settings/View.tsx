import { Segmented } from '../../components/Form';
import { PanelFrame } from '../../components/Layout';
import { useSettings } from '../../lib/settings';
import { changeSettings } from '../state';
import { THEMES } from '../themes';
import { Background } from './Background';
import { Group, Setting } from './Setting';
import styles from './Settings.module.css';
import { StoredData } from './StoredData';
import { Times } from './Times';

const TEXT_SIZES = [
  { value: 'small', label: 'Small' },
  { value: 'medium', label: 'Medium' },
  { value: 'large', label: 'Large' },
] as const;

const DENSITIES = [
  { value: 'compact', label: 'Compact' },
  { value: 'comfortable', label: 'Comfortable' },
] as const;

function Appearance() {
  const settings = useSettings();
  return (
    <Group title="Appearance">
      <Setting title="Theme">
        <Segmented
          label="Theme"
          value={settings.theme}
          choices={THEMES.map(({ theme, label }) => ({ value: theme, label }))}
          onChange={(theme) => changeSettings({ theme })}
        />
      </Setting>
      <Setting title="Text size">
        <Segmented
          label="Text size"
          value={settings.textSize}
          choices={TEXT_SIZES}
          onChange={(textSize) => changeSettings({ textSize })}
        />
      </Setting>
      <Setting title="Density" hint="The height of rows, bars and controls.">
        <Segmented
          label="Density"
          value={settings.density}
          choices={DENSITIES}
          onChange={(density) => changeSettings({ density })}
        />
      </Setting>
    </Group>
  );
}

export function View() {
  return (
    <PanelFrame title="Settings">
      <div className={styles.page}>
        <Appearance />
        <Times />
        <Background />
        <StoredData />
      </div>
    </PanelFrame>
  );
}
