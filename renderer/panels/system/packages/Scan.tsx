import type { ReactNode } from 'react';
import type { Found } from '../../../../app/contract/system';
import { Button, CopyCommand } from '../../../components/Button';
import { Notice, ProgressBar } from '../../../components/Feedback';
import { TextInput } from '../../../components/Form';
import { Toolbar } from '../../../components/Layout';
import { sentence } from '../../../lib/format';
import type { Job } from '../../../lib/use-call';
import { setSubject, useSubject, type Tab } from '../state';
import { FixedResults } from '../table/FixedResults';
import type { ListKind } from '../table/Listing';
import { SearchField } from '../table/SearchField';

interface ScanProps<Row> {
  tab: Tab;
  kind: ListKind<Row>;
  job: Omit<Job<Found<Row>>, 'run'>;
  /** The field that says what to look at, and the button that starts. */
  label: string;
  placeholder: string;
  verb: string;
  start: () => void;
  /** The command that does the same. */
  args: string[];
  tools?: ReactNode;
  /** Shown until there is a result, and in place of one without rows. */
  intro: ReactNode;
  nothingFound: ReactNode;
}

/** A tab whose list is made on request, with progress, and can then be searched. */
export function Scan<Row>(props: ScanProps<Row>) {
  const { tab, kind, job, verb, start } = props;
  const subject = useSubject(tab);
  // An earlier result would pass for the answer to the new question.
  const found = job.busy || job.error ? undefined : job.value;
  return (
    <>
      <Toolbar>
        <TextInput
          mono
          className="grow"
          aria-label={props.label}
          placeholder={props.placeholder}
          value={subject}
          onChange={(text) => setSubject(tab, text)}
          onKeyDown={({ key }) => key === 'Enter' && start()}
        />
        {props.tools}
        <Button variant="primary" onClick={start}>
          {verb}
        </Button>
        <CopyCommand args={props.args} />
      </Toolbar>
      {job.busy && (
        <Toolbar>
          <div className="grow">
            <ProgressBar label="Reading" progress={job.progress} onCancel={job.cancel} />
          </div>
        </Toolbar>
      )}
      {job.error && !job.busy && (
        <Notice tone="danger" banner>
          {sentence(job.error)}
        </Notice>
      )}
      {!found ? (
        props.intro
      ) : found.total === 0 && !found.problems?.length ? (
        props.nothingFound
      ) : (
        <>
          <Toolbar>
            <SearchField tab={tab} label={`Search ${kind.noun}`} placeholder="Search these" />
          </Toolbar>
          <FixedResults tab={tab} kind={kind} found={found} />
        </>
      )}
    </>
  );
}
