import { History, Star } from 'lucide-react';
import type { LogsState } from '../../../../app/contract/logs';
import { IconButton } from '../../../components/Button';
import { Menu, type MenuItems } from '../../../components/Overlay';
import { menuItem } from '../ActionButton';
import { narrow } from '../commands';
import { logs, prefer } from '../store';

const KEPT = 30;
const LISTED = 10;

/** Puts the filter that is in force at the head of the history. */
export async function rememberFilter(): Promise<void> {
  const { workspace, queryProblem, preferences } = await logs.state();
  const [query, { history = [] }] = [workspace.query.trim(), preferences];
  if (query === '' || queryProblem?.range || history[0] === query) return;
  prefer({ history: [query, ...history.filter((one) => one !== query)].slice(0, KEPT) });
}

export function FilterMenu({ state }: { state: LogsState }) {
  const { filters = [], history = [] } = state.preferences;
  const use = (query: string) => () => narrow({ query });
  const groups: MenuItems[] = [
    filters.map(({ name, query }) => ({ label: name, icon: Star, run: use(query) })),
    history.slice(0, LISTED).map((query) => ({ label: query, icon: History, run: use(query) })),
  ];
  const saving = state.workspace.query.trim() ? { label: 'Save this filter…' } : {};
  return (
    <Menu
      trigger={<IconButton icon={History} label="History and saved filters" />}
      items={[
        ...groups.flatMap((items): MenuItems => (items.length > 0 ? [...items, 'separator'] : [])),
        menuItem('filters', saving),
      ]}
    />
  );
}
