import { useState, type ReactNode } from 'react';
import type { Preview, Recipe, RewriteRow, TextPreview } from '../../../../app/contract/files';
import { Badge, Notice } from '../../../components/Feedback';
import { classes } from '../../../lib/format';
import { useCall } from '../../../lib/use-call';
import { files } from './client';
import { visibleSentence } from './names';
import { PathText } from './PathText';
import { Rows, rowSource } from './Rows';
import styles from './shared.module.css';
import type { Statuses } from './Status';
import { usePreview } from './use-preview';
import type { Ticking } from './use-ticks';

const source = rowSource(files.rewriteRows);

export const REWRITE_STATUSES: Statuses<RewriteRow['status']> = {
  change: ['To change', 'info'],
  failed: ['Refused', 'danger'],
  unchanged: ['Unchanged'],
  unticked: ['Unticked'],
  skipped: ['Skipped'],
};

interface FileSplitProps {
  list: Preview<RewriteRow['status']>;
  recipe: Recipe;
  revision: number;
  ticking: Ticking;
  /** Shows the chosen file. */
  children: (preview: TextPreview) => ReactNode;
}

function FileMark({ row: { status, note }, recipe }: { row: RewriteRow; recipe: Recipe }) {
  if (status === 'unchanged') return null;
  const [label, tone] = REWRITE_STATUSES[status];
  return (
    <Badge tone={tone}>{status === 'change' && recipe.kind === 'replace' ? note : label}</Badge>
  );
}

/** The files of a rewrite on the left, and the chosen one on the right. */
export function FileSplit({ list, recipe, revision, ticking, children }: FileSplitProps) {
  const [picked, setPicked] = useState<{ path: string; revision: number }>();
  const first = useCall(files.rewriteRows, { id: list.id, offset: 0, count: 1 }).value?.[0];
  const path = picked?.revision === revision ? picked.path : first?.path;
  const input = path === undefined ? undefined : { path, recipe, revision };
  const { value: preview, error } = usePreview(files.previewText, input, 50);
  const refusal = error ?? preview?.refusal;
  const cells = (row: RewriteRow) => [
    <button
      type="button"
      className={classes('row grow', styles.pickable)}
      aria-current={row.path === path}
      tabIndex={-1}
      onFocus={() => setPicked({ path: row.path, revision })}
      onClick={({ currentTarget }) => currentTarget.focus()}
    >
      <PathText path={row.label} title={row.path} />
      <FileMark row={row} recipe={recipe} />
    </button>,
  ];
  return (
    <div className={styles.split}>
      <div className={classes('column', styles.side)}>
        <Rows
          label="Files"
          list={list}
          source={source}
          columns={[['File', 'minmax(0, 1fr)']]}
          cells={cells}
          ticking={
            (list.counts.change ?? list.counts.unticked)
              ? {
                  ...ticking,
                  of: ({ path, label, status }) =>
                    (status === 'change' || status === 'unticked') && [path, label],
                }
              : undefined
          }
          rowClass={(row) => row.path === path && styles.chosen}
        />
      </div>
      <div className="column">
        {refusal && (
          <Notice banner tone="warn">
            Left as it is. {visibleSentence(refusal)}.
          </Notice>
        )}
        {preview && children(preview)}
      </div>
    </div>
  );
}
