import type { KeyboardEvent } from 'react';

const JUMPS = ['PageUp', 'PageDown', 'Home', 'End'];

const controlsOf = (row: Element) => [
  ...row.querySelectorAll<HTMLElement>('button, input:enabled'),
];

function nextControl(table: HTMLElement, from: HTMLElement, key: string): HTMLElement | undefined {
  const rows = [...table.querySelectorAll('[role=rowgroup] > *')]
    .map(controlsOf)
    .filter((row) => row.length > 0);
  const at = rows.findIndex((row) => row.includes(from));
  const sideways = { ArrowRight: 1, ArrowLeft: -1 }[key];
  if (sideways) return rows[at]?.[rows[at].indexOf(from) + sideways];
  const step = { ArrowDown: 1, ArrowUp: -1 }[key];
  if (!step) return undefined;
  const top = table.firstElementChild?.getBoundingClientRect().bottom ?? 0;
  if (at < 0)
    return rows.find(([first]) => first && first.getBoundingClientRect().top >= top)?.at(-1);
  const row = rows[at + step];
  return row?.find(({ tagName }) => tagName === from.tagName) ?? row?.at(-1);
}

/**
 * A table's rows are one stop for Tab, however many they are, so their controls have `tabIndex={-1}`.
 * The arrow keys walk through them, starting with the first that is in sight.
 */
export function walkRows(event: KeyboardEvent<HTMLElement>): void {
  const { currentTarget: table, target, key } = event;
  // A row that is scrolled away is removed, and would take the focus with it.
  if (JUMPS.includes(key)) table.focus();
  const next = nextControl(table, target as HTMLElement, key);
  if (!next) return;
  event.preventDefault();
  next.focus({ preventScroll: true });
  next.scrollIntoView({ block: 'nearest' });
}
