import { z } from 'zod';
import type { Found } from '../../../app/contract/system';
import type { Verification } from '../../../app/contract/system-files';
import type { Choice } from '../../components/Form';
import { PanelFrame, Tabs } from '../../components/Layout';
import { useJob } from '../../lib/use-call';
import { Dotfiles } from './dotfiles/Dotfiles';
import { extend, type History } from './history';
import { Overview, type Readings } from './overview/Overview';
import { ChangedFiles } from './packages/ChangedFiles';
import { Installed } from './packages/Installed';
import { Libraries } from './packages/Libraries';
import { UnownedFiles } from './packages/UnownedFiles';
import { Ports } from './Ports';
import { Details } from './processes/Details';
import { Processes } from './processes/Processes';
import { useSelection } from './processes/selection';
import { Watched } from './processes/Watched';
import { client, setWords, showLibraries, showTab, tab, useChoices, type Tab } from './state';
import { Units } from './units/Units';
import { EVERY_MS, usePoll } from './use-poll';
import styles from './View.module.css';

const TABS: Choice<Tab>[] = [
  { value: 'overview', label: 'Overview' },
  { value: 'processes', label: 'Processes' },
  { value: 'ports', label: 'Ports' },
  { value: 'units', label: 'Units' },
  { value: 'packages', label: 'Packages' },
  { value: 'changed', label: 'Changed files' },
  { value: 'unowned', label: 'Unowned files' },
  { value: 'libraries', label: 'Libraries' },
  { value: 'dotfiles', label: 'Dotfiles' },
];

/** The tabs that lead to a process. */
const WITH_DETAILS: Tab[] = ['overview', 'processes', 'ports'];

const request = z.object({
  tab,
  words: z.string().optional(),
  program: z.string().optional(),
  units: z.enum(['all', 'changes']).optional(),
});

export function handle(raw: unknown): void {
  const asked = request.parse(raw);
  if (asked.words !== undefined) setWords(asked.tab, asked.words);
  if (asked.program !== undefined) showLibraries(asked.program);
  if (asked.units) useChoices.setState({ units: asked.units });
  showTab(asked.tab);
}

let history: History | undefined;

async function readVitals(): Promise<History> {
  const vitals = await client.vitals(undefined);
  return (history = extend(history, vitals));
}

async function readAll(): Promise<Readings> {
  const [now, busiest] = await Promise.all([readVitals(), client.busiest(undefined)]);
  // The first list of processes takes a moment, after which the charts can have their first rates.
  return { history: now.previous ? now : await readVitals(), busiest };
}

function Dashboard() {
  return <Overview readings={usePoll(readAll, EVERY_MS)} />;
}

/** Keeps the charts free of gaps while something else is shown. */
function KeepHistory() {
  usePoll(readVitals, EVERY_MS);
  return null;
}

function OpenDetails() {
  const selected = useSelection((selection) => selection.selected);
  return (
    selected && <Details key={`${selected.pid} ${selected.started ?? ''}`} selected={selected} />
  );
}

export function View() {
  const shown = useChoices((choices) => choices.tab);
  const searching = useChoices(({ words }) => Boolean(words.overview?.trim()));
  // These are slow, and go on while another tab is shown.
  const [changed, unowned] = [useJob<Verification>(), useJob<Found<string>>()];
  // The search field leaves the focus on the tabs, or arrow keys could not move along them.
  const choose = (chosen: Tab) => useChoices.setState({ tab: chosen, focusCount: 0 });
  return (
    <PanelFrame title="System">
      <Tabs label="Parts of the system" tabs={TABS} value={shown} onChange={choose}>
        <div className={styles.split}>
          <div className="column">
            {shown === 'overview' && (
              <Processes tab="overview" label="Find a process">
                <Dashboard />
              </Processes>
            )}
            {shown === 'processes' && <Processes tab="processes" label="Search processes" />}
            {shown === 'ports' && <Ports />}
            {shown === 'units' && <Units />}
            {shown === 'packages' && <Installed />}
            {shown === 'changed' && <ChangedFiles job={changed} />}
            {shown === 'unowned' && <UnownedFiles job={unowned} />}
            {shown === 'libraries' && <Libraries />}
            {shown === 'dotfiles' && <Dotfiles />}
          </div>
          {WITH_DETAILS.includes(shown) && <OpenDetails />}
        </div>
      </Tabs>
      {(shown !== 'overview' || searching) && <KeepHistory />}
      <Watched />
    </PanelFrame>
  );
}
