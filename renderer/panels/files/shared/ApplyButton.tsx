import { useEffect, useRef, type ReactNode } from 'react';
import { Button } from '../../../components/Button';
import { MOD } from '../../../lib/desktop';
import { files } from './client';
import styles from './shared.module.css';
import { chosenPaths, type Changer } from './use-change';

interface ApplyButtonProps {
  /** The preview to apply; absent while it is out of date. */
  list: { id: string } | undefined;
  /** How many files it would change. */
  count: number;
  changer: Changer;
  /** Starts the report: "Renamed". */
  done: string;
  children: ReactNode;
}

/** Applies a preview. Ctrl+Enter presses the one that is in sight. */
export function ApplyButton({ list, count, changer, done, children }: ApplyButtonProps) {
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    const onKey = (event: KeyboardEvent) => {
      if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey) || event.repeat) return;
      if (!button.current?.checkVisibility() || document.querySelector('[role=dialog]')) return;
      event.preventDefault();
      button.current.click();
    };
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, []);
  const apply = () =>
    list && changer.run(done, (job) => files.apply({ id: list.id, follow: chosenPaths() }, job));
  return (
    <Button
      ref={button}
      variant="primary"
      className={styles.apply}
      aria-keyshortcuts="Control+Enter Meta+Enter"
      disabled={count === 0}
      onClick={apply}
    >
      {children} <kbd aria-hidden>{MOD}Enter</kbd>
    </Button>
  );
}
