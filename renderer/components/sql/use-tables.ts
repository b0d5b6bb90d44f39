import { useEffect, useState } from 'react';
import type { SqlTables } from '../../../app/contract/sql';
import { useConnection, type CallOptions } from '../../lib/engine';
import { useJob } from '../../lib/use-call';
import type { SqlClient } from './client';

/** Keeps tables in the engine for as long as the component lives and `open` stays the same. */
export function useTables(client: SqlClient, open: (options: CallOptions) => Promise<SqlTables>) {
  const { run, cancel, busy, progress, error } = useJob<SqlTables>();
  const [opened, setOpened] = useState<SqlTables>();
  const [round, setRound] = useState(0);
  const epoch = useConnection((connection) => connection.epoch);

  useEffect(() => {
    const opening = run(open);
    void opening.then(setOpened);
    return () => {
      cancel();
      setOpened(undefined);
      // If the engine is gone, so are its tables.
      opening.then((tables) => tables && client.sqlClose({ id: tables.id })).catch(() => undefined);
    };
  }, [client, open, round, epoch, run, cancel]);

  return { tables: opened, busy, progress, error, cancel, again: () => setRound(round + 1) };
}
