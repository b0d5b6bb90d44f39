import { z } from 'zod';
import { create } from 'zustand';
import { systemContract } from '../../../app/contract/system';
import { clientFor } from '../../lib/engine';

export const client = clientFor(systemContract);

export const tab = z.enum([
  'overview',
  'processes',
  'ports',
  'units',
  'packages',
  'changed',
  'unowned',
  'libraries',
  'dotfiles',
]);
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
  /** What a tab that scans should look at. */
  subjects: Partial<Record<Tab, string>>;
  /** A new object reads the program again. */
  librariesOf?: { program: string };
  units: 'all' | 'changes';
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
  subjects: {},
  units: 'all',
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

export function useSubject(tab: Tab): string {
  return useChoices(({ subjects }) => subjects[tab] ?? '');
}

export function setSubject(tab: Tab, text: string): void {
  useChoices.setState(({ subjects }) => ({ subjects: { ...subjects, [tab]: text } }));
}

export function showLibraries(program: string): void {
  setSubject('libraries', program);
  setWords('libraries', '');
  useChoices.setState({ tab: 'libraries', librariesOf: { program } });
}
