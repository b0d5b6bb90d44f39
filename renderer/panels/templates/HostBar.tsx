import { ChevronDown } from 'lucide-react';
import type { PickOptions } from '../../../app/contract/desktop';
import type { Preview, RenderOptions } from '../../../app/contract/templates';
import { Button } from '../../components/Button';
import { Select } from '../../components/Form';
import { Menu, type MenuItem } from '../../components/Overlay';
import { pick } from '../../lib/pick';
import { attempt } from '../../lib/toasts';
import styles from './Templates.module.css';
import { changeOptions, useWorkspace } from './workspace';

const lastPart = (path: string) => path.replace(/.*[\\/](?=.)/, '');

function picking(
  label: string,
  how: PickOptions,
  change: (path: string) => Partial<RenderOptions>,
): MenuItem {
  async function run() {
    const [path] = await pick(how);
    if (path !== undefined) changeOptions(change(path));
  }
  return { label, run: () => attempt(run()) };
}

function Choice({
  label,
  value,
  path,
  items,
}: {
  label: string;
  value: string;
  path?: string;
  items: MenuItem[];
}) {
  const trigger = (
    <Button variant="quiet" title={path}>
      <span className="truncate">
        {label}: {path === undefined ? value : lastPart(path)}
      </span>
      <ChevronDown aria-hidden />
    </Button>
  );
  return <Menu trigger={trigger} items={items} />;
}

/** Which host the template is rendered for, and where its variables and facts come from. */
export function HostBar({ ansible }: { ansible: Preview['ansible'] }) {
  const { inventory, host, facts, machineFacts } = useWorkspace(({ options }) => options);
  const asInventory = (path?: string) => ({ inventory: path, host: undefined });
  const inventoryItems = [
    picking('Choose a file of hosts…', { title: 'Choose an inventory', kind: 'file' }, asInventory),
    picking(
      'Choose a folder…',
      { title: "Choose an inventory's folder", kind: 'folder' },
      asInventory,
    ),
    {
      label: 'None',
      checked: inventory === undefined,
      run: () => changeOptions({ inventory: undefined, host: undefined }),
    },
  ];
  const withoutFile = (label: string, gathers: boolean) => ({
    label,
    checked: facts === undefined && machineFacts === gathers,
    run: () => changeOptions({ facts: undefined, machineFacts: gathers }),
  });
  const fromFile = (path: string) => ({ facts: path, machineFacts: true });
  const factItems = [
    picking('Choose a JSON file…', { title: 'Choose a file of facts', kind: 'file' }, fromFile),
    picking(
      'Choose a folder with one a host…',
      { title: 'Choose a folder of facts', kind: 'folder' },
      fromFile,
    ),
    withoutFile('This machine', true),
    withoutFile('None', false),
  ];
  const shownHost = host ?? ansible?.host ?? '';
  const hosts = [...new Set([...(ansible?.hosts ?? []), shownHost])];
  return (
    <div className={styles.hostBar}>
      <Choice label="Inventory" value="none" path={inventory} items={inventoryItems} />
      {inventory !== undefined && (
        <Select
          aria-label="Host"
          value={shownHost}
          choices={hosts.map((name) => ({ value: name, label: name }))}
          onChange={(name) => changeOptions({ host: name })}
        />
      )}
      <Choice
        label="Facts"
        value={machineFacts ? 'this machine' : 'none'}
        path={facts}
        items={factItems}
      />
    </div>
  );
}
