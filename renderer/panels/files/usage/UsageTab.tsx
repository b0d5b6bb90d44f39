import { ChevronRight, LayoutDashboard } from 'lucide-react';
import { Fragment, useState } from 'react';
import type { UsageView } from '../../../../app/contract/files';
import { Checkbox } from '../../../components/Form';
import { classes, formatBytes, plural } from '../../../lib/format';
import { files } from '../shared/client';
import { splitPath, visible } from '../shared/names';
import { Problems } from '../shared/Problems';
import shared from '../shared/shared.module.css';
import { useChange } from '../shared/use-change';
import { usePreview } from '../shared/use-preview';
import { Workspace } from '../shared/Workspace';
import { refresh, useSources } from '../state';
import styles from './Usage.module.css';
import { UsageLists } from './UsageLists';
import { UsageMap } from './UsageMap';

const INTRO = {
  icon: LayoutDashboard,
  title: 'See what takes up space',
  text: 'Drop a folder for a map of it, its largest files and what changed last. Saved output of du -ab opens too.',
  file: 'Open du output',
};

function Trail({ trail, onZoom }: Pick<UsageView, 'trail'> & { onZoom: (folder: number) => void }) {
  return (
    <div role="group" aria-label="Breadcrumbs" className={classes('row', styles.trail)}>
      {trail.map(({ name, folder }, index) => (
        <Fragment key={folder}>
          {index > 0 && <ChevronRight className="muted" aria-hidden />}
          <button
            type="button"
            className="truncate"
            aria-current={index === trail.length - 1 ? 'location' : undefined}
            onClick={() => onZoom(folder)}
          >
            {visible(splitPath(name)[1] || name)}
          </button>
        </Fragment>
      ))}
    </div>
  );
}

export function UsageTab() {
  const sources = useSources('usage');
  const path = sources?.paths[0] ?? '';
  const [oneFileSystem, setOneFileSystem] = useState(true);
  const [apparent, setApparent] = useState(false);
  const [zoom, setZoom] = useState({ id: '', folder: 0, path: '' });
  const input = sources && {
    path,
    apparent,
    oneFileSystem,
    orParent: sources.owner !== 'usage',
    revision: sources.revision,
  };
  const scan = usePreview(files.scanUsage, input);
  const { id, saved, problems } = scan.value ?? {};
  const place =
    id === undefined
      ? undefined
      : id === zoom.id
        ? { id, folder: zoom.folder }
        : { id, folder: 0, near: zoom.path };
  const { value: view, error } = usePreview(files.viewUsage, place);
  const onZoom = (folder: number) => setZoom({ id: id ?? '', folder, path: '' });
  const changer = useChange(() => refresh('usage'));
  function trash(item: string) {
    // The folders are measured again afterwards, and the view stays where it is.
    setZoom({ ...zoom, path: view?.top.path ?? '' });
    changer.run('Trashed', (job) => files.trash({ path: item }, job));
  }
  const options = (
    <>
      <Checkbox value={oneFileSystem} disabled={saved} onChange={setOneFileSystem}>
        Stay on one file system
      </Checkbox>
      <Checkbox value={apparent} disabled={saved} onChange={setApparent}>
        Count lengths, not space taken
      </Checkbox>
    </>
  );
  return (
    <Workspace
      tab="usage"
      intro={INTRO}
      command={[
        'du',
        ...(oneFileSystem ? ['-x'] : []),
        ...(apparent ? ['--apparent-size'] : []),
        path,
      ]}
      options={options}
      changer={changer}
      preview={{ ...scan, error: scan.error ?? error }}
      summary={
        view && (
          <>
            {formatBytes(view.top.size)} in{' '}
            {plural(view.files, saved ? 'saved entry' : 'file', saved ? 'saved entries' : 'files')}
            <Problems problems={problems} />
          </>
        )
      }
    >
      {view && (
        <div className={shared.split}>
          <div className="column">
            <Trail trail={view.trail} onZoom={onZoom} />
            <UsageMap top={view.top} onZoom={onZoom} />
          </div>
          <UsageLists
            view={view}
            onZoom={onZoom}
            onTrash={saved ? undefined : trash}
            busy={changer.busy || !scan.current}
          />
        </div>
      )}
    </Workspace>
  );
}
