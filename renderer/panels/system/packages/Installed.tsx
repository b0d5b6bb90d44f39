import type { Package } from '../../../../app/contract/system';
import { CopyCommand } from '../../../components/Button';
import { formatBytes } from '../../../lib/format';
import { client, useWords } from '../state';
import { Listing, type ListingKind } from '../table/Listing';
import { share } from '../table/Table';

const packages: ListingKind<Package> = {
  tab: 'packages',
  one: 'package',
  noun: 'packages',
  placeholder: 'Words in any order, such as: ssl dev',
  find: client.packages,
  keyOf: ({ manager, name, version }) => `${manager} ${name} ${version}`,
  columns: [
    { title: 'Name', width: share(3), look: 'name', value: ({ name }) => name },
    { title: 'Version', width: share(2), look: 'code', value: ({ version }) => version },
    { title: 'Summary', width: share(5), look: 'muted', value: ({ summary }) => summary },
    { title: 'From', width: '4em', look: 'muted', value: ({ manager }) => manager },
    {
      title: 'Size',
      width: '5.4em',
      look: 'figure',
      value: ({ size }) => size ?? 0,
      show: ({ size }) => (size === undefined ? '' : formatBytes(size)),
    },
  ],
};

function qiArgs(search: string): string[] {
  const words = search.match(/\S+/g) ?? [];
  return ['qi', ...(words.some((word) => word.startsWith('-')) ? ['--'] : []), ...words];
}

export function Installed() {
  return <Listing kind={packages} tools={<CopyCommand args={qiArgs(useWords('packages'))} />} />;
}
