import { Folder } from 'lucide-react';
import type { RenameRow } from '../../../../app/contract/files';
import { files } from '../shared/client';
import { PathText } from '../shared/PathText';
import { Rows, rowSource } from '../shared/Rows';
import { StatusCell, type Statuses } from '../shared/Status';
import type { Ticking } from '../shared/use-ticks';
import { NewName } from './NewName';

export const NAME_STATUSES: Statuses<RenameRow['status']> = {
  rename: ['Ready', 'ok'],
  match: ['Matches', 'ok'],
  mismatch: ['Changed', 'danger'],
  conflict: ['Conflict', 'danger'],
  failed: ['Refused', 'danger'],
  duplicate: ['Duplicate', 'warn'],
  unchanged: ['Left alone'],
  unticked: ['Unticked'],
  unhashed: ['No hash'],
  skipped: ['Skipped'],
};

const source = rowSource(files.renameRows);

interface NameRowsProps {
  list: { id: string; rows: number; counts: Partial<Record<RenameRow['status'], number>> };
  /** Shows only the rows with this status. */
  only?: RenameRow['status'];
  /** Absent when names are only checked. */
  ticking?: Ticking;
  /** Set while there is nothing but the old names to show. */
  bare: boolean;
}

export function NameRows({ list, only, ticking, bare }: NameRowsProps) {
  function cells({ path, label, status, folder, hash, to, note }: RenameRow) {
    const name = (
      <>
        {folder && <Folder className="muted" aria-label="Folder" />}
        <PathText path={label} title={path} />
      </>
    );
    if (bare && status === 'unchanged') return [name, null, null];
    const result =
      to && to !== path ? (
        <NewName from={path} to={to} />
      ) : (
        !to && <span className="mono truncate">{hash}</span>
      );
    return [
      name,
      result,
      <StatusCell
        look={NAME_STATUSES[status]}
        note={note?.replace(/^name taken by other content:/, 'taken by')}
      />,
    ];
  }
  const { conflict, failed, duplicate, mismatch } = list.counts;
  const hasReasons = Boolean(conflict ?? failed ?? duplicate ?? mismatch);
  return (
    <Rows<RenameRow>
      label="Names"
      list={only ? { id: list.id, rows: list.counts[only] ?? 0, status: only } : list}
      source={source}
      ticking={
        ticking && {
          ...ticking,
          of: ({ path, label }) => [path, label],
        }
      }
      columns={[
        ['File', 'minmax(0, 4fr)'],
        [ticking ? 'New name' : 'Hash', 'minmax(0, 5fr)'],
        ['Status', `minmax(0, ${hasReasons ? 5 : 2.5}fr)`],
      ]}
      cells={cells}
    />
  );
}
