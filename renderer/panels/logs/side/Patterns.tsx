import { Tag } from 'lucide-react';
import { Fragment, useState } from 'react';
import type { LogsState } from '../../../../app/contract/logs';
import { IconButton } from '../../../components/Button';
import { Segmented } from '../../../components/Form';
import { walkWithArrows } from '../../../lib/focus';
import { classes, formatCount, plural } from '../../../lib/format';
import { LevelTag } from '../Pieces';
import { patternTerm } from '../query-text';
import { logs, set } from '../store';
import { timeRange } from '../time';
import styles from './Side.module.css';
import { Counted, useSummary } from './summary';

const KINDS = [
  { value: 'common', label: 'Common' },
  { value: 'rare', label: 'Rare' },
  { value: 'new', label: 'New in span' },
] as const;

function nameVariable(template: string, variable: number): void {
  set({ dialog: { kind: 'variable', template, variable } });
}

/** A click on a variable part names it. The keyboard has a button for that beside the pattern. */
function Template({ template }: { template: string }) {
  return template.split('*').map((fixed, at) => (
    <Fragment key={at}>
      {at > 0 && (
        <span
          className={styles.variable}
          title="Name this part, to make it a field"
          onClick={(event) => {
            event.stopPropagation();
            nameVariable(template, at - 1);
          }}
        >
          *
        </span>
      )}
      {fixed}
    </Fragment>
  ));
}

/** The shown entries, grouped by what they say. */
export function Patterns({ state }: { state: LogsState }) {
  const [kind, setKind] = useState<(typeof KINDS)[number]['value']>('common');
  const { query, span, zone } = state.workspace;
  const needsSpan = kind === 'new' && !span;
  const { value, status } = useSummary(logs.patterns, needsSpan ? undefined : { kind }, state);
  const { patterns = [], total = 0 } = (needsSpan ? undefined : value) ?? {};
  const most = Math.max(...patterns.map(({ count }) => count));
  return (
    <>
      <div className={styles.controls}>
        <Segmented label="Which patterns" value={kind} choices={KINDS} onChange={setKind} />
        {status}
        {needsSpan && (
          <p className="muted">
            Drag across the timeline, or press [ on an entry, to see the messages that first appear
            there.
          </p>
        )}
        {!needsSpan && value?.total === 0 && <p className="muted">No patterns to show.</p>}
        {total > patterns.length && (
          <p className="muted">
            The first {patterns.length} of {plural(total, 'pattern')}
          </p>
        )}
      </div>
      <ul className={styles.scroll} aria-label="Patterns" onKeyDown={walkWithArrows}>
        {patterns.map(({ template, count, first, last, level }) => (
          <Counted
            key={template}
            term={patternTerm(template)}
            query={query}
            name={template}
            share={count / most}
            tools={
              template.includes('*') && (
                <IconButton
                  icon={Tag}
                  label="Name a variable part"
                  aria-description={template}
                  onClick={() => nameVariable(template, 0)}
                />
              )
            }
          >
            <span className="row">
              <b>{formatCount(count)}</b>
              <LevelTag level={level} />
            </span>
            <span className={classes('mono', styles.clamped)}>
              {template ? <Template template={template} /> : '(no message)'}
            </span>
            {first !== null && last !== null && (
              <span className={styles.small}>{timeRange(first, last, zone)}</span>
            )}
          </Counted>
        ))}
      </ul>
    </>
  );
}
