import { CircleAlert, Info, X } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { Button } from '../components/Button';
import { classes } from '../lib/format';
import { answerToast, dismissToast, isProblem, useToasts, type Toast } from '../lib/toasts';
import styles from './Toasts.module.css';

const SHOWN_MS = 7000;
/** The controls at a panel's foot move when a message goes, so it waits while one may be aimed at. */
const FOOT_PX = 60;
const AIMING_MS = 1500;

let pointer = { y: 0, at: 0 };
window.addEventListener('pointermove', ({ clientY, timeStamp }) => {
  pointer = { y: clientY, at: timeStamp };
});

function isInUse(message: HTMLElement): boolean {
  const near = pointer.y > message.getBoundingClientRect().top - FOOT_PX;
  const aiming = near && performance.now() - pointer.at < AIMING_MS;
  return aiming || message.matches(':hover, :focus-within');
}

function Message({ toast }: { toast: Toast }) {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (isProblem(toast)) return;
    const timer = setInterval(() => {
      if (box.current && !isInUse(box.current)) dismissToast(toast);
    }, SHOWN_MS);
    return () => clearInterval(timer);
  }, [toast]);
  return (
    <div ref={box} className={classes('row', styles.message)}>
      {isProblem(toast) ? <CircleAlert aria-label="Problem" /> : <Info aria-hidden />}
      <p className="grow">{toast.message}</p>
      {toast.actions?.map((action) => (
        <Button key={action.label} onClick={() => answerToast(toast, action)}>
          {action.label}
        </Button>
      ))}
      <Button variant="quiet" icon={X} aria-label="Dismiss" onClick={() => dismissToast(toast)} />
    </div>
  );
}

/** Tells dialogs how much room to leave. */
function publishHeight(section: HTMLElement) {
  const observer = new ResizeObserver(() => {
    document.documentElement.style.setProperty('--messages', `${section.offsetHeight}px`);
  });
  observer.observe(section);
  return () => observer.disconnect();
}

/** Messages take room of their own below the panel, and so cover no control. The newest is first. */
export function Toasts() {
  const toasts = useToasts((state) => state.toasts).toReversed();
  const show = (toast: Toast) => <Message key={toast.message} toast={toast} />;
  return (
    <section
      ref={publishHeight}
      className={styles.messages}
      aria-label="Messages"
      aria-live="polite"
    >
      <div className={styles.news}>{toasts.filter((toast) => !isProblem(toast)).map(show)}</div>
      <div className={styles.problems}>{toasts.filter(isProblem).map(show)}</div>
    </section>
  );
}
