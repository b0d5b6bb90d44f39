import type { ReactNode } from 'react';
import styles from './Chart.module.css';

interface CardProps {
  title: string;
  /** Its name for a screen reader, if not the title. */
  label?: string;
  note?: string;
  children: ReactNode;
}

export function Card({ title, label = title, note, children }: CardProps) {
  return (
    <section className={styles.card} aria-label={label}>
      <div className="row">
        <h2 className="grow truncate">{title}</h2>
        <span className={styles.small}>{note}</span>
      </div>
      {children}
    </section>
  );
}
