import { create } from 'zustand';
import type { ProcessKey } from '../../../../app/contract/system';

export interface Named extends ProcessKey {
  name: string;
}

/** The process whose details are open. */
export const useSelection = create<{ selected: Named | undefined }>(() => ({
  selected: undefined,
}));

let opener: Element | null = null;

export function select({ pid, started, name }: Named): void {
  if (!document.activeElement?.closest('aside')) opener = document.activeElement;
  useSelection.setState({ selected: { pid, started, name } });
}

export function closeDetails(): void {
  if (opener instanceof HTMLElement) opener.focus();
  useSelection.setState({ selected: undefined });
}
