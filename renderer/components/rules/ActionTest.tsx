import { Send, Square } from 'lucide-react';
import { useState } from 'react';
import type { Step, TestResult } from '../../../app/contract/rules';
import { classes, sentence } from '../../lib/format';
import { useJob } from '../../lib/use-call';
import { Button } from '../Button';
import { rules } from './client';
import styles from './Editor.module.css';
import shared from './Rules.module.css';

interface ActionTestProps {
  name: string;
  when: Step;
  action: Step;
}

/** Runs an action as it stands in the form, and says how that went until it is edited. */
export function ActionTest(input: ActionTestProps) {
  const { run, cancel, busy, value, error } = useJob<TestResult>();
  const [tested, setTested] = useState<Step>();
  function start() {
    setTested(input.action);
    void run((options) => rules.testAction(input, options));
  }
  function stop() {
    setTested(undefined);
    cancel();
  }
  const failure = error ?? value?.error;
  const outcome = failure ? sentence(failure) : ['It worked.', value?.output].join(' ');
  const shown = !busy && tested === input.action;
  return (
    <div className={styles.test}>
      <Button icon={busy ? Square : Send} onClick={busy ? stop : start}>
        {busy ? 'Stop the test' : 'Send a test'}
      </Button>
      <p role="status" className={classes('grow', failure ? shared.danger : shared.ok)}>
        {shown && outcome}
      </p>
    </div>
  );
}
