import { FileCheck2, PackageSearch } from 'lucide-react';
import { useMemo } from 'react';
import {
  DIFFERENCES,
  type Difference,
  type Verification,
} from '../../../../app/contract/system-files';
import { Badge, EmptyState } from '../../../components/Feedback';
import { plural } from '../../../lib/format';
import type { Job } from '../../../lib/use-call';
import { client, useSubject } from '../state';
import type { ListKind } from '../table/Listing';
import { share } from '../table/Table';
import { Scan } from './Scan';

/** An edited config is expected; an edited program is not. */
function toneOf({ kind, isConfig }: Difference) {
  if (kind === 'changed') return isConfig ? 'info' : 'danger';
  return kind === 'nx' ? 'warn' : undefined;
}

const RANKS = ['danger', 'info', 'warn', undefined];
const stateOf = ({ kind, isConfig }: Difference) =>
  `${DIFFERENCES[kind]}${isConfig ? ' config' : ''}`;

const differences: ListKind<Difference> = {
  one: 'difference',
  noun: 'differences',
  keyOf: (row) => `${row.package} ${row.path} ${row.reason ?? ''}`,
  columns: [
    {
      title: 'State',
      width: '9.5em',
      value: stateOf,
      show: (row) => <Badge tone={toneOf(row)}>{stateOf(row)}</Badge>,
    },
    {
      title: 'File',
      width: share(3),
      look: 'path',
      value: ({ path, reason }) => [path, reason].filter(Boolean).join(': '),
    },
    { title: 'Package', width: share(1), value: (row) => row.package },
  ],
};

export function ChangedFiles({ job }: { job: Job<Verification> }) {
  const name = useSubject('changed').trim();
  const value = useMemo(() => {
    const rank = (row: Difference) => RANKS.indexOf(toneOf(row));
    return (
      job.value && { ...job.value, rows: job.value.rows.toSorted((a, b) => rank(a) - rank(b)) }
    );
  }, [job.value]);
  const checked = `${plural(value?.packages ?? 0, 'package')} checked`;
  return (
    <Scan
      tab="changed"
      kind={{ ...differences, footnote: checked }}
      job={{ ...job, value }}
      label="Package to check"
      placeholder="A package’s name, or nothing for all"
      verb="Check"
      start={() => void job.run((options) => client.verify({ name }, options))}
      args={['pacman-fsck', ...(name ? ['-p', name] : [])]}
      intro={
        <EmptyState icon={PackageSearch} title="Which installed files were changed?">
          Check compares each file with the checksum that dpkg or pacman keeps. For all packages
          that can take minutes.
        </EmptyState>
      }
      nothingFound={
        <EmptyState icon={FileCheck2} title="Every file is as it was installed">
          {checked}.
        </EmptyState>
      }
    />
  );
}
