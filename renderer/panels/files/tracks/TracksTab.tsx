import { ListMusic, SearchX, Usb } from 'lucide-react';
import { useState } from 'react';
import type { TrackRow } from '../../../../app/contract/tracks';
import { EmptyState } from '../../../components/Feedback';
import { formatBytes, plural } from '../../../lib/format';
import { ApplyButton } from '../shared/ApplyButton';
import { files } from '../shared/client';
import { FolderButton } from '../shared/FolderButton';
import { splitPath } from '../shared/names';
import { PathText } from '../shared/PathText';
import { Rows, rowSource } from '../shared/Rows';
import { Counts, StatusCell, type Statuses } from '../shared/Status';
import { useChange } from '../shared/use-change';
import { usePreview } from '../shared/use-preview';
import { useTicks } from '../shared/use-ticks';
import { Workspace } from '../shared/Workspace';
import { refresh, useSources } from '../state';
import { TRACK_DEFAULTS, trackCommandOf, trackOptionsOf, type TrackForm } from './form';
import { TrackFields } from './TrackFields';

const INTRO = {
  icon: ListMusic,
  title: 'Fill a player or a stick',
  text: 'Drop your music. Tracks are picked at random until the disk is full, and named by their tags.',
};

const STATUSES: Statuses<TrackRow['status']> = {
  copy: ['Copy', 'ok'],
  move: ['Move', 'ok'],
  rename: ['Rename', 'ok'],
  trash: ['Trash', 'warn'],
  delete: ['Delete', 'danger'],
  failed: ['Refused', 'danger'],
  present: ['In place'],
  'no room': ['No room'],
  unticked: ['Unticked'],
};

const source = rowSource(files.trackRows);

function cells({ path, label, status, size, to, note }: TrackRow) {
  return [
    <PathText path={label} title={path} />,
    to && <PathText path={splitPath(to)[1]} title={to} />,
    <span className="muted">{formatBytes(size)}</span>,
    <StatusCell look={STATUSES[status]} note={note} />,
  ];
}

export function TracksTab() {
  const sources = useSources('tracks');
  const [form, setForm] = useState(TRACK_DEFAULTS);
  const set = (change: Partial<TrackForm>) => setForm((before) => ({ ...before, ...change }));
  const ticking = useTicks(sources?.paths);
  const { ticks } = ticking;
  const options = trackOptionsOf(form);
  const needsTarget = form.job !== 'rename' && !form.target;
  const input =
    sources && typeof options !== 'string' && !needsTarget
      ? { paths: sources.paths, revision: sources.revision, options, ticks }
      : undefined;
  const preview = usePreview(files.planTracks, input, 150);
  const changer = useChange((ending) => {
    // Otherwise the next preview would offer to remove what has just arrived.
    if (ending === 'applied') set({ clear: 'never' });
    refresh('tracks');
  });
  const { value: list, current } = preview;
  const count = current?.counts[form.job] ?? 0;
  const removed = (current?.counts.trash ?? 0) + (current?.counts.delete ?? 0);
  const [verb] = STATUSES[form.job];
  const also =
    removed > 0 ? `, ${form.forGood ? 'delete' : 'trash'} ${plural(removed, 'file')}` : '';
  const done =
    removed > 0 ? 'Changed' : { copy: 'Copied', move: 'Moved', rename: 'Renamed' }[form.job];
  return (
    <Workspace
      tab="tracks"
      intro={INTRO}
      command={trackCommandOf(form, sources?.paths ?? [], !ticks)}
      options={<TrackFields form={form} set={set} />}
      preview={typeof options === 'string' ? { ...preview, error: options } : preview}
      changer={changer}
      summary={
        <>
          <Counts counts={list?.counts} statuses={STATUSES} />
          {list?.free !== undefined &&
            `${list.bytes ? `${formatBytes(list.bytes)}, which leaves ` : ''}${formatBytes(list.free)} free`}
        </>
      }
      action={
        <ApplyButton list={current} count={count + removed} changer={changer} done={done}>
          {count + removed > 0 ? `${verb} ${plural(count, 'track')}${also}` : verb}
        </ApplyButton>
      }
    >
      {needsTarget && (
        <EmptyState
          icon={Usb}
          title="Where should the tracks go?"
          actions={
            <FolderButton
              verb="Choose the folder to fill"
              value={undefined}
              onChange={(target) => set({ target })}
            />
          }
        >
          You will see the plan before anything is copied.
        </EmptyState>
      )}
      {list?.rows === 0 && (
        <EmptyState icon={SearchX} title="No tracks here">
          Only .mp3 and .ogg files count, unless you ask for every file.
        </EmptyState>
      )}
      {list && list.rows > 0 && (
        <Rows
          label="Tracks"
          list={list}
          source={source}
          ticking={{ ...ticking, of: ({ path, label }) => [path, label] }}
          columns={[
            ['File', 'minmax(0, 4fr)'],
            ['New name', 'minmax(0, 4fr)'],
            ['Size', '64px'],
            ['Plan', 'minmax(0, 2fr)'],
          ]}
          cells={cells}
        />
      )}
    </Workspace>
  );
}
