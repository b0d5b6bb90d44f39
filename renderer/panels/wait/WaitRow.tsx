import {
  BellRing,
  CircleAlert,
  CircleCheck,
  CircleDashed,
  CircleSlash,
  CircleStop,
  Pencil,
  RotateCw,
  Star,
  TimerOff,
  X,
} from 'lucide-react';
import type { CommandRun, Wait } from '../../../app/contract/wait';
import { CopyCommand, IconButton } from '../../components/Button';
import { Badge } from '../../components/Feedback';
import { classes, formatDuration, plural } from '../../lib/format';
import { attempt } from '../../lib/toasts';
import { client } from './client';
import { asListed, fillDraft, startAgain } from './draft';
import { keepMonitoring } from './monitor';
import { Strip } from './Strip';
import { tpingArgs } from './tping-args';
import styles from './WaitRow.module.css';

const ICONS = {
  waiting: CircleDashed,
  reached: CircleCheck,
  'gave-up': TimerOff,
  stopped: CircleSlash,
  failed: CircleAlert,
};

function stateOf({ state, awaiting, options: { goal } }: Wait): string {
  switch (state) {
    case 'waiting':
      if (awaiting === 'down') return 'Waiting to go down';
      return goal === 'cycle' ? 'Waiting to come back' : 'Waiting';
    case 'reached':
      return { up: 'Up', down: 'Down', cycle: 'Back up' }[goal];
    case 'gave-up':
      return 'Gave up';
    case 'stopped':
      return 'Stopped';
    case 'failed':
      return 'Failed';
  }
}

export function isBusy({ state, command }: Wait): boolean {
  return state === 'waiting' || (command !== undefined && command.status === undefined);
}

function CommandResult({ command, run }: { command: string; run: CommandRun }) {
  const { status, output } = run;
  return (
    <div className={styles.command}>
      <div className="row">
        <code className="truncate">$ {command}</code>
        {status === undefined && <Badge tone="info">running</Badge>}
        {status === 0 && <Badge tone="ok">done</Badge>}
        {Boolean(status) && <Badge tone="danger">exit {status}</Badge>}
      </div>
      {output.trim() && <pre tabIndex={0}>{output.trimEnd()}</pre>}
    </div>
  );
}

function Actions({ wait, saved }: { wait: Wait; saved: boolean }) {
  const { id, target, label, options } = wait;
  const toggleSaved = () =>
    attempt(saved ? client.forget({ label }) : client.save({ target, label, options }));
  const edit = () => fillDraft({ targets: asListed(target), options, optionsShown: true });
  return (
    <div className={styles.actions}>
      <IconButton icon={Star} label="Save" aria-pressed={saved} onClick={toggleSaved} />
      <IconButton icon={Pencil} label="Edit" onClick={edit} />
      <IconButton icon={BellRing} label="Keep monitoring" onClick={() => keepMonitoring(wait)} />
      <CopyCommand args={tpingArgs(wait)} />
      {isBusy(wait) ? (
        <IconButton icon={CircleStop} label="Stop" onClick={() => attempt(client.stop({ id }))} />
      ) : (
        <IconButton icon={RotateCw} label="Wait again" onClick={() => attempt(startAgain(wait))} />
      )}
      <IconButton icon={X} label="Remove" onClick={() => attempt(client.remove({ id }))} />
    </div>
  );
}

export function WaitRow({ wait, saved, now }: { wait: Wait; saved: boolean; now: number }) {
  const Icon = ICONS[wait.state];
  const last = wait.attempts.at(-1);
  const reason = wait.problem ?? last?.detail;
  const runningFor = Math.floor(Math.max(now - wait.startedAt, 0) / 1000) * 1000;
  const waited = wait.endedAt === undefined ? runningFor : wait.endedAt - wait.startedAt;
  return (
    <li className={styles.row} data-state={wait.state} aria-label={wait.label}>
      <Icon aria-hidden className={styles.icon} />
      <div className="grow">
        <div className={classes('truncate', styles.label)} title={wait.label}>
          {wait.label}
        </div>
        <div className={classes('truncate', styles.note)} title={reason}>
          <span className={styles.state}>{stateOf(wait)}</span>
          {reason && ` · ${reason}`}
          {wait.resumed && ' · resumed after a restart'}
        </div>
      </div>
      <div>
        <Strip key={wait.id} wait={wait} />
        <div className={classes(styles.note, styles.figure)}>
          {last ? formatDuration(last.ms) : '–'}
        </div>
      </div>
      <div className={styles.figure}>
        <div>{waited === 0 ? '0 s' : formatDuration(waited)}</div>
        <div className={styles.note}>{plural(wait.attemptCount, 'try', 'tries')}</div>
      </div>
      <Actions wait={wait} saved={saved} />
      {wait.command && <CommandResult command={wait.options.command} run={wait.command} />}
    </li>
  );
}
