import { File, FolderOpen, RefreshCw, X } from 'lucide-react';
import { Button, IconButton } from '../../../components/Button';
import { classes, formatCount } from '../../../lib/format';
import { pick } from '../../../lib/pick';
import { attempt } from '../../../lib/toasts';
import type { Tab } from '../request';
import { refresh, setPaths, useSources } from '../state';
import { PathText } from './PathText';
import styles from './shared.module.css';

export function choosePaths(tab: Tab, kind: 'file' | 'files' | 'folder'): void {
  const title = kind === 'folder' ? 'Choose a folder' : 'Choose files';
  const take = (paths: string[]) => paths.length > 0 && setPaths(tab, paths);
  attempt(pick({ title, kind }).then(take));
}

/** The paths that the tabs share, for the panel's header. */
export function ChosenPaths({ tab }: { tab: Tab }) {
  const sources = useSources(tab);
  if (!sources) return null;
  const [first = '', ...others] = sources.paths;
  return (
    <div role="group" aria-label="Chosen files" className={classes('row grow', styles.sources)}>
      <PathText path={first} />
      {others.length > 0 && <span className="muted">and {formatCount(others.length)} more</span>}
      <IconButton icon={X} label="Clear" onClick={() => setPaths(tab, [])} />
      <span className="grow" />
      <Button variant="quiet" icon={FolderOpen} onClick={() => choosePaths(tab, 'folder')}>
        Folder…
      </Button>
      <Button variant="quiet" icon={File} onClick={() => choosePaths(tab, 'files')}>
        Files…
      </Button>
      <IconButton icon={RefreshCw} label="Read again" onClick={() => refresh(tab)} />
    </div>
  );
}
