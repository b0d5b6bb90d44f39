import { Sheet } from 'lucide-react';
import { Button } from '../../../components/Button';
import { pick } from '../../../lib/pick';
import { attempt } from '../../../lib/toasts';
import { splitPath, visible } from '../shared/names';
import shared from '../shared/shared.module.css';

/** Chooses the CSV file that lists old and new names. */
export function ListButton({
  file,
  onChange,
}: {
  file: string | undefined;
  onChange: (file: string | undefined) => void;
}) {
  const choose = () =>
    attempt(
      pick({ title: 'Choose a CSV file', kind: 'file' }).then(([chosen]) =>
        onChange(chosen ?? file),
      ),
    );
  return (
    <Button icon={Sheet} className={shared.folder} title={file} onClick={choose}>
      <span className="truncate">{file ? visible(splitPath(file)[1]) : 'Choose a CSV file…'}</span>
    </Button>
  );
}
