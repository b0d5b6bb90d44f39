import type { ReactNode } from 'react';
import { SectionHeading } from '../../components/Layout';
import { classes } from '../../lib/format';
import styles from './Settings.module.css';

interface GroupProps {
  title: string;
  /** Stands at the far end of the heading. */
  note?: ReactNode;
  children: ReactNode;
}

export function Group({ title, note, children }: GroupProps) {
  return (
    <section aria-label={title}>
      <SectionHeading title={title}>{note}</SectionHeading>
      <div className={styles.group}>{children}</div>
    </section>
  );
}

interface SettingProps {
  title: string;
  hint?: ReactNode;
  /** Takes the hint's place. */
  error?: string;
  /** Its controls, which name themselves. */
  children: ReactNode;
}

export function Setting({ title, hint, error, children }: SettingProps) {
  return (
    <div className={classes('row', styles.setting)}>
      <div className="grow">
        <h3>{title}</h3>
        {error ? <p role="alert">{error}</p> : hint && <p className="muted">{hint}</p>}
      </div>
      {children}
    </div>
  );
}
