import { FileCheck2, FileQuestion, HardDrive } from 'lucide-react';
import type { Found } from '../../../../app/contract/system';
import { USUAL_FOLDERS } from '../../../../app/contract/system-files';
import { IconButton } from '../../../components/Button';
import { EmptyState } from '../../../components/Feedback';
import { goTo } from '../../../lib/navigation';
import type { Job } from '../../../lib/use-call';
import { client, useSubject } from '../state';
import type { ListKind } from '../table/Listing';
import { share } from '../table/Table';
import { Scan } from './Scan';

const showUsage = (folder: string) =>
  goTo({ panel: 'files', request: { tab: 'usage', paths: [folder] } });

const paths: ListKind<string> = {
  one: 'unowned path',
  noun: 'unowned paths',
  footnote: 'A folder stands for all that is in it',
  keyOf: (path) => path,
  columns: [
    { title: 'Path', width: share(1), look: 'path', value: (path) => path },
    {
      title: 'Actions',
      width: 'var(--control)',
      look: 'actions',
      show: (path) =>
        path.endsWith('/') && (
          <IconButton icon={HardDrive} label="Show disk usage" onClick={() => showUsage(path)} />
        ),
    },
  ],
};

export function UnownedFiles({ job }: { job: Job<Found<string>> }) {
  // A space starts another folder only before a slash or a tilde, since a name may hold spaces.
  const folders = useSubject('unowned')
    .trim()
    .split(/\s+(?=[/~])/)
    .filter(Boolean);
  return (
    <Scan
      tab="unowned"
      kind={paths}
      job={job}
      label="Folders to look in"
      placeholder={USUAL_FOLDERS.join(' ')}
      verb="Find"
      start={() => void job.run((options) => client.unowned({ folders }, options))}
      args={['pacman-extra-files', '--fold', ...folders]}
      intro={
        <EmptyState icon={FileQuestion} title="What did no package put here?">
          Find lists the files that dpkg and pacman know nothing of: your own configs, leftovers,
          and programs that were installed by hand.
        </EmptyState>
      }
      nothingFound={<EmptyState icon={FileCheck2} title="Every file belongs to a package" />}
    />
  );
}
