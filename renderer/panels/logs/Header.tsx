import {
  ArrowDownToLine,
  BellPlus,
  Ellipsis,
  FileText,
  Folder,
  PanelRight,
  Plus,
  Search,
  WrapText,
} from 'lucide-react';
import type { LogsState } from '../../../app/contract/logs';
import { Button, CopyCommand, IconButton } from '../../components/Button';
import { Menu } from '../../components/Overlay';
import { ActionButton, menuItem } from './ActionButton';
import { commandArgs } from './as-command';
import { perform, pickLogs } from './commands';
import { FilterBox } from './FilterBox';
import { useSqlArgs } from './sql/state';
import { set, useLogs } from './store';

/** The filter and the tools beside it. */
export function Header({ state }: { state: LogsState }) {
  const following = useLogs((store) => store.following);
  const showGaps = useLogs((store) => store.showGaps);
  const sideOpen = useLogs((store) => store.sideOpen);
  const sqlArgs = useSqlArgs();
  const { wrap, sorted } = state.workspace;
  return (
    <>
      <FilterBox state={state} />
      <Button variant="quiet" aria-pressed={sqlArgs.length > 0} onClick={() => perform('sql')}>
        SQL
      </Button>
      <ActionButton action="find" icon={Search} />
      <ActionButton action="wrap" icon={WrapText} pressed={wrap} />
      <ActionButton action="follow" icon={ArrowDownToLine} pressed={following} />
      <ActionButton action="alert" icon={BellPlus} />
      <CopyCommand args={[...commandArgs(state), ...sqlArgs]} />
      <Menu
        trigger={<IconButton icon={Ellipsis} label="More" />}
        items={[
          menuItem('nextError'),
          menuItem('previousError'),
          menuItem('goToTime'),
          'separator',
          menuItem('gaps', { checked: showGaps }),
          menuItem('sort', { checked: sorted }),
          menuItem('zone'),
          'separator',
          menuItem('exportText'),
          menuItem('exportJson'),
          menuItem('exportCsv'),
          'separator',
          menuItem('workspaces'),
          menuItem('closeAll'),
        ]}
      />
      <Menu
        trigger={<Button icon={Plus}>Add</Button>}
        items={[
          { label: 'Files…', icon: FileText, run: () => pickLogs('files') },
          { label: 'Folder…', icon: Folder, run: () => pickLogs('folder') },
          menuItem('path', { label: 'Path or glob…' }),
          menuItem('command', { label: 'Journal, container, SSH or command…' }),
        ]}
      />
      <IconButton
        icon={PanelRight}
        label="Side panel"
        aria-expanded={sideOpen}
        onClick={() => set({ sideOpen: !sideOpen })}
      />
    </>
  );
}
