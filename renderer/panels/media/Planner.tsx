import { File, FolderOpen, RefreshCw, SearchX, X } from 'lucide-react';
import { useState, type KeyboardEvent } from 'react';
import type { MediaForm, MediaTool, RecipeInput } from '../../../app/contract/media';
import { Button, CopyCommand, IconButton } from '../../components/Button';
import { EmptyState, Notice, ProgressBar } from '../../components/Feedback';
import { MOD } from '../../lib/desktop';
import type { CallOptions } from '../../lib/engine';
import { classes, plural, sentence } from '../../lib/format';
import { attempt } from '../../lib/toasts';
import { useCall } from '../../lib/use-call';
import { media } from './client';
import { FileNames } from './FileNames';
import { commandFor, recipeFor } from './form';
import styles from './Media.module.css';
import { Options } from './Options';
import { PlanCounts, PlanTable } from './PlanTable';
import { choosePaths, replan, setPaths, useMedia } from './state';

const VERBS: Record<MediaTool, string> = {
  toogg: 'Convert',
  tomkv: 'Shrink',
  split: 'Cut',
  'audio-split-m4b': 'Cut',
};

/** Keeps the question with the answer, so that an old plan is never started. */
async function plan(
  input: { paths: string[]; recipe: RecipeInput; revision: number },
  options: CallOptions,
) {
  return { ...(await media.plan(input, options)), question: JSON.stringify(input) };
}

interface PlannerProps {
  form: MediaForm;
  update: (change: Partial<MediaForm>) => void;
}

/** The chosen files, their options, and what would be done with them. */
export function Planner({ form, update }: PlannerProps) {
  const { tool, paths, copies, revision } = useMedia();
  const recipe = recipeFor(tool, form);
  const input = { paths, recipe, revision };
  const { value, error, busy, progress, cancel } = useCall(plan, input, 200);
  const [startedId, setStartedId] = useState<string>();
  const current = !busy && !error && value?.question === JSON.stringify(input) ? value : undefined;
  const needsFolder = copies && !recipe.folder;
  const count = current && current.id !== startedId && !needsFolder ? current.counts.ready : 0;

  function start() {
    if (!current || count === 0) return;
    setStartedId(current.id);
    const clear = () => {
      setPaths([]);
      update({ removeSources: false });
    };
    attempt(media.start({ id: current.id }).then(clear));
  }
  function onKeyDown(event: KeyboardEvent) {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    start();
  }

  return (
    <div className="column" onKeyDown={onKeyDown}>
      <div className={classes('row', styles.sources)}>
        <FileNames paths={paths} />
        <IconButton icon={X} label="Clear" onClick={() => setPaths([])} />
        <span className="grow" />
        <Button variant="quiet" icon={File} onClick={() => choosePaths('files')}>
          Files…
        </Button>
        <Button variant="quiet" icon={FolderOpen} onClick={() => choosePaths('folder')}>
          Folder…
        </Button>
        <IconButton icon={RefreshCw} label="Read again" onClick={replan} />
        <CopyCommand args={commandFor(recipe, paths)} />
      </div>
      <Options tool={tool} form={form} update={update} />
      {needsFolder && (
        <Notice banner>A browser hands over copies, so choose a folder to write to.</Notice>
      )}
      {error && (
        <Notice banner tone="danger">
          {sentence(error)}
        </Notice>
      )}
      <div className="column">
        {value?.rows.length === 0 && <EmptyState icon={SearchX} title="No media files are here" />}
        {value && value.rows.length > 0 && !error && <PlanTable plan={value} stale={!current} />}
      </div>
      <footer className={classes('row', styles.footer)}>
        {busy ? (
          <div className="grow">
            <ProgressBar label="Reading the files" progress={progress} onCancel={cancel} />
          </div>
        ) : (
          <div className="row grow">{current && <PlanCounts {...current} />}</div>
        )}
        <Button
          variant="primary"
          aria-keyshortcuts="Control+Enter Meta+Enter"
          disabled={count === 0}
          onClick={start}
        >
          {VERBS[tool]} {count > 0 && plural(count, 'file')} <kbd aria-hidden>{MOD}Enter</kbd>
        </Button>
      </footer>
    </div>
  );
}
