import { Copy, Ellipsis, Pencil, Play, Square, Trash2 } from 'lucide-react';
import { Switch } from 'radix-ui';
import type { RuleView } from '../../../app/contract/rules';
import { plural } from '../../lib/format';
import { goTo } from '../../lib/navigation';
import { attempt } from '../../lib/toasts';
import { Button, CopyCommand, IconButton } from '../Button';
import { Notice } from '../Feedback';
import { Menu } from '../Overlay';
import { rules } from './client';
import styles from './Rules.module.css';
import { deleteRule, draftRule, editRule, switchRule } from './store';

const STATES = {
  off: 'Switched off',
  starting: 'Starting…',
  ready: 'On',
  running: 'Running',
  elsewhere: 'Run by another Sysdeck',
};

const showOutbox = () => goTo({ panel: 'alerts', request: { outbox: true } });

/** The top of a rule's page: its state, its problem, and all that can be done to it. */
export function RuleHeader({ rule }: { rule: RuleView }) {
  const { written, panel, state, status, problem, command, undelivered } = rule;
  const { name } = written;
  return (
    <>
      <div className={styles.header}>
        <Switch.Root
          aria-label="Switched on"
          className={styles.switch}
          checked={state !== 'off'}
          onCheckedChange={(on) => attempt(switchRule(written, on))}
        >
          <Switch.Thumb />
        </Switch.Root>
        <div className="grow">
          <h2 className="truncate" title={name}>
            {name}
          </h2>
          <p className="muted truncate">{status ?? STATES[state]}</p>
        </div>
        {state === 'running' ? (
          <Button icon={Square} onClick={() => attempt(rules.stopRun({ name }))}>
            Stop
          </Button>
        ) : (
          <Button
            icon={Play}
            disabled={state !== 'ready'}
            onClick={() => attempt(rules.runNow({ name }))}
          >
            {panel === 'alerts' ? 'Test' : 'Run now'}
          </Button>
        )}
        <Button icon={Pencil} onClick={() => attempt(editRule(panel, written))}>
          Edit
        </Button>
        {command && <CopyCommand args={command} />}
        <Menu
          trigger={<IconButton icon={Ellipsis} label="More for this rule" />}
          items={[
            { label: 'Duplicate', icon: Copy, run: () => attempt(draftRule(panel, written)) },
            { label: 'Delete', icon: Trash2, run: () => attempt(deleteRule(written)) },
          ]}
        />
      </div>
      {undelivered > 0 && (
        <Notice tone="warn" banner actions={<Button onClick={showOutbox}>Show the outbox</Button>}>
          Not delivered: {plural(undelivered, 'action')}.
        </Notice>
      )}
      {problem && (
        <Notice tone="warn" banner>
          {problem}
        </Notice>
      )}
    </>
  );
}
