import { Hourglass } from 'lucide-react';
import { useEffect, useState } from 'react';
import { z } from 'zod';
import { create } from 'zustand';
import { goal, type SavedTarget, type Tunnel, type Wait } from '../../../app/contract/wait';
import { Button } from '../../components/Button';
import { EmptyState } from '../../components/Feedback';
import { PanelFrame, Tabs } from '../../components/Layout';
import { onConnected } from '../../lib/engine';
import { usePanelVisible } from '../../lib/navigation';
import { attempt } from '../../lib/toasts';
import { client } from './client';
import { Composer } from './Composer';
import { fillDraft, useDraft } from './draft';
import { SavedTargets } from './SavedTargets';
import { Tunnels } from './Tunnels';
import styles from './View.module.css';
import { isBusy, WaitRow } from './WaitRow';

const EXAMPLES = 'postgres://localhost\nhttp://localhost:3000/health\nlocalhost:22';
const CLOCK_MS = 500;

const request = z.union([
  z.object({ tab: z.literal('tunnels') }),
  z.object({ goal, targets: z.string().optional() }),
]);

const useTab = create<{ tab: 'waits' | 'tunnels' }>(() => ({ tab: 'waits' }));

/** A link fills in the form. Starting is left to the user. */
export function handle(raw: unknown): void {
  const { targets, options } = useDraft.getState();
  const asked = request.parse(raw);
  useTab.setState({ tab: 'tab' in asked ? asked.tab : 'waits' });
  if ('tab' in asked) return;
  fillDraft({ targets: asked.targets ?? targets, options: { ...options, goal: asked.goal } });
}

/** The engine's waits and saved targets, kept current while `active`. */
function useList(active: boolean) {
  const [list, setList] = useState<{ waits: Wait[]; saved: SavedTarget[] }>();
  useEffect(() => {
    if (!active) return;
    const load = () => attempt(client.list(undefined).then(setList));
    const stops = [onConnected(load), client.on('changed', load)];
    return () => stops.forEach((stop) => stop());
  }, [active]);
  return list;
}

function useTunnels(active: boolean) {
  const [tunnels, setTunnels] = useState<Tunnel[]>();
  useEffect(() => {
    if (!active) return;
    const load = () => attempt(client.tunnels(undefined).then(setTunnels));
    const stops = [onConnected(load), client.on('tunnelsChanged', load)];
    return () => stops.forEach((stop) => stop());
  }, [active]);
  return tunnels;
}

function tunnelsLabel(tunnels: Tunnel[] = []): string {
  const wanted = tunnels.filter(({ on }) => on);
  const up = wanted.filter(({ status }) => status?.state === 'up');
  return wanted.length > 0 ? `SSH tunnels · ${up.length} of ${wanted.length} up` : 'SSH tunnels';
}

function useClock(running: boolean): number {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    if (!running) return;
    const timer = setInterval(() => setNow(Date.now()), CLOCK_MS);
    return () => clearInterval(timer);
  }, [running]);
  return now;
}

export function View() {
  const visible = usePanelVisible();
  const list = useList(visible);
  const tunnels = useTunnels(visible);
  const { tab } = useTab();
  const { waits = [], saved = [] } = list ?? {};
  const busy = waits.filter(isBusy);
  const finished = waits.filter((wait) => !isBusy(wait));
  const now = useClock(visible && busy.length > 0);
  const savedLabels = new Set(saved.map(({ label }) => label));

  const stopAll = () => attempt(Promise.all(busy.map(({ id }) => client.stop({ id }))));
  const clear = () => attempt(Promise.all(finished.map(({ id }) => client.remove({ id }))));
  const tools = tab === 'waits' && waits.length > 0 && (
    <>
      <Button variant="quiet" disabled={busy.length === 0} onClick={stopAll}>
        Stop all
      </Button>
      <Button variant="quiet" disabled={finished.length === 0} onClick={clear}>
        Clear finished
      </Button>
    </>
  );

  const waitsTab = (
    <>
      <Composer />
      {saved.length > 0 && <SavedTargets saved={saved} />}
      {waits.length > 0 && (
        <ul aria-label="Waits" className={styles.list}>
          {waits.map((wait) => (
            <WaitRow key={wait.label} wait={wait} saved={savedLabels.has(wait.label)} now={now} />
          ))}
        </ul>
      )}
      {list && waits.length === 0 && (
        <EmptyState
          icon={Hourglass}
          title="Be told when it is up"
          actions={<Button onClick={() => fillDraft({ targets: EXAMPLES })}>Show examples</Button>}
        >
          Name a machine that is rebooting or a service that is starting, and get on with something
          else. A host with no port means SSH; postgres://, mysql://, redis:// and dns:// ask the
          server itself.
        </EmptyState>
      )}
    </>
  );

  return (
    <PanelFrame title="Wait" tools={tools}>
      <Tabs
        label="Waits or tunnels"
        value={tab}
        tabs={[
          { value: 'waits', label: 'Waits' },
          { value: 'tunnels', label: tunnelsLabel(tunnels) },
        ]}
        onChange={(next) => useTab.setState({ tab: next })}
      >
        {tab === 'waits' ? waitsTab : <Tunnels tunnels={tunnels} />}
      </Tabs>
    </PanelFrame>
  );
}
