import { Hash } from 'lucide-react';
import { useRef, useState } from 'react';
import type { RenameRow } from '../../../../app/contract/files';
import { plural } from '../../../lib/format';
import { ApplyButton } from '../shared/ApplyButton';
import { files } from '../shared/client';
import { PathText } from '../shared/PathText';
import { Rows, rowSource } from '../shared/Rows';
import { Counts, StatusCell, type Statuses } from '../shared/Status';
import { useChange } from '../shared/use-change';
import { usePreview } from '../shared/use-preview';
import { Workspace } from '../shared/Workspace';
import { refresh, setPaths, useFiles, useSources } from '../state';
import { NewName } from './NewName';
import { RenameArrivals } from './RenameArrivals';
import { commandOf, DEFAULTS, namingOf, RenameOptions } from './RenameOptions';

const INTRO = {
  icon: Hash,
  title: 'Name files by their content',
  text: 'Drop files or folders to see their new names first. No file is ever replaced, and every batch can be undone.',
};

const STATUSES: Statuses<RenameRow['status']> = {
  rename: ['Ready', 'ok'],
  match: ['Matches', 'ok'],
  mismatch: ['Changed', 'danger'],
  conflict: ['Conflict', 'danger'],
  failed: ['Failed', 'danger'],
  duplicate: ['Duplicate', 'warn'],
  unchanged: ['Left alone'],
  unhashed: ['No hash'],
  unticked: ['Unticked'],
  skipped: ['Skipped'],
};

const source = rowSource(files.renameRows);

function cells({ path, label, status, hash, to, note }: RenameRow) {
  return [
    <PathText path={label} title={path} />,
    to ? <NewName from={path} to={to} /> : <span className="mono truncate">{hash}</span>,
    <StatusCell look={STATUSES[status]} note={note} />,
  ];
}

export function RenameTab() {
  const sources = useSources('rename');
  const [options, setOptions] = useState(DEFAULTS);
  const { mode, recursive, algorithm, moveDir } = options;
  const check = mode === 'check';
  const input = sources && {
    paths: sources.paths,
    revision: sources.revision,
    recursive,
    algorithm,
    check,
    naming: namingOf(options),
    moveDir: check ? undefined : moveDir,
  };
  const preview = usePreview(files.planRename, input, 120);
  const renamed = useRef<string[]>([]);
  // Dropped files are gone under their old names, so the list makes way until an undo.
  const changer = useChange((ending) => {
    if (ending === 'applied') {
      renamed.current = sources?.paths ?? [];
      if (useFiles.getState().sources.rename === sources) setPaths('rename', []);
    } else if (ending === 'undone' && !sources) setPaths('rename', renamed.current);
    else refresh('rename');
  });
  const { value: list, current } = preview;
  const count = current?.counts.rename ?? 0;
  return (
    <Workspace
      tab="rename"
      intro={INTRO}
      command={commandOf(options, sources?.paths ?? [])}
      options={
        <>
          <RenameOptions
            options={options}
            set={(change) => setOptions({ ...options, ...change })}
          />
          <RenameArrivals naming={namingOf(options)} algorithm={algorithm} />
        </>
      }
      preview={preview}
      changer={changer}
      summary={
        list?.rows === 0 ? (
          'There are no files here.'
        ) : (
          <Counts counts={list?.counts} statuses={STATUSES} />
        )
      }
      action={
        !check && (
          <ApplyButton list={current} count={count} changer={changer} done="Renamed">
            {count > 0 ? `Apply to ${plural(count, 'file')}` : 'Apply'}
          </ApplyButton>
        )
      }
    >
      {list && (
        <Rows
          label="Names"
          list={list}
          source={source}
          columns={[
            ['File', 'minmax(0, 3fr)'],
            [check ? 'Hash' : 'New name', 'minmax(0, 4fr)'],
            ['Status', 'minmax(0, 4fr)'],
          ]}
          cells={cells}
        />
      )}
    </Workspace>
  );
}
