import { ScrollText } from 'lucide-react';
import { Fragment, useEffect, useState } from 'react';
import type { LogsState } from '../../../app/contract/logs';
import { Button } from '../../components/Button';
import { EmptyState, Notice } from '../../components/Feedback';
import { PanelFrame } from '../../components/Layout';
import { sentence } from '../../lib/format';
import { usePanelVisible } from '../../lib/navigation';
import { useCall } from '../../lib/use-call';
import { narrow, perform, pickLogs, TIMELINE_BARS } from './commands';
import { Detail } from './Detail';
import { Dialogs } from './dialogs/Dialogs';
import { FindBar } from './FindBar';
import { Header } from './Header';
import { EntryList } from './list/EntryList';
import styles from './LogsPanel.module.css';
import { NothingShown } from './NothingShown';
import { Side } from './side/Side';
import { SqlSwitch } from './sql/SqlSwitch';
import { Status } from './Status';
import { logs, useLogs } from './store';
import { TabStrip } from './TabStrip';
import { Timeline, type Stacking } from './timeline/Timeline';
import { TokenMenu } from './TokenMenu';
import { useThrottled } from './use-throttled';

/** Counting for the timeline goes over every entry, so a large index is counted less often. */
const redrawMs = (entries: number) => Math.min(150 + entries / 20_000, 3000);

function Welcome({ state }: { state: LogsState }) {
  const actions = (
    <>
      <Button variant="primary" onClick={() => pickLogs('files')}>
        Open logs…
      </Button>
      <Button onClick={() => perform('sample')}>Open sample logs</Button>
      <Button onClick={() => perform('command')}>Live source…</Button>
      {state.savedWorkspaces.length > 0 && (
        <Button onClick={() => perform('workspaces')}>Workspaces…</Button>
      )}
      {state.canReopen && <Button onClick={() => perform('reopen')}>Reopen closed logs</Button>}
    </>
  );
  return (
    <EmptyState icon={ScrollText} title="Drop logs here" actions={actions}>
      Files and folders in any format, compressed or not, become one timeline that follows them as
      they grow.
    </EmptyState>
  );
}

function SetAside() {
  const setAside = useLogs((store) => store.setAside);
  if (!setAside) return null;
  return (
    <Notice banner actions={<Button onClick={() => narrow(setAside)}>Back to the filter</Button>}>
      Showing every entry around this one.
    </Notice>
  );
}

function Entries({ state }: { state: LogsState }) {
  const [by, setBy] = useState<Stacking>('level');
  const revision = useThrottled(state.revision, redrawMs(state.total));
  const input = { bars: TIMELINE_BARS, by, revision };
  const { value: histogram } = useCall(logs.histogram, usePanelVisible() ? input : undefined);
  const problem = state.queryProblem;
  const find = useLogs((store) => store.find);
  const detailed = useLogs(({ detailOpen, selection }) =>
    detailOpen ? selection?.row : undefined,
  );
  return (
    <div className={styles.entries}>
      {histogram && <Timeline state={state} histogram={histogram} by={by} onBy={setBy} />}
      {find !== undefined && <FindBar text={find} state={state} />}
      {problem && !problem.range && (
        <Notice tone="danger" banner>
          {sentence(problem.message)}
        </Notice>
      )}
      <SetAside />
      <div className={styles.entries}>
        <EntryList
          state={state}
          range={histogram ? [histogram.from, histogram.to - 1] : undefined}
        />
        {state.shown === 0 && !state.work && (
          <div className={styles.nothing}>
            <NothingShown state={state} />
          </div>
        )}
      </div>
      {detailed && <Detail state={state} row={detailed} />}
    </div>
  );
}

/** Find and the filter are one key away from anywhere in the panel, not just from the list. */
function useSearchKeys(enabled: boolean): void {
  useEffect(() => {
    if (!enabled) return;
    const onKey = (event: KeyboardEvent) => {
      const target = event.target as Element;
      if (event.defaultPrevented || target.closest('[role=dialog], [role=menu]')) return;
      const opens = (event.ctrlKey || event.metaKey) && event.key === 'f';
      const filters =
        event.key === '/' && !target.matches('input:not([type=checkbox]), [contenteditable]');
      if (!opens && !filters) return;
      event.preventDefault();
      perform(opens ? 'find' : 'filter');
    };
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, [enabled]);
}

export function LogsPanel() {
  const state = useLogs((store) => store.state);
  const open = state !== undefined && state.workspace.inputs.length > 0;
  useSearchKeys(usePanelVisible() && open);
  return (
    <PanelFrame title="Logs" tools={state && <TabStrip state={state} />}>
      {state && !open && <Welcome state={state} />}
      {open && (
        <Fragment key={state.tab}>
          <Header state={state} />
          <SqlSwitch state={state}>
            <div className={styles.split}>
              <Entries state={state} />
              {!state.preferences.sideClosed && <Side state={state} />}
            </div>
          </SqlSwitch>
          <Status state={state} />
          <TokenMenu state={state} />
        </Fragment>
      )}
      {state && <Dialogs state={state} />}
    </PanelFrame>
  );
}
