import { Copy, HardDrive } from 'lucide-react';
import { useEffect } from 'react';
import type { StoredFolder } from '../../../app/contract/shell';
import { IconButton } from '../../components/Button';
import { Notice, ProgressBar } from '../../components/Feedback';
import { classes, formatBytes } from '../../lib/format';
import { goTo, usePanelVisible } from '../../lib/navigation';
import { shell } from '../../lib/shell-client';
import { copyText } from '../../lib/toasts';
import { useJob } from '../../lib/use-call';
import { Group } from './Setting';
import styles from './Settings.module.css';

/** What an item holds, by the first word of its name. */
const CONTENTS: Record<string, string> = {
  settings: 'Settings',
  window: 'The window’s place',
  rules: 'Alerts and watchers',
  inbox: 'The inbox',
  outbox: 'Actions not yet done',
  alarms: 'Alarms',
  ca: 'Certificates that you trust',
  logs: 'Logs’ tabs, workspaces and queries',
  logtail: 'Positions in logs',
  wait: 'Saved targets',
  waits: 'Waits under way',
  files: 'What Undo needs for files',
  templates: 'Unsaved templates',
  template: 'What Undo needs for templates',
  data: 'Data’s files and queries',
  sql: 'SQL’s scratch files',
  media: 'Media’s options',
  scim: 'The repository of dotfiles',
  toolbox: 'Recent tools',
  tunnels: 'Tunnels',
  units: 'The saved list of units',
  locks: 'Locks',
  chromium: 'The window’s cache',
};

function contentOf(name: string): string {
  if (name.includes('.damaged-')) return 'A damaged file, set aside';
  return CONTENTS[name.replace(/\W.*/, '')] ?? 'Other';
}

const sizeOf = (items: StoredFolder['items']) => items.reduce((sum, { size }) => sum + size, 0);

function Folder({ path, items }: StoredFolder) {
  const showUsage = () => goTo({ panel: 'files', request: { tab: 'usage', paths: [path] } });
  return (
    <>
      <div className={classes('row', styles.setting)}>
        <code className="grow truncate" title={path}>
          {path}
        </code>
        <IconButton icon={Copy} label="Copy the path" onClick={() => copyText(path)} />
        <IconButton icon={HardDrive} label="Show disk usage" onClick={showUsage} />
      </div>
      <ul className={styles.items}>
        {items
          .toSorted((a, b) => b.size - a.size)
          .map(({ name, size }) => (
            <li key={name} className="row">
              {contentOf(name)}
              <code className="grow muted truncate">{name}</code>
              <span className={styles.size}>{formatBytes(size)}</span>
            </li>
          ))}
        {items.length === 0 && <li className="row muted">Nothing yet</li>}
      </ul>
    </>
  );
}

export function StoredData() {
  const { value: folders, error, run } = useJob<StoredFolder[]>();
  const visible = usePanelVisible();
  useEffect(() => {
    if (visible) void run((options) => shell.storedData(undefined, options));
  }, [visible, run]);
  const total = folders && formatBytes(sizeOf(folders.flatMap(({ items }) => items)));
  return (
    <Group title="Stored data" note={total && <span className="muted">{total} in all</span>}>
      {error && <Notice tone="danger">{error}</Notice>}
      {!folders && !error && (
        <div className={styles.setting}>
          <ProgressBar label="Measuring" />
        </div>
      )}
      {folders?.map((folder) => (
        <Folder key={folder.path} {...folder} />
      ))}
    </Group>
  );
}
