import { BellPlus, Columns3, Copy, EyeOff, Highlighter, List, ListFilter } from 'lucide-react';
import type { LogsState } from '../../../app/contract/logs';
import { ContextMenu, type MenuItems } from '../../components/Overlay';
import { attempt, copyText } from '../../lib/toasts';
import { alertOn, narrow, showField, toggleColumn } from './commands';
import { viewport } from './list/viewport';
import { textTerm, tokenTerm, withTerm } from './query-text';
import { set, updateWorkspace, useLogs } from './store';

function close(): void {
  set({ menu: undefined });
  viewport.focus();
}

/** What can be done with the token that was right-clicked. */
export function TokenMenu({ state }: { state: LogsState }) {
  const menu = useLogs((store) => store.menu);
  if (!menu) return null;
  const { token, at } = menu;
  const { query, highlights, columns = [] } = state.workspace;
  const [term, highlight] = [tokenTerm(token), textTerm(token)];
  const others = highlights.filter((one) => one !== highlight);
  const highlighted = others.length < highlights.length;
  const items: MenuItems = [
    { label: 'Only this', icon: ListFilter, run: () => narrow({ query: withTerm(query, term) }) },
    { label: 'Not this', icon: EyeOff, run: () => narrow({ query: withTerm(query, `-${term}`) }) },
    {
      label: highlighted ? 'Remove the highlight' : 'Highlight',
      icon: Highlighter,
      run: () => updateWorkspace({ highlights: highlighted ? others : [...others, highlight] }),
    },
    { label: 'Copy', icon: Copy, run: () => copyText(token.text) },
    { label: 'Alert on this', icon: BellPlus, run: () => attempt(alertOn(term)) },
  ];
  const field = token.kind === 'key' ? token.text : token.field;
  if (field !== undefined) {
    const pin = columns.includes(field) ? `Unpin ${field}` : `Pin ${field} as a column`;
    items.push(
      'separator',
      { label: pin, icon: Columns3, run: () => toggleColumn(field) },
      { label: `Values of ${field}`, icon: List, run: () => showField(field) },
    );
  }
  return (
    <ContextMenu
      key={`${at.left},${at.top}`}
      label={token.text}
      at={at}
      items={items}
      onClose={close}
    />
  );
}
