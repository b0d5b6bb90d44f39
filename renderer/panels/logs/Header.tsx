import {
  ArrowDownToLine,
  BellPlus,
  ChevronsLeftRight,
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
import { classes } from '../../lib/format';
import { ActionButton, menuItem } from './ActionButton';
import { commandArgs } from './as-command';
import { perform, pickLogs } from './commands';
import { FilterBox } from './filter/FilterBox';
import styles from './LogsPanel.module.css';
import { useSqlArgs } from './sql/state';
import { useLogs } from './store';

/** The filter and the tools beside it. */
export function Header({ state }: { state: LogsState }) {
  const following = useLogs((store) => store.following);
  const showGaps = useLogs((store) => store.showGaps);
  const sqlArgs = useSqlArgs();
  const { wrap, sorted, showPrefix = false } = state.workspace;
  return (
    <div className={classes('row', styles.tools)}>
      <FilterBox state={state} />
      <Button variant="quiet" aria-pressed={sqlArgs.length > 0} onClick={() => perform('sql')}>
        SQL
      </Button>
      <ActionButton action="find" icon={Search} />
      <ActionButton action="prefix" icon={ChevronsLeftRight} pressed={showPrefix} />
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
          menuItem('extract'),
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
          menuItem('renameTab'),
          menuItem('closeAll'),
          menuItem('reopen', { disabled: !state.canReopen }),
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
        shortcut="S"
        aria-expanded={!state.preferences.sideClosed}
        onClick={() => perform('side')}
      />
    </div>
  );
}
