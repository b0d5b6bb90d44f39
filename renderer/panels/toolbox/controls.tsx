import { Eye, EyeOff, FolderOpen, X } from 'lucide-react';
import { useState, type ClipboardEvent, type ComponentProps } from 'react';
import { Button, IconButton } from '../../components/Button';
import { TextArea, TextInput } from '../../components/Form';
import { pick } from '../../lib/pick';
import { attempt } from '../../lib/toasts';
import styles from './controls.module.css';

type TextProps = ComponentProps<typeof TextInput>;

export function SecretInput(props: TextProps) {
  const [shown, setShown] = useState(false);
  return (
    <div className="row">
      <TextInput {...props} mono className="grow" type={shown ? 'text' : 'password'} />
      <IconButton
        icon={shown ? EyeOff : Eye}
        label={shown ? 'Hide' : 'Show'}
        onClick={() => setShown(!shown)}
      />
    </div>
  );
}

function asDataUrl(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(new Error('The picture could not be read.'));
    reader.readAsDataURL(file);
  });
}

/** A text area that also takes a picture from the clipboard, and holds it as a `data:` URL. */
export function PasteArea(props: ComponentProps<typeof TextArea>) {
  const { value, onChange } = props;
  function onPaste(event: ClipboardEvent) {
    const { files, types } = event.clipboardData;
    const picture = [...files].find(({ type }) => type.startsWith('image/'));
    // Spreadsheets put a picture of the cells beside their text.
    if (!picture || types.includes('text/plain')) return;
    event.preventDefault();
    attempt(asDataUrl(picture).then(onChange));
  }
  if (!/^data:image\/\w+;base64,.{40}/.test(value))
    return <TextArea {...props} onPaste={onPaste} />;
  return (
    <div
      role="group"
      aria-label="Pasted picture"
      tabIndex={0}
      className={styles.pasted}
      onPaste={onPaste}
    >
      <img src={value} alt="" />
      <Button icon={X} variant="quiet" onClick={() => onChange('')}>
        Remove the picture
      </Button>
    </div>
  );
}

interface PathProps extends TextProps {
  label: string;
  many?: boolean;
  onPick: (paths: string[]) => void;
}

export function PathInput({ label, many, onPick, ...rest }: PathProps) {
  async function browse() {
    const paths = await pick({ title: label, kind: many ? 'files' : 'file' });
    if (paths.length > 0) onPick(paths);
  }
  return (
    <div className="row">
      <TextInput placeholder="Type a path, or drop a file" {...rest} mono className="grow" />
      <IconButton icon={FolderOpen} label="Browse…" onClick={() => attempt(browse())} />
    </div>
  );
}
