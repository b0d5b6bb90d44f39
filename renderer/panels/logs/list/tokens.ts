// The keyboard's way to the tokens of the selected row.
import { showToast } from '../../../lib/toasts';
import { current, set } from '../store';

export const rowElementId = (id: number) => `entry-${id}`;

function tokenElements(): HTMLElement[] {
  const id = current().selection?.row.id;
  const row = id === undefined ? null : document.getElementById(rowElementId(id));
  return [...(row?.querySelectorAll<HTMLElement>('[data-token]') ?? [])];
}

/** Moves to the next or previous token. Undefined if there is none, so that the key can scroll. */
export function tokenStep(step: number): (() => void) | undefined {
  const { selection } = current();
  const token = (selection?.token ?? -1) + step;
  const element = tokenElements()[token];
  if (!selection || !element) return undefined;
  return () => {
    set({ selection: { ...selection, token } });
    element.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  };
}

/** Opens the menu of the token that the keyboard is on, or of the row's first. */
export function openTokenMenu(): void {
  if (current().selection?.token === undefined) tokenStep(1)?.();
  const element = tokenElements()[current().selection?.token ?? 0];
  if (!element) {
    showToast({ message: 'This entry has no address, number or other value to act on.' });
    return;
  }
  const { left: clientX, bottom: clientY } = element.getBoundingClientRect();
  element.dispatchEvent(new MouseEvent('contextmenu', { bubbles: true, clientX, clientY }));
}
