import { ChevronDown, FileCode2, FilePlus2, FolderOpen, FolderTree, X } from 'lucide-react';
import { useEffect } from 'react';
import { Button, CopyCommand } from '../../components/Button';
import { EmptyState } from '../../components/Feedback';
import { Segmented } from '../../components/Form';
import { PanelFrame } from '../../components/Layout';
import { Dialog, Menu, type MenuItem } from '../../components/Overlay';
import { usePanelVisible } from '../../lib/navigation';
import { attempt } from '../../lib/toasts';
import { commandFor } from './command';
import { EXAMPLES } from './examples';
import {
  closeAll,
  newTemplate,
  openExample,
  openRole,
  openTemplate,
  openValues,
  pickRole,
  pickTemplate,
  reloadFiles,
  saveEdited,
} from './files';
import { Options } from './Options';
import { request } from './requests';
import { Workbench } from './Workbench';
import {
  changeOptions,
  recipeOf,
  restoring,
  useView,
  useWorkspace,
  type Question,
} from './workspace';

export async function handle(raw: unknown): Promise<void> {
  const wanted = request.parse(raw);
  await restoring;
  switch (wanted.kind) {
    case 'pick':
      return pickTemplate();
    case 'new':
      return newTemplate();
    case 'role':
      return wanted.path === undefined ? pickRole() : openRole(wanted.path);
    case 'example':
      return openExample(wanted.name);
    case 'open':
      return wanted.template === undefined
        ? openValues(wanted.values, wanted.copies)
        : openTemplate(wanted.template, wanted.values, wanted.copies);
  }
}

/** While the panel is in view: saves on Ctrl+S, and looks at the files again on return. */
function useWindowEvents(): void {
  const visible = usePanelVisible();
  useEffect(() => {
    if (!visible) return;
    const reload = () => attempt(restoring.then(reloadFiles));
    const onKey = (event: KeyboardEvent) => {
      if (event.key !== 's' || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      attempt(saveEdited());
    };
    reload();
    const listening = new AbortController();
    window.addEventListener('focus', reload, { signal: listening.signal });
    window.addEventListener('keydown', onKey, { signal: listening.signal });
    return () => listening.abort();
  }, [visible]);
}

function Confirmation({ title, message, confirm, harmless, answer }: Question) {
  const footer = (
    <>
      <Button onClick={() => answer(false)}>Cancel</Button>
      <Button
        variant={harmless ? 'primary' : 'danger'}
        autoFocus={harmless}
        onClick={() => answer(true)}
      >
        {confirm}
      </Button>
    </>
  );
  return (
    <Dialog title={title} onClose={() => answer(false)} footer={footer}>
      <p>{message}</p>
    </Dialog>
  );
}

const MODES = [
  { value: 'jinja', label: 'Jinja2' },
  { value: 'ansible', label: 'Ansible' },
] as const;

const exampleItems = EXAMPLES.map(({ name, title }) => ({
  label: title,
  run: () => attempt(openExample(name)),
}));

function DropDown({ label, items }: { label: string; items: (MenuItem | 'separator')[] }) {
  const trigger = (
    <Button>
      {label} <ChevronDown aria-hidden />
    </Button>
  );
  return <Menu trigger={trigger} items={items} />;
}

function Welcome() {
  const actions = (
    <>
      <Button variant="primary" icon={FolderOpen} onClick={() => attempt(pickTemplate())}>
        Open a template…
      </Button>
      <Button onClick={() => attempt(pickRole())}>Open a role…</Button>
      <Button onClick={() => attempt(newTemplate())}>New template</Button>
      <DropDown label="Examples" items={exampleItems} />
    </>
  );
  return (
    <EmptyState icon={FileCode2} title="Render a config from a template" actions={actions}>
      Edit a Jinja2 template beside its values, see the result as you type, and check what changes
      before it is written. You can also drop a .j2 file here, or the folder of an Ansible role.
    </EmptyState>
  );
}

export function View() {
  const workspace = useWorkspace();
  const { restored, question } = useView();
  const { template, target, validate } = workspace;
  const recipe = template && recipeOf(template, workspace);
  useWindowEvents();
  const tools = recipe && (
    <>
      <Segmented
        label="Mode"
        value={recipe.ansible ? 'ansible' : 'jinja'}
        choices={MODES}
        onChange={(mode) => changeOptions({ ansible: mode === 'ansible' })}
      />
      <DropDown
        label="File"
        items={[
          { label: 'Open a template…', icon: FolderOpen, run: () => attempt(pickTemplate()) },
          { label: 'Open an Ansible role…', icon: FolderTree, run: () => attempt(pickRole()) },
          { label: 'New template', icon: FilePlus2, run: () => attempt(newTemplate()) },
          'separator',
          { label: 'Close all', icon: X, run: () => attempt(closeAll()) },
        ]}
      />
      <DropDown label="Examples" items={exampleItems} />
      <Options />
      <CopyCommand args={commandFor(recipe, target.trim(), validate.trim())} />
    </>
  );
  return (
    <PanelFrame title="Templates" tools={tools}>
      {recipe ? <Workbench template={template} recipe={recipe} /> : restored && <Welcome />}
      {question && <Confirmation {...question} />}
    </PanelFrame>
  );
}
