import { useState } from 'react';
import type { Operator } from '../../../../app/contract/scim';
import { Button } from '../../../components/Button';
import { Segmented } from '../../../components/Form';
import { Dialog } from '../../../components/Overlay';
import { classes, plural } from '../../../lib/format';
import { useCall } from '../../../lib/use-call';
import { scim } from './client';
import styles from './Dotfiles.module.css';

const OPERATORS = [
  { value: '->', label: 'Link' },
  { value: '+>', label: 'Relative link' },
  { value: '>', label: 'Copy' },
] as const;

interface AdoptDialogProps {
  folder: string;
  files: string[];
  onAdopt: (operator: Operator) => void;
  onClose: () => void;
}

export function AdoptDialog({ folder, files, onAdopt, onClose }: AdoptDialogProps) {
  const [operator, setOperator] = useState<Operator>('->');
  const { value: lines, error } = useCall(scim.planAdoption, { folder, files, operator });
  return (
    <Dialog
      title="Add files to the repository"
      width={560}
      problem={error}
      onClose={onClose}
      onSubmit={() => onAdopt(operator)}
      footer={
        <Button type="submit" variant="primary" disabled={!lines || error !== undefined}>
          Add {plural(files.length, 'file')}
        </Button>
      }
    >
      <div className="stack">
        <div className="row">
          <Segmented label="Keep as" choices={OPERATORS} value={operator} onChange={setOperator} />
        </div>
        <p className="muted">
          Each file is copied into the repository, and{' '}
          {operator === '>' ? 'also stays where it is.' : 'a link takes its place.'}
        </p>
        <ul aria-label="New lines" className={classes('mono', styles.lines)}>
          {lines?.map((line) => (
            <li key={line}>{line}</li>
          ))}
        </ul>
      </div>
    </Dialog>
  );
}
