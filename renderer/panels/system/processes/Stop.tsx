import { useState } from 'react';
import type { Process } from '../../../../app/contract/system';
import { Button } from '../../../components/Button';
import { Notice } from '../../../components/Feedback';
import { Dialog } from '../../../components/Overlay';
import { showToast } from '../../../lib/toasts';
import { useJob } from '../../../lib/use-call';
import { client } from '../state';
import styles from './Details.module.css';

const WAYS = {
  stop: {
    verb: 'Stop',
    effect: 'It is asked to end (SIGTERM), and may save its work first.',
    outlived: 'It was asked to end, and is still running. It may need longer.',
  },
  kill: {
    verb: 'Kill',
    effect: 'It is ended at once (SIGKILL). Work that it has not saved is lost.',
    outlived: 'It is still there. It may be waiting for a disk, or be part of the kernel.',
  },
};

interface Question {
  /** As it was when the button was pressed. */
  process: Process;
  way: keyof typeof WAYS;
}

interface ConfirmProps extends Question {
  ask: (question: Question | undefined) => void;
  onEnd: () => void;
}

function Confirm({ process, way, ask, onEnd }: ConfirmProps) {
  const { pid, started, name, user, command } = process;
  const { verb, effect, outlived } = WAYS[way];
  const { value: ended, error, busy, run } = useJob<boolean>();
  const close = () => ask(undefined);

  async function send() {
    const request = { pid, started, name, force: way === 'kill' };
    if (!(await run((options) => client.stop(request, options)))) return;
    showToast({ message: `${name} (${pid}) has ended` });
    close();
    onEnd();
  }

  const footer = (
    <>
      <Button onClick={close}>{ended === undefined && !busy ? 'Cancel' : 'Close'}</Button>
      {ended === false && way === 'stop' ? (
        <Button variant="danger" onClick={() => ask({ process, way: 'kill' })}>
          Kill…
        </Button>
      ) : (
        <Button variant="danger" disabled={busy} onClick={() => void send()}>
          {busy ? 'Waiting for it to end…' : verb}
        </Button>
      )}
    </>
  );
  return (
    <Dialog title={`${verb} ${name} (${pid})?`} problem={error} footer={footer} onClose={close}>
      <p>
        It runs as {user}. {effect}
      </p>
      {command && (
        <pre className={styles.command} tabIndex={0}>
          {command}
        </pre>
      )}
      {ended === false && <Notice tone="warn">{outlived}</Notice>}
    </Dialog>
  );
}

export function StopButtons({ process, onEnd }: { process: Process; onEnd: () => void }) {
  const [question, ask] = useState<Question>();
  return (
    <>
      <Button onClick={() => ask({ process, way: 'stop' })}>Stop</Button>
      <Button variant="danger" onClick={() => ask({ process, way: 'kill' })}>
        Kill
      </Button>
      {question && <Confirm key={question.way} {...question} ask={ask} onEnd={onEnd} />}
    </>
  );
}
