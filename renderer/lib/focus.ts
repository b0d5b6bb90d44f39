// Keeps the keyboard's place. Each panel and dialog is a scope, marked `data-focus-scope`. When one
// comes to the front, or its focused control goes away, the focus returns to where it last was in
// that scope, else to the last element marked `data-focus-home`, else to the panel's heading.
import type { KeyboardEvent } from 'react';

const SCOPE = '[data-focus-scope]';
const HOME = '[data-focus-home]';

const remembered = new WeakMap<Element, HTMLElement>();
let front: Element | undefined;
let lastFocused: HTMLElement | undefined;
/** Where the focus was put for want of a better place. It moves on when a home appears. */
let parked: HTMLElement | undefined;
let tabbing = false;

function lastOf(parent: ParentNode, selector: string): HTMLElement | undefined {
  return [...parent.querySelectorAll<HTMLElement>(selector)].at(-1);
}

/** Dialogs come after the panels in the document. */
const frontScope = () => lastOf(document, `${SCOPE}:not([hidden])`);

function focusIn(scope: Element, fallback?: HTMLElement): void {
  const before = remembered.get(scope);
  before?.focus({ preventScroll: true });
  if (before && document.activeElement === before) return;
  const place = lastOf(scope, HOME) ?? fallback;
  if (!place) return;
  place.focus({ preventScroll: true });
  parked = place;
  remembered.delete(scope);
}

/** Brings the focus into the panel or dialog in front, unless it is there. */
export function focusFront(): void {
  const scope = frontScope();
  if (!scope) return;
  front = scope;
  if (!scope.contains(document.activeElement)) focusIn(scope, lastOf(scope, 'header h1'));
}

function onPageChange(): void {
  const { activeElement, body } = document;
  const lost = activeElement === body && lastFocused?.isConnected === false;
  if (frontScope() !== front) focusFront();
  else if (front && (lost || activeElement === parked)) focusIn(front);
}

export function keepFocus(): void {
  document.addEventListener('focusin', ({ target }) => {
    if (!(target instanceof HTMLElement) || target === parked) return;
    lastFocused = target;
    parked = undefined;
    const scope = target.closest(SCOPE);
    if (!scope) return;
    // The home may have moved by the time that the user is back, as to a newer alert.
    if (target.matches(HOME)) remembered.delete(scope);
    else remembered.set(scope, target);
  });
  window.addEventListener('keydown', ({ key }) => (tabbing = key === 'Tab'), true);
  window.addEventListener('keyup', () => (tabbing = false), true);
  const changes = { subtree: true, childList: true, attributeFilter: ['hidden'] };
  new MutationObserver(onPageChange).observe(document.body, changes);
}

/** Whether the focus is moving because Tab was pressed. */
export function isTabbing(): boolean {
  return tabbing;
}

/** Whether a letter that is pressed here is typed, and so is no shortcut. */
export function takesText(target: EventTarget | null): boolean {
  const fields = 'textarea, input:not([type=checkbox], [type=radio])';
  return target instanceof HTMLElement && (target.isContentEditable || target.matches(fields));
}

/** Lets the arrow keys walk through the rows of a list, to the first button of each. */
export function walkWithArrows(event: KeyboardEvent<HTMLElement>): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const buttonOf = (row: Element) =>
    row.matches('button:enabled') ? row : row.querySelector('button:enabled');
  const rows = [...event.currentTarget.children].filter(buttonOf);
  const next = rows[rows.findIndex((row) => row.contains(event.target as Node)) + step];
  if (next) (buttonOf(next) as HTMLElement).focus();
}
