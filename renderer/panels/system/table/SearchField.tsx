import { useEffect, useRef, type KeyboardEvent } from 'react';
import { TextInput } from '../../../components/Form';
import { takesText } from '../../../lib/focus';
import { usePanelVisible } from '../../../lib/navigation';
import { setWords, useChoices, useWords, type Tab } from '../state';

/** Narrows a tab's list. `/` leads to it, Down moves into the list, and Escape clears. */
export function SearchField(props: { tab: Tab; label: string; placeholder: string }) {
  const { tab, label, placeholder } = props;
  const words = useWords(tab);
  const focusCount = useChoices((choices) => choices.focusCount);
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (focusCount > 0) field.current?.focus();
  }, [focusCount]);

  const visible = usePanelVisible();
  useEffect(() => {
    if (!visible) return;
    function onSlash(event: globalThis.KeyboardEvent) {
      if (event.key !== '/' || takesText(event.target)) return;
      event.preventDefault();
      field.current?.focus();
    }
    window.addEventListener('keydown', onSlash);
    return () => window.removeEventListener('keydown', onSlash);
  }, [visible]);

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === 'Escape') setWords(tab, '');
    if (event.key !== 'ArrowDown') return;
    event.preventDefault();
    const page = event.currentTarget.closest('[role=tabpanel]');
    page?.querySelector<HTMLElement>('[role=rowgroup] button')?.focus();
  }

  return (
    <TextInput
      ref={field}
      // The overview is mostly looked at, and a blinking caret costs two frames a second.
      data-focus-home={tab === 'overview' ? undefined : true}
      className="grow"
      aria-label={label}
      placeholder={placeholder}
      value={words}
      onChange={(text) => setWords(tab, text)}
      onKeyDown={onKeyDown}
    />
  );
}
