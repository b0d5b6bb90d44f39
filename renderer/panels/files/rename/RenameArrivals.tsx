import { Eye } from 'lucide-react';
import type { Algorithm, Naming } from '../../../../app/contract/files';
import { IconButton } from '../../../components/Button';
import { goTo } from '../../../lib/navigation';
import { pick } from '../../../lib/pick';
import { attempt } from '../../../lib/toasts';

function keysOf(naming: Naming) {
  if (naming.style === 'template') return { template: naming.template };
  return naming.style === 'tag' ? { style: 'tag', 'tag-len': naming.length } : naming;
}

/** Opens the rule editor on a watcher that names a folder's new files as the tab would. */
export function RenameArrivals({
  naming,
  algorithm,
  wholeExt,
}: {
  naming: Naming;
  algorithm: Algorithm;
  wholeExt: boolean;
}) {
  async function draftRule() {
    const [folder] = await pick({ title: 'Rename what arrives in', kind: 'folder' });
    if (folder === undefined) return;
    const algo = algorithm === 'fgtk' ? undefined : algorithm;
    const request = {
      name: `Rename in ${folder.replace(/.*[/\\](?=.)/, '')}`,
      when: { kind: 'change', paths: [folder] },
      do: [{ kind: 'hashname', ...keysOf(naming), algo, 'whole-ext': wholeExt || undefined }],
    };
    goTo({ panel: 'watchers', request });
  }
  return (
    <IconButton
      icon={Eye}
      label="Rename what arrives in a folder"
      onClick={() => attempt(draftRule())}
    />
  );
}
