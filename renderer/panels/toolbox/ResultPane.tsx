import { Copy, Download, FilePen, RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { smallTools, type ToolName } from '../../../app/contract/small-tools';
import type { Report } from '../../../app/contract/small-tools/report';
import { Button, IconButton } from '../../components/Button';
import { Notice, ProgressBar } from '../../components/Feedback';
import { SectionHeading } from '../../components/Layout';
import { MOD } from '../../lib/desktop';
import { classes, plural, sentence } from '../../lib/format';
import { attempt } from '../../lib/toasts';
import { BlockView } from './BlockView';
import { modesOf } from './form';
import styles from './ResultPane.module.css';
import { useToolbox } from './state';
import type { Actions } from './use-actions';
import type { Result } from './use-result';

const MOST_NOTES = 5;
const MOST_BLOCKS = 200;

interface ResultPaneProps {
  name: ToolName;
  result: Result;
  actions: Actions;
  /** Shown while there is no report. */
  children: ReactNode;
}

function ReportView({
  name,
  report: { notes, blocks, text, cut },
}: {
  name: ToolName;
  report: Report;
}) {
  return (
    <>
      {notes.length > 0 && (
        <Notice tone="warn">
          {notes.slice(0, MOST_NOTES).map((note) => (
            <p key={note}>{sentence(note)}</p>
          ))}
          {notes.length > MOST_NOTES && <p>… and {notes.length - MOST_NOTES} more</p>}
        </Notice>
      )}
      {blocks?.slice(0, MOST_BLOCKS).map((block, index) => (
        <BlockView key={index} name={name} block={block} />
      ))}
      {!blocks &&
        (text ? (
          <pre className={styles.text}>{text}</pre>
        ) : (
          <p className="muted">The result is empty.</p>
        ))}
      {(blocks ? blocks.length > MOST_BLOCKS : cut) && (
        <p className="muted">This is the beginning. Copy gives all of it.</p>
      )}
    </>
  );
}

function Buttons({
  name,
  result: { report, current, again },
  actions,
}: Omit<ResultPaneProps, 'children'>) {
  const copies = useToolbox((state) => state.copies);
  const mode = useToolbox((state) => state.forms[name]?.mode);
  if (!report) return null;
  const tool = smallTools[name];
  const { edits, fileName } = report;
  return (
    <div className="row">
      {tool.random && (!mode || mode === modesOf(tool)[0]) ? (
        <Button icon={RefreshCw} onClick={again}>
          Another
        </Button>
      ) : (
        <IconButton icon={RefreshCw} label="Run again" onClick={again} />
      )}
      {edits && !edits.paths.some((path) => copies.includes(path)) && (
        <Button icon={FilePen} onClick={() => current && attempt(actions.rewrite(edits))}>
          Rewrite {plural(edits.paths.length, 'file')}
        </Button>
      )}
      {fileName && (
        <Button icon={Download} onClick={() => attempt(actions.save(fileName))}>
          Save…
        </Button>
      )}
      {!report.binary && (
        <Button icon={Copy} onClick={actions.copy}>
          Copy <kbd>{MOD}Enter</kbd>
        </Button>
      )}
    </div>
  );
}

export function ResultPane({ children, ...props }: ResultPaneProps) {
  const {
    name,
    result,
    actions: { job },
  } = props;
  const running = [job, result].find(({ busy }) => busy);
  return (
    <section aria-label="Result" className={styles.pane}>
      <div className={styles.bar}>
        <SectionHeading title="Result">
          <Buttons {...props} />
        </SectionHeading>
      </div>
      <div tabIndex={0} className={classes('stack', styles.body, result.busy && styles.stale)}>
        {job.error && <Notice tone="danger">{sentence(job.error)}</Notice>}
        {result.report ? <ReportView name={name} report={result.report} /> : children}
      </div>
      {running && (
        <div className={styles.progress}>
          <ProgressBar label="Working" progress={running.progress} onCancel={running.cancel} />
        </div>
      )}
    </section>
  );
}
