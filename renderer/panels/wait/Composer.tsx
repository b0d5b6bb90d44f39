import { SlidersHorizontal } from 'lucide-react';
import { useEffect, useId, useRef, type KeyboardEvent } from 'react';
import { waitOptions, type Goal, type WaitOptions } from '../../../app/contract/wait';
import { Button } from '../../components/Button';
import { Badge } from '../../components/Feedback';
import {
  Checkbox,
  Field,
  Segmented,
  TextArea,
  TextInput,
  type Choice,
} from '../../components/Form';
import { classes, sentence } from '../../lib/format';
import { attempt } from '../../lib/toasts';
import styles from './Composer.module.css';
import { setOption, setTargets, startDraft, useDraft } from './draft';

const MAX_ROWS = 6;
const DEFAULTS = waitOptions.parse({});

const GOALS: Choice<Goal>[] = [
  { value: 'up', label: 'Until up' },
  { value: 'down', label: 'Until down' },
  { value: 'cycle', label: 'Down, then up' },
];

interface OptionProps {
  name: 'timeout' | 'retryDelay' | 'connTimeout' | 'expect' | 'status' | 'command';
  label: string;
  placeholder: string;
  hint?: string;
}

function TextOption({ name, label, placeholder, hint }: OptionProps) {
  const { options, problems } = useDraft();
  const problem = problems[name];
  return (
    <div className={name === 'command' ? styles.wide : undefined}>
      <Field label={label} hint={hint} error={problem && sentence(problem)}>
        <TextInput
          mono
          placeholder={placeholder}
          value={options[name]}
          onChange={(value) => setOption(name, value)}
        />
      </Field>
    </div>
  );
}

function Options() {
  const { options } = useDraft();
  return (
    <div className={styles.options}>
      <TextOption name="timeout" label="Give up after" placeholder="never" />
      <TextOption name="retryDelay" label="Try every" placeholder="1s" />
      <TextOption name="connTimeout" label="Limit per attempt" placeholder="3s" />
      <TextOption name="expect" label="Reply must match" placeholder="any regex" />
      <TextOption name="status" label="HTTP status" placeholder="200-399" />
      <TextOption
        name="command"
        label="On success, run"
        placeholder="a shell command"
        hint="It can use $SYSDECK_TARGET, $SYSDECK_HOST and $SYSDECK_PORT."
      />
      <div className={classes(styles.wide, styles.checks)}>
        <Checkbox value={options.notify} onChange={(value) => setOption('notify', value)}>
          Notify me
        </Checkbox>
        <Checkbox value={options.insecure} onChange={(value) => setOption('insecure', value)}>
          Accept any TLS certificate
        </Checkbox>
      </div>
    </div>
  );
}

/** Folded options still apply, so their number stays in sight. */
function countChanged(options: WaitOptions): number {
  const names = Object.keys(DEFAULTS) as (keyof WaitOptions)[];
  return names.filter((name) => name !== 'goal' && options[name] !== DEFAULTS[name]).length;
}

function submitOnEnter(event: KeyboardEvent<HTMLTextAreaElement>) {
  if (event.key !== 'Enter' || event.shiftKey || event.nativeEvent.isComposing) return;
  event.preventDefault();
  event.currentTarget.form?.requestSubmit();
}

/** The form that starts waits. */
export function Composer() {
  const { targets, options, problems, optionsShown, focusCount } = useDraft();
  const field = useRef<HTMLTextAreaElement>(null);
  const problemId = useId();
  const changed = countChanged(options);
  useEffect(() => field.current?.focus(), [focusCount]);
  return (
    <form
      className={styles.composer}
      onSubmit={(event) => {
        event.preventDefault();
        attempt(startDraft());
      }}
    >
      <div className={styles.line}>
        <TextArea
          ref={field}
          data-focus-home
          aria-label="Targets"
          aria-invalid={problems.targets !== undefined}
          aria-describedby={problems.targets && problemId}
          className={styles.targets}
          placeholder="host:port, a URL, postgres://db, a socket, or a list"
          rows={Math.min(targets.split('\n').length, MAX_ROWS)}
          wrap="off"
          value={targets}
          onChange={setTargets}
          onKeyDown={submitOnEnter}
        />
        <Segmented
          label="What to wait for"
          choices={GOALS}
          value={options.goal}
          onChange={(goal) => setOption('goal', goal)}
        />
        <Button
          icon={SlidersHorizontal}
          aria-expanded={optionsShown}
          onClick={() => useDraft.setState({ optionsShown: !optionsShown })}
        >
          Options {changed > 0 && <Badge tone="info">{changed}</Badge>}
        </Button>
        <Button type="submit" variant="primary">
          Start
        </Button>
      </div>
      {problems.targets && (
        <p id={problemId} role="alert" className={styles.problem}>
          {sentence(problems.targets)}
        </p>
      )}
      {optionsShown && <Options />}
    </form>
  );
}
