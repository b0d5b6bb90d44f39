import { lazy, Suspense, type ReactNode } from 'react';
import type { LogsState } from '../../../../app/contract/logs';
import { useSql } from './state';

const LogsSql = lazy(async () => ({ default: (await import('./LogsSql')).LogsSql }));

/** Shows either its children or SQL, whose table and result stay for the way back. */
export function SqlSwitch({ state, children }: { state: LogsState; children: ReactNode }) {
  const shown = useSql((sql) => sql.shown);
  const used = useSql((sql) => sql.used);
  return (
    <>
      {!shown && children}
      {used && (
        <div className="column" style={shown ? undefined : { display: 'none' }}>
          <Suspense>
            <LogsSql state={state} />
          </Suspense>
        </div>
      )}
    </>
  );
}
