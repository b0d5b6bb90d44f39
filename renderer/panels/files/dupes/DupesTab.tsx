import { CircleCheck, Copy } from 'lucide-react';
import { useState } from 'react';
import type { DupeChoice, DupeRow } from '../../../../app/contract/files';
import { Badge, EmptyState } from '../../../components/Feedback';
import { Checkbox, Select } from '../../../components/Form';
import { formatBytes, formatDateTime, plural } from '../../../lib/format';
import { ApplyButton } from '../shared/ApplyButton';
import { files } from '../shared/client';
import { Labelled } from '../shared/Labelled';
import { pathWithin, visible } from '../shared/names';
import { PathText } from '../shared/PathText';
import { Problems } from '../shared/Problems';
import { Rows, rowSource, TIME_WIDTH } from '../shared/Rows';
import { useChange } from '../shared/use-change';
import { usePreview } from '../shared/use-preview';
import { useTicks } from '../shared/use-ticks';
import { Workspace } from '../shared/Workspace';
import { refresh, useSources } from '../state';
import styles from './DupesTab.module.css';

const INTRO = {
  icon: Copy,
  title: 'Find duplicate files',
  text: 'Drop folders and choose what to keep. The other copies are compared byte for byte, then go to the trash or become links.',
};

const RULES = [
  { value: 'oldest', label: 'The oldest' },
  { value: 'newest', label: 'The newest' },
  { value: 'shortest', label: 'The shortest path' },
  { value: 'first', label: 'The first found' },
] as const;
const ACTIONS = [
  { value: 'trash', label: 'Go to the trash' },
  { value: 'hardlink', label: 'Become hard links' },
  { value: 'symlink', label: 'Become symbolic links' },
] as const;
const MIN_SIZES = [1, 2 ** 10, 2 ** 20, 100 * 2 ** 20].map((bytes) => ({
  value: String(bytes),
  label: formatBytes(bytes).replace('.0', ''),
}));

const source = rowSource(files.dupeRows);

function cellsOf(
  row: DupeRow,
  verb: string,
  setKept: (path: string, kept: boolean) => void,
  folder: string,
) {
  if (row.status === 'set') {
    return [
      <span className="truncate">{visible(row.name)}</span>,
      <span className="muted">{`${row.copies} × ${formatBytes(row.size)}`}</span>,
      null,
      null,
    ];
  }
  const { path, links, last, status } = row;
  return [
    <>
      <PathText path={pathWithin(folder, path)} title={[path, ...links].join(', ')} />
      {links.length > 0 && <Badge>and {plural(links.length, 'hard link')}</Badge>}
    </>,
    <span className="muted">{formatDateTime(row.modified)}</span>,
    <Checkbox
      aria-label={`Keep ${visible(path)}`}
      title={last ? 'The last copy stays. Keep another one first.' : undefined}
      value={status === 'keep'}
      disabled={last}
      tabIndex={-1}
      onChange={(kept) => setKept(path, kept)}
    />,
    status === 'keep' ? <Badge tone="ok">Keep</Badge> : <Badge tone="warn">{verb}</Badge>,
  ];
}

export function DupesTab() {
  const sources = useSources('dupes');
  const [minSize, setMinSize] = useState('1');
  const [choice, setChoice] = useState<DupeChoice>({ keep: 'oldest', action: 'trash', byHand: {} });
  const { keep, action, byHand } = choice;
  const scan = usePreview(
    files.findDupes,
    sources && { paths: sources.paths, revision: sources.revision, minSize: Number(minSize) },
  );
  const ticking = useTicks(sources?.paths);
  const { ticks } = ticking;
  const plan = usePreview(
    files.planDupes,
    scan.value && { id: scan.value.id, choice: { ...choice, ticks } },
  );
  const changer = useChange(() => refresh('dupes'));
  // Where nothing could be read, "no duplicates" would be a false comfort.
  const unread = scan.current?.files === 0 ? scan.current.problems[0] : undefined;
  const list = unread ? undefined : plan.value;
  const ready = scan.current && plan.current;
  const count = ready?.counts.remove ?? 0;
  const [verb, done] = action === 'trash' ? ['Trash', 'Trashed'] : ['Link', 'Linked'];
  const setKept = (path: string, kept: boolean) =>
    setChoice({ ...choice, byHand: { ...byHand, [path]: kept } });
  const keptByHand = Object.keys(byHand).filter((path) => byHand[path]);
  const options = (
    <>
      <Labelled label="Keep">
        <Select
          value={keep}
          choices={RULES}
          onChange={(keep) => setChoice({ action, keep, byHand: {} })}
        />
      </Labelled>
      <Labelled label="The others">
        <Select
          value={action}
          choices={ACTIONS}
          onChange={(action) => setChoice({ ...choice, action })}
        />
      </Labelled>
      <Labelled label="At least">
        <Select value={minSize} choices={MIN_SIZES} onChange={setMinSize} />
      </Labelled>
    </>
  );
  return (
    <Workspace
      tab="dupes"
      intro={INTRO}
      command={[
        ...['dupes', '--keep', keep, '--min-size', minSize],
        // The command cannot say all that ticks can, so with ticks it only lists.
        ...(ticks || Object.keys(byHand).length > 0 ? ['--dry-run'] : []),
        ...keptByHand.flatMap((path) => ['--keep-path', path]),
        `--${action}`,
        ...(sources?.paths ?? []),
      ]}
      options={options}
      preview={{
        ...scan,
        error: scan.error ?? plan.error ?? (unread && `${unread.path}: ${unread.reason}`),
      }}
      changer={changer}
      summary={
        list && (
          <>
            {plural(list.counts.set ?? 0, 'set')} among {plural(scan.value?.files ?? 0, 'file')},{' '}
            {formatBytes(list.bytes)} to free
            <Problems problems={scan.value?.problems} />
          </>
        )
      }
      action={
        <ApplyButton list={ready} count={count} changer={changer} done={done}>
          {count > 0 ? `${verb} ${plural(count, 'copy', 'copies')}` : verb}
        </ApplyButton>
      }
    >
      {list?.rows === 0 ? (
        <EmptyState icon={CircleCheck} title="No duplicates">
          No two files here have the same content. Hard links do not count.
        </EmptyState>
      ) : (
        list && (
          <Rows
            label="Duplicates"
            list={list}
            source={source}
            columns={[
              ['File', 'minmax(0, 1fr)'],
              ['Modified', TIME_WIDTH],
              ['Keep', '30px'],
              ['Plan', '50px'],
            ]}
            cells={(row) =>
              cellsOf(
                row,
                verb,
                setKept,
                sources?.paths.length === 1 ? (sources.paths[0] ?? '') : '',
              )
            }
            ticking={{
              ...ticking,
              of: (row) => row.status === 'set' && [row.digest, `the copies of ${row.name}`],
            }}
            rowClass={({ status }) => status === 'set' && styles.set}
          />
        )
      )}
    </Workspace>
  );
}
