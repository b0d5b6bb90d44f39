import { Ellipsis, FileCode, Pause, Play, Plus, Power } from 'lucide-react';
import { lazy, Suspense, useEffect, useState, type ReactNode } from 'react';
import type { RulePanel } from '../../../app/contract/rule-kinds';
import { PAUSES, type Overview } from '../../../app/contract/rules';
import { desktop } from '../../lib/desktop';
import { formatMoment } from '../../lib/format';
import { usePanelVisible } from '../../lib/navigation';
import { attempt } from '../../lib/toasts';
import { Button, IconButton } from '../Button';
import { Notice } from '../Feedback';
import { PanelFrame } from '../Layout';
import { Menu, type MenuItem } from '../Overlay';
import { rules, useOverview } from './client';
import { RuleEditor } from './RuleEditor';
import { draftRule, panelState } from './store';

const FileEditor = lazy(async () => ({ default: (await import('./FileEditor')).FileEditor }));

const TITLES = { alerts: ['Alerts', 'New alert'], watchers: ['Watchers', 'New watcher'] } as const;

function useLoginItem(): MenuItem[] {
  const [checked, setChecked] = useState(false);
  const visible = usePanelVisible();
  useEffect(() => {
    if (desktop && visible) attempt(desktop.startAtLogin().then(setChecked));
  }, [visible]);
  const bridge = desktop;
  if (!bridge) return [];
  const run = () => attempt(bridge.startAtLogin(!checked).then(setChecked));
  return [{ label: 'Start at login', icon: Power, checked, run }];
}

function Banners({ overview, openFile }: { overview: Overview; openFile: () => void }) {
  const { mistakes, warning, elsewhere, pause } = overview;
  const resume = () => attempt(rules.resume());
  return (
    <>
      {mistakes[0] && (
        <Notice tone="danger" banner actions={<Button onClick={openFile}>Open the file</Button>}>
          Line {mistakes[0].line} of the rules file: {mistakes[0].message}.
          {overview.rules.length > 0 && ' The last good rules keep running.'}
        </Notice>
      )}
      {warning && !mistakes[0] && (
        <Notice tone="warn" banner actions={<Button onClick={openFile}>Open the file</Button>}>
          Line {warning.line} of the rules file: {warning.message}.
        </Notice>
      )}
      {elsewhere && (
        <Notice banner>
          Another Sysdeck is running these rules. This one takes over when it stops.
        </Notice>
      )}
      {pause && !elsewhere && (
        <Notice
          tone="warn"
          banner
          actions={
            <Button icon={Play} onClick={resume}>
              Resume
            </Button>
          }
        >
          Paused{pause.until && ` until ${formatMoment(pause.until)}`}. Nothing notifies or runs,
          but alerts still reach the inbox.
        </Notice>
      )}
    </>
  );
}

interface RulesFrameProps {
  panel: RulePanel;
  children: (overview: Overview) => ReactNode;
}

/** What Alerts and Watchers have in common: the header, the banners and the editors. */
export function RulesFrame({ panel, children }: RulesFrameProps) {
  const { overview, error } = useOverview();
  const usePanelState = panelState[panel];
  const { editing, fileOpen } = usePanelState();
  const showFile = (open: boolean) => panelState[panel].setState({ fileOpen: open });
  const [title, newLabel] = TITLES[panel];
  const fileItem = { label: 'Edit the rules file', icon: FileCode, run: () => showFile(true) };
  const tools = (
    <>
      {overview && overview.rules.length > 0 && (
        <Menu
          trigger={
            <Button variant="quiet" icon={Pause} disabled={overview.elsewhere}>
              Pause
            </Button>
          }
          items={PAUSES.map(({ label, minutes }) => ({
            label,
            run: () => attempt(rules.pause({ minutes })),
          }))}
        />
      )}
      <Menu
        trigger={<IconButton icon={Ellipsis} label="More" />}
        items={[fileItem, ...useLoginItem()]}
      />
      <Button variant="primary" icon={Plus} onClick={() => attempt(draftRule(panel))}>
        {newLabel}
      </Button>
    </>
  );
  return (
    <PanelFrame title={title} tools={tools}>
      {error && (
        <Notice tone="danger" banner>
          {error}
        </Notice>
      )}
      {overview && <Banners overview={overview} openFile={() => showFile(true)} />}
      {overview && children(overview)}
      {editing && <RuleEditor key={JSON.stringify(editing.rule)} panel={panel} editing={editing} />}
      {overview && fileOpen && (
        <Suspense>
          <FileEditor overview={overview} onClose={() => showFile(false)} />
        </Suspense>
      )}
    </PanelFrame>
  );
}
