import { Circle, CircleAlert, CircleDot, CircleX, LoaderCircle } from 'lucide-react';
import type { ReactNode } from 'react';
import type { RuleView } from '../../../app/contract/rules';
import { walkWithArrows } from '../../lib/focus';
import styles from './Rules.module.css';

function markOf({ state, problem, undelivered, lastRunFailed }: RuleView) {
  if (state === 'off') return { Icon: Circle, label: 'Off', tone: 'muted' };
  if (state === 'running') return { Icon: LoaderCircle, label: 'Running', tone: styles.busy };
  if (problem) return { Icon: CircleAlert, label: 'Has a problem', tone: styles.warn };
  if (undelivered) return { Icon: CircleAlert, label: 'Not all delivered', tone: styles.warn };
  if (lastRunFailed) return { Icon: CircleX, label: 'The last run failed', tone: styles.danger };
  return { Icon: CircleDot, label: 'On', tone: styles.ok };
}

interface RuleListProps {
  rules: RuleView[];
  selected: RuleView | undefined;
  onSelect: (name: string) => void;
  /** Stands above the rules. */
  lead?: ReactNode;
  /** The page beside the list. */
  children: ReactNode;
}

export function RuleList({ rules, selected, onSelect, lead, children }: RuleListProps) {
  return (
    <div className={styles.split}>
      <section aria-label="Rules" className={styles.rules} onKeyDown={walkWithArrows}>
        {lead}
        {rules.map((rule) => {
          const { name } = rule.written;
          const { Icon, label, tone } = markOf(rule);
          return (
            <button
              key={name}
              className={styles.rule}
              aria-current={rule === selected}
              data-focus-home={rule === selected || undefined}
              title={`${name}\n${rule.summary}`}
              onClick={() => onSelect(name)}
            >
              <Icon role="img" aria-label={label} className={tone} />
              <strong className="truncate">{name}</strong>
              <small className="muted truncate">{rule.summary}</small>
            </button>
          );
        })}
      </section>
      <div className={styles.page}>{children}</div>
    </div>
  );
}
