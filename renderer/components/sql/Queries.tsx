import { BookOpen, Save, Trash2 } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { SavedQuery } from '../../../app/contract/sql';
import { attempt, showToast } from '../../lib/toasts';
import { Button } from '../Button';
import { Field, TextInput } from '../Form';
import { Dialog, Menu, type MenuItem } from '../Overlay';
import type { SqlClient } from './client';

interface QueriesProps {
  client: SqlClient;
  /** The query in the editor. */
  sql: string;
  ready: SavedQuery[];
  onChoose: (sql: string) => void;
}

/** A menu of the queries that were saved, and of ready ones. */
export function Queries({ client, sql, ready, onChoose }: QueriesProps) {
  const [saved, setSaved] = useState<SavedQuery[]>([]);
  /** Set while the dialog is open. */
  const [name, setName] = useState<string>();
  useEffect(() => attempt(client.savedQueries(undefined).then(setSaved)), [client]);
  const current = saved.find((query) => query.sql === sql);
  const taken = saved.find((query) => query.name === name?.trim());
  const keep = (query: SavedQuery) => client.saveQuery(query).then(setSaved);

  function offerUndo(message: string, lost: SavedQuery) {
    showToast({ message, actions: [{ label: 'Undo', run: () => attempt(keep(lost)) }] });
  }
  async function save(as: string) {
    await keep({ name: as, sql });
    setName(undefined);
    if (taken && taken.sql !== sql) offerUndo(`Replaced “${as}”`, taken);
  }
  async function remove(query: SavedQuery) {
    setSaved(await client.deleteQuery(query));
    offerUndo(`Deleted “${query.name}”`, query);
  }

  const listed = (queries: SavedQuery[]): (MenuItem | 'separator')[] => {
    const items = queries.map((query) => ({ label: query.name, run: () => onChoose(query.sql) }));
    return items.length > 0 ? [...items, 'separator'] : [];
  };
  const items = [
    ...listed(saved),
    ...listed(ready),
    {
      label: 'Save this query…',
      icon: Save,
      disabled: !sql.trim(),
      run: () => setName(current?.name ?? ''),
    },
    ...(current
      ? [{ label: `Delete “${current.name}”`, icon: Trash2, run: () => attempt(remove(current)) }]
      : []),
  ];

  return (
    <>
      <Menu trigger={<Button icon={BookOpen}>Queries</Button>} items={items} />
      {name !== undefined && (
        <Dialog
          title="Save the query"
          onClose={() => setName(undefined)}
          onSubmit={() => attempt(save(name.trim()))}
          footer={
            <Button type="submit" variant="primary" disabled={!name.trim()}>
              {taken ? 'Replace' : 'Save'}
            </Button>
          }
        >
          <Field label="Name">
            <TextInput autoFocus maxLength={200} value={name} onChange={setName} />
          </Field>
        </Dialog>
      )}
    </>
  );
}
