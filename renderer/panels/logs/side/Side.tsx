import type { KeyboardEvent } from 'react';
import type { LogsState } from '../../../../app/contract/logs';
import { Tabs } from '../../../components/Layout';
import { SIDE_ID } from '../commands';
import { viewport } from '../list/viewport';
import { useResizer } from '../Resizer';
import { set, useLogs } from '../store';
import { Fields } from './Fields';
import { Marks } from './Marks';
import { Patterns } from './Patterns';
import styles from './Side.module.css';
import { Sources } from './Sources';

const TABS = [
  { value: 'sources', label: 'Sources' },
  { value: 'patterns', label: 'Patterns' },
  { value: 'fields', label: 'Fields' },
  { value: 'marks', label: 'Marks' },
] as const;
const VIEWS = { sources: Sources, patterns: Patterns, fields: Fields, marks: Marks };

function backToList({ key }: KeyboardEvent): void {
  if (key === 'Escape') viewport.focus();
}

export function Side({ state }: { state: LogsState }) {
  const side = useLogs((store) => store.side);
  const { size, edge } = useResizer('side');
  const View = VIEWS[side];
  return (
    <aside
      id={SIDE_ID}
      onKeyDown={backToList}
      className={styles.side}
      style={{ width: size }}
      aria-label="Sources and summaries"
    >
      {edge}
      <Tabs
        label="Side panel"
        value={side}
        tabs={TABS}
        onChange={(chosen) => set({ side: chosen })}
      >
        <View state={state} />
      </Tabs>
    </aside>
  );
}
