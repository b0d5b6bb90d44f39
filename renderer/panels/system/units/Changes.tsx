import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Baseline, Dashboard, RunningUnit } from '../../../../app/contract/system-files';
import { Button, CopyCommand } from '../../../components/Button';
import { Badge, EmptyState, Notice, ProgressBar } from '../../../components/Feedback';
import { Toolbar } from '../../../components/Layout';
import { formatDateTime, plural } from '../../../lib/format';
import { attempt, showToast } from '../../../lib/toasts';
import { client } from '../state';
import { FixedResults } from '../table/FixedResults';
import type { ListKind } from '../table/Listing';
import { SearchField } from '../table/SearchField';
import { share } from '../table/Table';
import { usePoll } from '../use-poll';
import { journalColumn } from './journal-column';

/** A dump makes systemd write out all that it knows. */
const EVERY_MS = 30_000;

type Row = RunningUnit & { change: 'gone' | 'new' | '' };

const units: ListKind<Row> = {
  one: 'unit',
  noun: 'units',
  footnote: 'Units that start on demand are left out',
  keyOf: ({ id }) => id,
  columns: [
    { title: 'Unit', width: share(1), look: 'name', value: ({ name }) => name },
    {
      title: 'Change',
      width: '5em',
      value: ({ change }) => change,
      show: ({ change }) =>
        change && <Badge tone={change === 'gone' ? 'danger' : 'info'}>{change}</Badge>,
    },
    {
      title: 'Description',
      width: share(1.2),
      look: 'muted',
      value: ({ description }) => description,
    },
    journalColumn(({ id }) => id),
  ],
};

function compare({ running, baseline }: Dashboard): Record<Row['change'], Row[]> {
  const saved = baseline?.units ?? running;
  const among = (list: RunningUnit[], change: Row['change'], other: RunningUnit[]) => {
    const ids = new Set(other.map(({ id }) => id));
    return list
      .filter(({ id }) => ids.has(id) === (change === ''))
      .map((unit) => ({ ...unit, change }))
      .sort((a, b) => a.name.localeCompare(b.name));
  };
  return {
    gone: among(saved, 'gone', running),
    new: among(running, 'new', saved),
    '': among(running, '', saved),
  };
}

const readDashboard = () => client.dashboard(undefined);

function Comparison({ dashboard, refresh }: { dashboard: Dashboard; refresh: () => void }) {
  const { baseline, running } = dashboard;
  const { gone, new: added, '': same } = compare(dashboard);
  const rows = [...gone, ...added, ...same];
  const store = (saved: Baseline | null) => client.saveBaseline(saved).then(refresh);
  async function save() {
    await store({ savedAt: Date.now(), units: running });
    const undo = { label: 'Undo', run: () => attempt(store(baseline)) };
    showToast({ message: `Saved a list of ${plural(running.length, 'unit')}`, actions: [undo] });
  }
  return (
    <>
      <Notice
        banner
        tone={gone.length > 0 ? 'warn' : 'info'}
        actions={<Button onClick={() => attempt(save())}>Save this list</Button>}
      >
        {baseline
          ? `Since the list of ${formatDateTime(baseline.savedAt)}: ${gone.length} gone, ${added.length} new.`
          : 'Save the list while all is well, to see later what has died or appeared.'}
      </Notice>
      <FixedResults tab="units" kind={units} found={{ rows, total: rows.length }} />
    </>
  );
}

/** What `systemd-dashboard` lists, against a list that was saved. */
export function Changes({ tools }: { tools: ReactNode }) {
  const { value: dashboard, error, refresh } = usePoll(readDashboard, EVERY_MS);
  return (
    <>
      <Toolbar>
        <SearchField
          tab="units"
          label="Search units"
          placeholder="Search by name, change or description"
        />
        <CopyCommand args={['systemd-dashboard']} />
        {tools}
      </Toolbar>
      {error ? (
        <EmptyState icon={CircleAlert} title="Units cannot be listed">
          {error}
        </EmptyState>
      ) : dashboard ? (
        <Comparison dashboard={dashboard} refresh={refresh} />
      ) : (
        <Toolbar>
          <ProgressBar label="Reading units" />
        </Toolbar>
      )}
    </>
  );
}
