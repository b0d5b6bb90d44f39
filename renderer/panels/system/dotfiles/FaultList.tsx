import type { Fault } from '../../../../app/contract/scim';
import { DiffView } from '../../../components/DiffView';
import { Checkbox } from '../../../components/Form';
import { sentence } from '../../../lib/format';
import styles from './Dotfiles.module.css';

interface FaultListProps {
  faults: Fault[];
  isTicked: (fault: Fault) => boolean;
  onTick: (fault: Fault, ticked: boolean) => void;
}

export function FaultList({ faults, isTicked, onTick }: FaultListProps) {
  return (
    <ul aria-label="Faults" tabIndex={0} className={styles.faults}>
      {faults.map((fault) => {
        const { id, path, live, problem, remedy, hunks } = fault;
        return (
          <li key={id} className={styles.fault}>
            <div className={styles.about}>
              <Checkbox
                disabled={!remedy}
                value={isTicked(fault)}
                onChange={(ticked) => onTick(fault, ticked)}
              >
                <bdi className="mono">{path}</bdi>
                {live && <bdi className="mono muted">{live}</bdi>}
              </Checkbox>
              <p>
                {sentence(problem)}.{' '}
                <span className="muted">
                  {remedy ? `Mending will ${remedy}.` : 'This needs your hand.'}
                </span>
              </p>
            </div>
            {hunks && hunks.length > 0 && (
              <div
                role="region"
                aria-label={`Diff of ${path}`}
                tabIndex={0}
                className={styles.diff}
              >
                <DiffView hunks={hunks} />
              </div>
            )}
          </li>
        );
      })}
    </ul>
  );
}
