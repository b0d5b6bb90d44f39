import { useMemo } from 'react';
import type { Hunk } from '../../app/contract/diff';
import { classes, plural } from '../lib/format';
import { changedWords } from './changed-words';
import styles from './DiffView.module.css';

const MAX_LINES = 3000;
const SIGNS = { same: ' ', added: '+', removed: '−' };

function numbered({ oldStart, newStart, lines }: Hunk) {
  let [before, after] = [oldStart, newStart];
  return lines.map((line, index) => ({
    ...line,
    first: index === 0,
    before: line.kind === 'added' ? '' : before++,
    after: line.kind === 'removed' ? '' : after++,
  }));
}

export function DiffView({ hunks }: { hunks: Hunk[] }) {
  const lines = useMemo(() => hunks.flatMap(numbered), [hunks]);
  const parts = useMemo(() => changedWords(lines.slice(0, MAX_LINES)), [lines]);
  return (
    <div className={classes('mono', styles.diff)}>
      {lines.slice(0, MAX_LINES).map(({ kind, text, first, before, after }, index) => (
        <div key={index} className={classes(styles.line, styles[kind], first && styles.first)}>
          <span>{before}</span>
          <span>{after}</span>
          <span>{SIGNS[kind]}</span>
          <span>
            {parts
              .get(index)
              ?.map((part, at) => (part.changed ? <mark key={at}>{part.text}</mark> : part.text)) ??
              text}
          </span>
        </div>
      ))}
      {lines.length > MAX_LINES && (
        <p className="muted">… and {plural(lines.length - MAX_LINES, 'more line')}</p>
      )}
    </div>
  );
}
