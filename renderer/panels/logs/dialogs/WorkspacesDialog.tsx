import { Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { LogsState } from '../../../../app/contract/logs';
import type { Workspace } from '../../../../app/contract/logs-workspace';
import { Button, IconButton } from '../../../components/Button';
import { TextInput } from '../../../components/Form';
import { Dialog } from '../../../components/Overlay';
import { attempt } from '../../../lib/toasts';
import { askingBeforeCommands } from '../ask-first';
import { closeDialog, FRESH_VIEW, logs, set } from '../store';

async function load(name: string): Promise<void> {
  const { tabs, tab } = await logs.state();
  if (!tabs.find(({ id }) => id === tab)?.blank) await logs.newTab({});
  await logs.loadWorkspace({ name });
  set({ ...FRESH_VIEW, dialog: undefined });
}

export function WorkspacesDialog({ state: { savedWorkspaces, sources } }: { state: LogsState }) {
  const [typed, setTyped] = useState('');
  const name = typed.trim();
  const save = () => attempt(logs.saveWorkspace({ name }).then(() => setTyped('')));
  const [deleted, setDeleted] = useState<{ name: string; workspace: Workspace }>();
  async function remove(saved: string): Promise<void> {
    setDeleted({ name: saved, workspace: await logs.deleteWorkspace({ name: saved }) });
  }
  return (
    <Dialog title="Workspaces" onClose={closeDialog} onSubmit={save}>
      <p className="muted">
        A workspace keeps the sources and their settings, the filter, bookmarks and highlights. It
        opens in a tab of its own.
      </p>
      {sources.length > 0 && (
        <div className="row">
          <TextInput
            aria-label="Workspace name"
            placeholder="A name for what is open now"
            maxLength={100}
            className="grow"
            value={typed}
            onChange={setTyped}
          />
          <Button type="submit" variant="primary" disabled={name === ''}>
            {savedWorkspaces.includes(name) ? 'Replace' : 'Save'}
          </Button>
        </div>
      )}
      {savedWorkspaces.map((saved) => (
        <div key={saved} className="row">
          <b className="grow truncate">{saved}</b>
          <Button
            aria-label={`Open ${saved}`}
            onClick={() => attempt(askingBeforeCommands({ workspace: saved }, () => load(saved)))}
          >
            Open
          </Button>
          <IconButton
            icon={Trash2}
            label={`Delete ${saved}`}
            onClick={() => attempt(remove(saved))}
          />
        </div>
      ))}
      {deleted && !savedWorkspaces.includes(deleted.name) && (
        <div className="row" role="status">
          <span className="grow truncate muted">Deleted {deleted.name}</span>
          <Button data-focus-home onClick={() => attempt(logs.saveWorkspace(deleted))}>
            Undo
          </Button>
        </div>
      )}
    </Dialog>
  );
}
