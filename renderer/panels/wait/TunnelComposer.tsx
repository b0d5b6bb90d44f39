import { useEffect, useRef, type Ref } from 'react';
import type { TunnelProblems } from '../../../app/contract/wait';
import { Button } from '../../components/Button';
import { Field, Segmented, TextInput } from '../../components/Form';
import { classes, sentence } from '../../lib/format';
import { attempt } from '../../lib/toasts';
import styles from './Composer.module.css';
import {
  changeTunnelDraft,
  fillTunnelDraft,
  saveTunnelDraft,
  useTunnelDraft,
} from './tunnel-draft';

const DIRECTIONS = [
  { value: 'local', label: 'Reach a port there' },
  { value: 'reverse', label: 'Offer a port from here' },
] as const;

interface PartProps {
  name: keyof TunnelProblems;
  label: string;
  placeholder: string;
  ref?: Ref<HTMLInputElement>;
}

function Part({ name, label, placeholder, ref }: PartProps) {
  const { form, problems } = useTunnelDraft();
  const problem = problems[name];
  return (
    <Field label={label} error={problem && sentence(problem)}>
      <TextInput
        ref={ref}
        mono
        placeholder={placeholder}
        value={form[name]}
        onChange={(value) => changeTunnelDraft({ [name]: value })}
      />
    </Field>
  );
}

/** The form that adds a tunnel, or changes one. */
export function TunnelComposer() {
  const { form, editing, focusCount } = useTunnelDraft();
  const { reverse, target } = form;
  const first = useRef<HTMLInputElement>(null);
  useEffect(() => first.current?.focus(), [focusCount]);
  return (
    <form
      aria-label="Tunnel"
      className={styles.composer}
      onSubmit={(event) => {
        event.preventDefault();
        attempt(saveTunnelDraft());
      }}
    >
      <div className={styles.parts}>
        <Part ref={first} name="destination" label="SSH host" placeholder="user@host" />
        <Part
          name="target"
          label={reverse ? 'Service, as seen from here' : 'Service, as seen from there'}
          placeholder={reverse ? 'localhost:3000' : 'db:5432'}
        />
        <Part
          name="listen"
          label={reverse ? 'Port there' : 'Port here'}
          placeholder={/(?:^|:)(\d+)$/.exec(target.trim())?.[1] ?? 'the same'}
        />
        <Part name="options" label="ssh options" placeholder="-p 2222 -i ~/.ssh/key" />
      </div>
      <div className={classes('row', styles.foot)}>
        <Segmented
          label="Direction"
          choices={DIRECTIONS}
          value={reverse ? 'reverse' : 'local'}
          onChange={(value) => changeTunnelDraft({ reverse: value === 'reverse' })}
        />
        <span className="grow muted truncate">
          It logs in by key, and never asks for a password.
        </span>
        {editing && <Button onClick={() => fillTunnelDraft()}>Cancel</Button>}
        <Button type="submit" variant="primary">
          {editing ? 'Save' : 'Keep it up'}
        </Button>
      </div>
    </form>
  );
}
