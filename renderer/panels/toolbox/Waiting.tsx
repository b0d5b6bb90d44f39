import { Plug, Play, Sparkles } from 'lucide-react';
import type { ToolName } from '../../../app/contract/small-tools';
import { Button } from '../../components/Button';
import { Notice } from '../../components/Feedback';
import { sentence } from '../../lib/format';
import { attempt } from '../../lib/toasts';
import { showExample } from './examples';
import styles from './ResultPane.module.css';
import type { Result } from './use-result';

interface WaitingProps {
  name: ToolName;
  hasExample: boolean;
  /** The form has all that the tool needs. */
  filled: boolean;
  remote: boolean;
  /** The refusal already stands beside a field. */
  blamed: boolean;
  result: Result;
}

/** What stands in the result's place: why there is none, and what would bring one. */
export function Waiting({ name, hasExample, filled, remote, blamed, result }: WaitingProps) {
  const { refusal, busy, stopped, again } = result;
  if (!filled) {
    return (
      <div className={styles.waiting}>
        <p>Nothing to show yet</p>
        <p>
          {remote ? 'Type a host and press Enter.' : 'The result follows the form as you type.'}
        </p>
        {hasExample && (
          <Button icon={Sparkles} onClick={() => attempt(showExample(name))}>
            Try a sample
          </Button>
        )}
      </div>
    );
  }
  if (busy) return null;
  if (blamed)
    return <div className={styles.waiting}>Correct the marked field to see a result.</div>;
  if (refusal) {
    return (
      <Notice tone="danger" actions={<Button onClick={again}>Try again</Button>}>
        {sentence(refusal.problem)}
      </Notice>
    );
  }
  if (!remote && !stopped) return null;
  return (
    <div className={styles.waiting}>
      <p>{stopped ? 'Cancelled.' : 'Nothing is sent until you connect.'}</p>
      <Button variant="primary" icon={remote ? Plug : Play} onClick={again}>
        {remote ? 'Connect' : 'Run again'}
      </Button>
    </div>
  );
}
