import { Tooltip } from 'radix-ui';
import { Notice } from '../components/Feedback';
import { desktop } from '../lib/desktop';
import { useConnection } from '../lib/engine';
import { PanelVisible } from '../lib/navigation';
import { usePicker } from '../lib/pick';
import styles from './App.module.css';
import { DropZone } from './DropZone';
import { FilePicker } from './FilePicker';
import { OfferPalette, CommandPalette } from './Palette';
import { PanelBoundary } from './PanelBoundary';
import { Shortcuts } from './Shortcuts';
import { Sidebar } from './Sidebar';
import { useShell } from './state';
import { Toasts } from './Toasts';

const LOST = desktop
  ? 'The engine stopped. Sysdeck is starting it again.'
  : 'Not connected. Check that sysdeck serve is running, and open the address that it printed.';

export function App() {
  const { active, loaded, dialog, offers } = useShell();
  const lost = useConnection(({ state }) => state === 'lost');
  const picking = usePicker(({ request }) => request);
  return (
    <Tooltip.Provider delayDuration={450} disableHoverableContent>
      <div className={styles.app}>
        <Sidebar />
        <main className={styles.main}>
          {lost && (
            <Notice tone="danger" banner>
              {LOST}
            </Notice>
          )}
          {Object.entries(loaded).map(([id, { View }]) => (
            <div key={id} className={styles.main} hidden={id !== active?.id} data-focus-scope>
              <PanelVisible value={id === active?.id}>
                <PanelBoundary>
                  <View />
                </PanelBoundary>
              </PanelVisible>
            </div>
          ))}
          <Toasts />
        </main>
      </div>
      {dialog === 'palette' && <CommandPalette />}
      {dialog === 'shortcuts' && <Shortcuts />}
      {offers && <OfferPalette offers={offers} />}
      {picking && <FilePicker {...picking} />}
      <DropZone />
    </Tooltip.Provider>
  );
}
