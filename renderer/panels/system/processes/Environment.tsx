import { useState } from 'react';
import type { Process } from '../../../../app/contract/system';
import { Button } from '../../../components/Button';
import { Notice } from '../../../components/Feedback';
import { SectionHeading } from '../../../components/Layout';
import { sentence } from '../../../lib/format';
import { useCall } from '../../../lib/use-call';
import { client } from '../state';
import styles from './Details.module.css';

function Variables({ pid, started }: Process) {
  const { value: variables, error } = useCall(client.environment, { pid, started });
  if (error) return <Notice tone="warn">{sentence(error)}</Notice>;
  return (
    <ul className={styles.list}>
      {variables?.map(([name, value], index) => (
        <li key={index} className="mono">
          <b>{name}</b>={value}
        </li>
      ))}
      {variables?.length === 0 && <li className="muted">It is empty.</li>}
    </ul>
  );
}

/** It often holds secrets, so it is not even read until it is asked for. */
export function Environment({ process }: { process: Process }) {
  const [shown, setShown] = useState(false);
  return (
    <section aria-label="Environment">
      <SectionHeading title="Environment">
        <Button onClick={() => setShown(!shown)}>{shown ? 'Hide' : 'Show'} environment</Button>
      </SectionHeading>
      {shown && <Variables {...process} />}
    </section>
  );
}
