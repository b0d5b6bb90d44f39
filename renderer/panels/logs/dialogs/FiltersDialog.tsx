import { Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { LogsState } from '../../../../app/contract/logs';
import { Button, IconButton } from '../../../components/Button';
import { TextInput } from '../../../components/Form';
import { Dialog } from '../../../components/Overlay';
import { narrow } from '../commands';
import { closeDialog, prefer } from '../store';

export function FiltersDialog({ state: { workspace, preferences } }: { state: LogsState }) {
  const { filters = [], history = [] } = preferences;
  const [typed, setTyped] = useState('');
  const [deleted, setDeleted] = useState<(typeof filters)[number]>();
  const [name, query] = [typed.trim(), workspace.query.trim()];
  const has = (wanted: string) => filters.some((one) => one.name === wanted);
  const except = (unwanted: string) => filters.filter((one) => one.name !== unwanted);
  function save(): void {
    prefer({ filters: [...except(name), { name, query }] });
    closeDialog();
  }
  const footer = history.length > 0 && (
    <Button onClick={() => prefer({ history: [] })}>Clear the history</Button>
  );
  return (
    <Dialog title="Saved filters" footer={footer} onClose={closeDialog} onSubmit={save}>
      <p className={query ? 'mono truncate' : 'muted'}>
        {query || 'Type a filter, and it can be saved here for every tab.'}
      </p>
      {query && (
        <div className="row">
          <TextInput
            aria-label="Filter name"
            placeholder="A name for this filter"
            maxLength={100}
            className="grow"
            value={typed}
            onChange={setTyped}
          />
          <Button type="submit" variant="primary" disabled={name === ''}>
            {has(name) ? 'Replace' : 'Save'}
          </Button>
        </div>
      )}
      {filters.map((saved) => (
        <div key={saved.name} className="row">
          <b className="truncate">{saved.name}</b>
          <span className="mono muted grow truncate" title={saved.query}>
            {saved.query}
          </span>
          <Button
            aria-label={`Use ${saved.name}`}
            onClick={() => {
              narrow({ query: saved.query });
              closeDialog();
            }}
          >
            Use
          </Button>
          <IconButton
            icon={Trash2}
            label={`Delete ${saved.name}`}
            onClick={() => {
              setDeleted(saved);
              prefer({ filters: except(saved.name) });
            }}
          />
        </div>
      ))}
      {deleted && !has(deleted.name) && (
        <div className="row" role="status">
          <span className="grow truncate muted">Deleted {deleted.name}</span>
          <Button data-focus-home onClick={() => prefer({ filters: [...filters, deleted] })}>
            Undo
          </Button>
        </div>
      )}
    </Dialog>
  );
}
