import { Copy, X } from 'lucide-react';
import { useCallback, useEffect, useRef, type KeyboardEvent, type ReactElement } from 'react';
import type { Process, ProcessDetails } from '../../../../app/contract/system';
import { Button, IconButton } from '../../../components/Button';
import { Notice, ProgressBar } from '../../../components/Feedback';
import { SectionHeading } from '../../../components/Layout';
import {
  classes,
  formatCommand,
  formatDateTime,
  formatDuration,
  plural,
  sentence,
} from '../../../lib/format';
import { copyText } from '../../../lib/toasts';
import { formatRate } from '../figures';
import { openJournal } from '../open-in-logs';
import { client } from '../state';
import { EVERY_MS, usePoll } from '../use-poll';
import styles from './Details.module.css';
import { Environment } from './Environment';
import { Files, Part, Sockets } from './Holdings';
import { ProcessCharts } from './ProcessCharts';
import { ProcessLink } from './ProcessLink';
import { closeDetails, type Named } from './selection';
import { StopButtons } from './Stop';
import { WatchButton } from './Watched';

function Relative({ process }: { process: Process }) {
  return (
    <span className="row">
      <ProcessLink to={process} /> <span className="muted">{process.pid}</span>
    </span>
  );
}

function CommandLine({ argv }: { argv: string[] }) {
  // A program that retitles itself has one argument, which is no file's name.
  const line = argv.length === 1 ? (argv[0] ?? '') : formatCommand(argv);
  return (
    <section aria-label="Command line">
      <SectionHeading title="Command line">
        {line && (
          <IconButton icon={Copy} label="Copy the command line" onClick={() => copyText(line)} />
        )}
      </SectionHeading>
      <pre className={styles.command} tabIndex={0}>
        {line || <span className="muted">None, as for the kernel’s own threads</span>}
      </pre>
    </section>
  );
}

function Facts({ details }: { details: ProcessDetails }) {
  const { process, folder, program, parent, startedAt, history, state, threads, unit } = details;
  const { read, written = 0 } = process;
  const age = Math.max((history.at(-1)?.at ?? 0) - startedAt, 1000);
  const facts: [string, ReactElement | string | false | undefined][] = [
    [
      'Working folder',
      folder ? <code>{folder}</code> : <span className="muted">Not readable</span>,
    ],
    ['Program', program && <code>{program}</code>],
    ['User', process.user],
    [
      'Started',
      `${formatDateTime(startedAt, 'seconds')} (${formatDuration(age - (age % 1000))} ago)`,
    ],
    ['State', state && `${sentence(state)}, ${plural(threads ?? 1, 'thread')}`],
    ['Disk', read !== undefined && `Reads ${formatRate(read)}, writes ${formatRate(written)}`],
    ['Parent', parent && <Relative process={parent} />],
    [
      'Unit',
      unit && (
        <span className="row">
          <span className="grow">{unit}</span>
          <Button onClick={() => openJournal(unit)}>Journal</Button>
        </span>
      ),
    ],
  ];
  return (
    <dl className={styles.facts}>
      {facts
        .filter(([, value]) => value)
        .map(([label, value]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

/** The last that was known of a process, and whether it has ended since. */
function useDetails({ pid, started }: Named) {
  const last = useRef<ProcessDetails>(undefined);
  const ended = useRef(false);
  const read = useCallback(async () => {
    const key = { pid, started: started ?? last.current?.process.started };
    const now = ended.current ? null : await client.details(key);
    if (now) last.current = now;
    else ended.current = true;
    return { details: last.current, ended: ended.current };
  }, [pid, started]);
  const { value, error, refresh } = usePoll(read, EVERY_MS);
  return { ...value, error, refresh };
}

export function Details({ selected }: { selected: Named }) {
  const { details, ended, error, refresh } = useDetails(selected);
  const { pid, name } = details?.process ?? selected;
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);

  function onKeyDown({ key, currentTarget, target }: KeyboardEvent) {
    // Keys that are pressed in a dialog arrive here too.
    if (key === 'Escape' && currentTarget.contains(target as Node)) closeDetails();
  }

  return (
    <aside className={styles.details} aria-label={`Process ${pid}`} onKeyDown={onKeyDown}>
      <div className={classes('row', styles.top)}>
        <h2 ref={heading} tabIndex={-1} className="grow truncate" data-focus-home>
          {name} <span className="muted">{pid}</span>
        </h2>
        {details && !ended && (
          <>
            <StopButtons process={details.process} onEnd={refresh} />
            <WatchButton pid={pid} name={name} />
          </>
        )}
        <IconButton icon={X} label="Close the details" shortcut="Esc" onClick={closeDetails} />
      </div>
      {error && (
        <Notice tone="danger" banner>
          {sentence(error)}
        </Notice>
      )}
      {ended && <Notice banner>This process has ended.</Notice>}
      <div className={styles.body}>
        {!details && !ended && !error && <ProgressBar label="Reading the process" />}
        {details && (
          <>
            <ProcessCharts details={details} />
            <CommandLine argv={details.argv} />
            <Facts details={details} />
            <Part title="Children" found={details.children}>
              {(child) => <Relative process={child} />}
            </Part>
            <Sockets found={details.sockets} />
            <Files found={details.files} />
            {!ended && <Environment process={details.process} />}
          </>
        )}
      </div>
    </aside>
  );
}
