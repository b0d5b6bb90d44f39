import { File, Folder, Trash2 } from 'lucide-react';
import { useState, type CSSProperties } from 'react';
import type { UsageView } from '../../../../app/contract/files';
import { IconButton } from '../../../components/Button';
import { Tabs } from '../../../components/Layout';
import { classes, formatBytes, formatDateTime, formatMoment } from '../../../lib/format';
import { copyText } from '../../../lib/toasts';
import { pathWithin, visible } from '../shared/names';
import { PathText } from '../shared/PathText';
import { RevealButton } from '../shared/RevealButton';
import shared from '../shared/shared.module.css';
import styles from './Usage.module.css';

const LISTS = [
  { value: 'parts', label: 'Contents' },
  { value: 'largest', label: 'Largest' },
  { value: 'recentFiles', label: 'Recent files' },
  { value: 'recentFolders', label: 'Recent folders' },
] as const;

interface UsageListsProps {
  view: UsageView;
  busy: boolean;
  onZoom: (folder: number) => void;
  /** Absent for saved output, whose files may be on another machine. */
  onTrash?: (path: string) => void;
}

const HALF_A_YEAR_MS = 182 * 24 * 3600 * 1000;

/** As in `ls -l`, a recent time goes without its year, which leaves room for the name. */
function shortTime(time: number): string {
  return Math.abs(Date.now() - time) < HALF_A_YEAR_MS ? formatMoment(time) : formatDateTime(time);
}

/** Lists beside the map. A folder's row zooms into it, and a file's copies its path. */
export function UsageLists({ view, busy, onZoom, onTrash }: UsageListsProps) {
  const [list, setList] = useState<(typeof LISTS)[number]['value']>('parts');
  const items = list === 'parts' ? (view.top.parts ?? []) : view[list];
  const bySize = list === 'parts' || list === 'largest';
  return (
    <div className={styles.lists}>
      <Tabs label="Lists" value={list} tabs={LISTS} onChange={setList}>
        <ul className={shared.scroll}>
          {items.map(({ name, path, size, modified, folder }) => (
            <li key={path} className={classes('row', styles.entry)}>
              <button
                type="button"
                className={classes('row grow', styles.item)}
                style={
                  { '--share': `${bySize ? (size / view.top.size) * 100 : 0}%` } as CSSProperties
                }
                onClick={() =>
                  folder === undefined ? copyText(path, 'Copied the path') : onZoom(folder)
                }
              >
                {folder === undefined ? (
                  <File className="muted" aria-hidden />
                ) : (
                  <Folder aria-hidden />
                )}
                <PathText path={pathWithin(view.top.path, path)} title={path} />
                <span className="muted" title={formatDateTime(modified)}>
                  {bySize ? formatBytes(size) : shortTime(modified)}
                </span>
              </button>
              {onTrash && (
                <>
                  <RevealButton path={path} />
                  <IconButton
                    icon={Trash2}
                    label={`Move ${visible(name)} to the trash`}
                    disabled={busy}
                    onClick={() => onTrash(path)}
                  />
                </>
              )}
            </li>
          ))}
          {items.length === 0 && (
            <li className={classes('muted', styles.none)}>Nothing to list here.</li>
          )}
        </ul>
      </Tabs>
    </div>
  );
}
