import type { KeyboardEvent } from 'react';
import { attempt } from '../../../lib/toasts';
import { ACTION_NAMES, describeAction } from '../actions';
import { copySelection, perform } from '../commands';
import { current, set } from '../store';
import { tokenStep } from './tokens';
import { viewport } from './viewport';

function move(rows: number, extend: boolean): void {
  const { first, last } = current().visible;
  const from = (cursor?: number) =>
    cursor === undefined ? (rows > 0 ? first : last) : cursor + rows;
  attempt(viewport.select(from, 'nearest', extend));
}

async function selectAll(): Promise<void> {
  await viewport.select({ kind: 'row', index: 0 }, 0);
  await viewport.select({ kind: 'end' }, 'end', true);
}

function handlerFor({
  key,
  shiftKey,
  ctrlKey,
  metaKey,
  altKey,
}: KeyboardEvent): (() => void) | undefined {
  const { visible, detailOpen, selection } = current();
  if (altKey) return undefined;
  if ((ctrlKey || metaKey) && key.length === 1) {
    if (key === 'a') return () => attempt(selectAll());
    // Text that was selected by dragging is the browser's to copy.
    return key === 'c' && getSelection()?.isCollapsed !== false
      ? () => attempt(copySelection())
      : undefined;
  }
  const pageRows = Math.max(visible.last - visible.first - 1, 1);
  const steps: Record<string, number> = {
    ArrowDown: 1,
    j: 1,
    ArrowUp: -1,
    k: -1,
    PageDown: pageRows,
    PageUp: -pageRows,
  };
  const step = steps[key];
  if (step) return () => move(step, shiftKey);
  if (key === 'Home') return () => attempt(viewport.select({ kind: 'row', index: 0 }, 0, shiftKey));
  if (key === 'End' && shiftKey)
    return () => attempt(viewport.select({ kind: 'end' }, 'end', true));
  if (key === 'End')
    return () => attempt(viewport.select({ kind: 'end' }, 'end').then(() => viewport.follow()));
  if (key === 'ArrowLeft' || key === 'ArrowRight') return tokenStep(key === 'ArrowLeft' ? -1 : 1);
  const onToken = selection?.token !== undefined;
  if (key === 'ContextMenu' || (key === 'F10' && shiftKey) || (key === 'Enter' && onToken))
    return () => perform('tokenMenu');
  if (key === 'Escape' && onToken)
    return () => set({ selection: { ...selection, token: undefined } });
  if (key === 'Enter') return () => set({ detailOpen: !detailOpen });
  if (key === 'Escape')
    return () =>
      set(detailOpen ? { detailOpen: false } : { selection: undefined, find: undefined });
  const pressed = /^[a-z]$/i.test(key) ? `${shiftKey ? 'Shift+' : ''}${key.toUpperCase()}` : key;
  const action = ACTION_NAMES.find((name) => describeAction(name).shortcut === pressed);
  return action && (() => perform(action));
}

export function onListKey(event: KeyboardEvent): void {
  const handle = handlerFor(event);
  if (!handle) return;
  event.preventDefault();
  handle();
}
