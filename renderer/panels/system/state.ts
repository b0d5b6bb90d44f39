import { z } from 'zod';
import { create } from 'zustand';
import { systemContract } from '../../../app/contract/system';
import { clientFor } from '../../lib/engine';

export const client = clientFor(systemContract);

export const tab = z.enum(['overview', 'processes', 'ports', 'units', 'packages', 'dotfiles']);
export type Tab = z.infer<typeof tab>;

export interface Sort {
  /** A column's title. */
  by: string;
  descending: boolean;
}

/** What the user has chosen. A tab unmounts when it is left, so its choices are kept here. */
interface Choices {
  tab: Tab;
  words: Partial<Record<Tab, string>>;
  sorts: Partial<Record<Tab, Sort>>;
  tree: boolean;
  /** The pids whose children the tree hides. */
  folded: ReadonlySet<number>;
  /** Goes up whenever the search field should take the focus. */
  focusCount: number;
}

const BY_CPU = { by: 'CPU', descending: true };

export const useChoices = create<Choices>(() => ({
  tab: 'overview',
  words: {},
  sorts: { overview: BY_CPU, processes: BY_CPU },
  tree: false,
  folded: new Set(),
  focusCount: 0,
}));

/** Shows a tab, with the focus in its search field. */
export function showTab(shown: Tab): void {
  useChoices.setState(({ focusCount }) => ({ tab: shown, focusCount: focusCount + 1 }));
}

export function useWords(tab: Tab): string {
  return useChoices(({ words }) => words[tab] ?? '');
}

export function setWords(tab: Tab, text: string): void {
  useChoices.setState(({ words }) => ({ words: { ...words, [tab]: text } }));
}

export function setSort(tab: Tab, sort: Sort | undefined): void {
  useChoices.setState(({ sorts }) => ({ sorts: { ...sorts, [tab]: sort } }));
}
