import { FolderInput, X } from 'lucide-react';
import { Button, IconButton } from '../../../components/Button';
import { pick } from '../../../lib/pick';
import { attempt } from '../../../lib/toasts';
import { splitPath, visible } from './names';
import styles from './shared.module.css';

interface FolderButtonProps {
  /** Stands before the folder's name: "Move to". */
  verb: string;
  /** Names the button that takes the choice back, if there is to be one. */
  clear?: string;
  value: string | undefined;
  onChange: (folder: string | undefined) => void;
}

/** Chooses a second folder, besides the one that the tabs share. */
export function FolderButton({ verb, clear, value, onChange }: FolderButtonProps) {
  const choose = () =>
    attempt(pick({ title: verb, kind: 'folder' }).then(([folder]) => onChange(folder ?? value)));
  return (
    <span className="row">
      <Button icon={FolderInput} className={styles.folder} title={value} onClick={choose}>
        <span className="truncate">
          {value ? `${verb} ${visible(splitPath(value)[1] || value)}` : `${verb}…`}
        </span>
      </Button>
      {value && clear && <IconButton icon={X} label={clear} onClick={() => onChange(undefined)} />}
    </span>
  );
}
