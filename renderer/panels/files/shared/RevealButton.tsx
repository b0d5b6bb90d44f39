import { FolderSearch } from 'lucide-react';
import { IconButton } from '../../../components/Button';
import { attempt } from '../../../lib/toasts';
import { files } from './client';
import { splitPath, visible } from './names';

export function RevealButton({ path, tabIndex }: { path: string; tabIndex?: number }) {
  return (
    <IconButton
      icon={FolderSearch}
      label={`Reveal ${visible(splitPath(path)[1])} in the file manager`}
      tabIndex={tabIndex}
      onClick={() => attempt(files.reveal({ path }))}
    />
  );
}
