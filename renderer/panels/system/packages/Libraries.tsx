import { FileCheck2, Library as LibraryIcon } from 'lucide-react';
import { useEffect } from 'react';
import type { Library } from '../../../../app/contract/system-files';
import { Button } from '../../../components/Button';
import { Badge, EmptyState } from '../../../components/Feedback';
import type { CallOptions } from '../../../lib/engine';
import { pick } from '../../../lib/pick';
import { attempt } from '../../../lib/toasts';
import { useJob } from '../../../lib/use-call';
import type { Found } from '../../../../app/contract/system';
import { client, showLibraries, useChoices, useSubject } from '../state';
import type { ListKind } from '../table/Listing';
import { share } from '../table/Table';
import { Scan } from './Scan';

const libraries: ListKind<Library> = {
  one: 'library',
  noun: 'libraries',
  keyOf: ({ name }) => name,
  columns: [
    { title: 'Library', width: share(1), look: 'name', value: ({ name }) => name },
    {
      title: 'Path',
      width: share(2),
      look: 'code',
      value: ({ path }) => path ?? 'not found',
      show: ({ path }) => path ?? <Badge tone="danger">not found</Badge>,
    },
    { title: 'Needed by', width: share(1), look: 'muted', value: ({ neededBy }) => neededBy },
    { title: 'Package', width: share(1), value: (library) => library.package ?? '' },
  ],
};

/** Those that are not found come first. */
async function read(program: string, options: CallOptions) {
  const found = await client.libraries({ program }, options);
  const isFound = ({ path }: Library) => Number(path !== undefined);
  return { ...found, rows: found.rows.toSorted((a, b) => isFound(a) - isFound(b)) };
}

async function browse(): Promise<void> {
  const [file] = await pick({ title: 'Choose a program or a library', kind: 'file' });
  if (file) showLibraries(file);
}

export function Libraries() {
  const typed = useSubject('libraries').trim();
  const asked = useChoices((choices) => choices.librariesOf);
  const { run, ...job } = useJob<Found<Library>>();
  useEffect(() => {
    if (asked) void run((options) => read(asked.program, options));
  }, [asked, run]);
  return (
    <Scan
      tab="libraries"
      kind={{ ...libraries, footnote: asked && `Of ${asked.program}` }}
      job={job}
      label="Program or library"
      placeholder="A path, or a program’s name"
      verb="Show"
      start={() => (typed ? showLibraries(typed) : attempt(browse()))}
      tools={<Button onClick={() => attempt(browse())}>Browse…</Button>}
      args={['elf-deps', 'ldd-deep', ...(typed.startsWith('-') ? ['--'] : []), typed]}
      intro={
        <EmptyState
          icon={LibraryIcon}
          title="Which libraries does a program need?"
          actions={<Button onClick={() => showLibraries('ls')}>Try it on ls</Button>}
        >
          Name or drop a program to see where each library is found, which package has it, and which
          are missing. The program is read, and never run.
        </EmptyState>
      }
      nothingFound={<EmptyState icon={FileCheck2} title="It needs no libraries" />}
    />
  );
}
