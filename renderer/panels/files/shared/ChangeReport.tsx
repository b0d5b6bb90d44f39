import { Undo2, X } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { Button, IconButton } from '../../../components/Button';
import { Notice } from '../../../components/Feedback';
import { visibleSentence } from './names';
import { Problems } from './Problems';
import styles from './shared.module.css';
import type { Changer } from './use-change';

interface ChangeReportProps {
  changer: Changer;
  /** What the tab shows. When that changes, the report would stand above something else, and goes. */
  subject?: string;
}

/** What came of the last change, with the way back. */
export function ChangeReport({ changer: { report, undo, dismiss }, subject }: ChangeReportProps) {
  const shown = useRef({ report, subject });
  useEffect(() => {
    if (report && shown.current.report === report && shown.current.subject !== subject) dismiss();
    shown.current = { report, subject };
  }, [report, subject, dismiss]);
  const place = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // The button that made the change is gone or disabled by now. From here, Undo is one Tab away.
    if (document.activeElement?.matches('body, :disabled')) place.current?.focus();
  }, [report]);
  if (!report) return null;
  const { tone, message, problems, batch } = report;
  const actions = (
    <>
      <Problems problems={problems} />
      {batch && (
        <Button icon={Undo2} onClick={() => undo(batch)}>
          Undo
        </Button>
      )}
      <IconButton icon={X} label="Dismiss" onClick={dismiss} />
    </>
  );
  return (
    <div ref={place} tabIndex={-1} className={styles.report}>
      <Notice banner tone={tone} actions={actions}>
        {visibleSentence(message)}
      </Notice>
    </div>
  );
}
