import { useEffect, useEffectEvent, useRef, type RefObject } from 'react';
import { usePanelVisible } from '../../lib/navigation';
import { useToolbox } from './state';

/** Gives the focus to the first field inside an element when its page is opened. */
export function useFirstFocus(): RefObject<HTMLDivElement | null> {
  const form = useRef<HTMLDivElement>(null);
  const visible = usePanelVisible();
  const focusWanted = useToolbox((state) => state.focusWanted);
  useEffect(() => {
    if (!focusWanted || !visible) return;
    const within = (selector: string) => form.current?.querySelector<HTMLElement>(selector);
    (within('input, textarea') ?? within('[tabindex="0"]'))?.focus();
    useToolbox.setState({ focusWanted: false });
  }, [focusWanted, visible]);
  return form;
}

/**
 * The keyboard's side of a form: its first field takes the focus when the tool is opened, and
 * `onEnter` answers Enter in a one-line field, or Ctrl/Cmd+Enter anywhere in the panel.
 */
export function useFormKeys(onEnter: () => void): RefObject<HTMLDivElement | null> {
  const form = useFirstFocus();
  const visible = usePanelVisible();

  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const { key, target, ctrlKey, metaKey, isComposing } = event;
    if (key !== 'Enter' || isComposing) return;
    if (target instanceof Element && target.closest('[role=dialog]')) return;
    const inField = target instanceof HTMLInputElement && form.current?.contains(target);
    if (!(ctrlKey || metaKey || inField)) return;
    event.preventDefault();
    onEnter();
  });
  useEffect(() => {
    if (!visible) return;
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, [visible]);

  return form;
}
