import { ArrowRight, Replace, SearchX } from 'lucide-react';
import { useState } from 'react';
import type { Substitution, TextPreview } from '../../../../app/contract/files';
import { DiffView } from '../../../components/DiffView';
import { EmptyState } from '../../../components/Feedback';
import { Checkbox, TextInput } from '../../../components/Form';
import { classes, plural } from '../../../lib/format';
import { ApplyButton } from '../shared/ApplyButton';
import { files } from '../shared/client';
import { FileSplit, REWRITE_STATUSES } from '../shared/FileSplit';
import shared from '../shared/shared.module.css';
import { Counts } from '../shared/Status';
import { useChange } from '../shared/use-change';
import { usePreview } from '../shared/use-preview';
import { useTicks } from '../shared/use-ticks';
import { Workspace } from '../shared/Workspace';
import { refresh, useSources } from '../state';

const INTRO = {
  icon: Replace,
  title: 'Replace text across files',
  text: 'Drop files or folders, type a regex and read the diff first. Each file keeps its encoding and line ends.',
};

function Diff({ hunks, more }: TextPreview) {
  return (
    <div role="region" aria-label="Diff" tabIndex={0} className={shared.scroll}>
      <DiffView hunks={hunks} />
      {more && <p className={classes('muted', shared.more)}>The rest of the diff is not shown.</p>}
    </div>
  );
}

export function ReplaceTab() {
  const sources = useSources('replace');
  const paths = sources?.paths ?? [];
  const ticking = useTicks(sources?.paths);
  const { ticks } = ticking;
  const [regex, setRegex] = useState('');
  const [replacement, setReplacement] = useState('');
  const [ignoreCase, setIgnoreCase] = useState(false);
  const [multiline, setMultiline] = useState(false);
  const recipe: Substitution = {
    kind: 'replace',
    pairs: [{ regex, replacement }],
    ignoreCase,
    multiline,
  };
  const input = sources && regex ? { paths, recipe, ticks, revision: sources.revision } : undefined;
  const preview = usePreview(files.planRewrite, input, 250);
  const changer = useChange(() => refresh('replace'));
  const { value: list, current } = preview;
  const count = current?.counts.change ?? 0;
  const options = (
    <>
      <TextInput
        mono
        className="grow"
        aria-label="Regex"
        placeholder="Regex"
        aria-invalid={preview.error?.startsWith('bad regex')}
        value={regex}
        onChange={setRegex}
      />
      <ArrowRight className="muted" aria-hidden />
      <TextInput
        mono
        className="grow"
        aria-label="Replacement"
        placeholder="Replacement"
        value={replacement}
        onChange={setReplacement}
      />
      <Checkbox value={ignoreCase} onChange={setIgnoreCase}>
        Ignore case
      </Checkbox>
      <Checkbox value={multiline} onChange={setMultiline}>
        Across lines
      </Checkbox>
    </>
  );
  // A command cannot say which files are unticked, so with ticks it only shows the diff.
  const flags = `-${ticks ? 'p' : 'b'}${ignoreCase ? 'I' : ''}${multiline ? 'm' : ''}`;
  return (
    <Workspace
      tab="replace"
      intro={INTRO}
      command={['pysed', flags, '-f', regex, '-t', replacement, ...paths]}
      options={options}
      preview={preview}
      changer={changer}
      summary={<Counts counts={list?.counts} statuses={REWRITE_STATUSES} />}
      action={
        <ApplyButton list={current} count={count} changer={changer} done="Changed">
          {count > 0 ? `Replace in ${plural(count, 'file')}` : 'Replace'}
        </ApplyButton>
      }
    >
      {!regex && (
        <EmptyState icon={Replace} title="Type a regex">
          In the replacement, \1 or $1 is the first group, \g&lt;name&gt; a named one, and \n a new
          line.
        </EmptyState>
      )}
      {list?.rows === 0 && <EmptyState icon={SearchX} title="Nothing to replace" />}
      {list && sources && list.rows > 0 && (
        <FileSplit list={list} recipe={recipe} revision={sources.revision} ticking={ticking}>
          {Diff}
        </FileSplit>
      )}
    </Workspace>
  );
}
