import { CircleCheck, Hash, Scissors, SearchX, SpellCheck, TextCursorInput } from 'lucide-react';
import { useRef, useState } from 'react';
import { SHORT_NAME_BYTES } from '../../../../app/contract/rename';
import { EmptyState } from '../../../components/Feedback';
import { Segmented } from '../../../components/Form';
import { plural } from '../../../lib/format';
import type { RenameMethod } from '../request';
import { ApplyButton } from '../shared/ApplyButton';
import { files } from '../shared/client';
import { Counts } from '../shared/Status';
import { useChange } from '../shared/use-change';
import { usePreview } from '../shared/use-preview';
import { useTicks } from '../shared/use-ticks';
import { Workspace } from '../shared/Workspace';
import { refresh, show, useFiles, useSources } from '../state';
import { HASH_DEFAULTS, hashCommandOf, HashOptions, hashRequestOf } from './HashOptions';
import { NAME_STATUSES, NameRows } from './NameRows';
import { BLANK_RULE, isBlank, PATTERN_DEFAULTS, patternFlags, patternOf } from './pattern';
import { PatternOptions } from './PatternOptions';
import { PatternRules } from './PatternRules';
import { SAFE_DEFAULTS, safeCommandOf, safeMethodOf, SafeOptions } from './SafeOptions';

const PROMISE = 'No file is ever replaced, and every batch can be undone.';

const METHODS = {
  pattern: {
    label: 'Pattern',
    icon: TextCursorInput,
    title: 'Rename many files at once',
    text: `By regex, counter, case, date taken, tags or hash, with the new names shown as you type. ${PROMISE}`,
  },
  hash: {
    label: 'Hash',
    icon: Hash,
    title: 'Name files by their content',
    text: `Drop files or folders to see their new names first. ${PROMISE}`,
  },
  simple: {
    label: 'Simplify',
    icon: SpellCheck,
    title: 'Make names work on any disk',
    text: `Plain ASCII, with no spaces or signs that FAT or a shell trips over. ${PROMISE}`,
  },
  short: {
    label: 'Shorten',
    icon: Scissors,
    title: 'Shorten names that are too long',
    text: `For disks and archives with a lower limit than yours. ${PROMISE}`,
  },
};
const CHOICES = Object.entries(METHODS).map(([value, { label }]) => ({
  value: value as RenameMethod,
  label,
}));

function useForm<Form>(initial: Form) {
  const [form, setForm] = useState(initial);
  return [
    form,
    (change: Partial<Form>) => setForm((before) => ({ ...before, ...change })),
  ] as const;
}

function NothingToRename({ method, blank }: { method: RenameMethod; blank: boolean }) {
  if (method === 'simple')
    return <EmptyState icon={CircleCheck} title="Every name is simple already" />;
  if (method === 'short') return <EmptyState icon={CircleCheck} title="No name is too long" />;
  return (
    <EmptyState
      icon={SearchX}
      title={method === 'hash' || blank ? 'There are no files here' : 'No name matches'}
    >
      {method === 'pattern' &&
        'Tick Subfolders to look deeper. Options has hidden files, folders and extensions.'}
    </EmptyState>
  );
}

export function RenameTab() {
  const sources = useSources('rename');
  const method = useFiles((state) => state.method);
  const [pattern, setPattern] = useForm(PATTERN_DEFAULTS);
  const [hash, setHash] = useForm(HASH_DEFAULTS);
  const [safe, setSafe] = useForm(SAFE_DEFAULTS);
  const ticking = useTicks(sources?.revision);
  const { ticks } = ticking;

  const asked = sources && { paths: sources.paths, revision: sources.revision, ticks };
  const names =
    method === 'hash'
      ? undefined
      : method === 'pattern'
        ? patternOf(pattern)
        : safeMethodOf(method, safe);
  const byHash = usePreview(
    files.planRename,
    asked && method === 'hash' ? { ...asked, ...hashRequestOf(hash) } : undefined,
    120,
  );
  const byName = usePreview(files.planNames, asked && names && { ...asked, method: names }, 120);
  const tooLow =
    method === 'short' && !names
      ? `the limit is at least ${SHORT_NAME_BYTES.least} bytes`
      : undefined;
  const preview = method === 'hash' ? byHash : { ...byName, error: tooLow ?? byName.error };

  // A pattern would often match again, so it makes way once it is applied, and is back after an undo.
  const applied = useRef(pattern);
  const changer = useChange((ending) => {
    if (method === 'pattern' && ending === 'applied') {
      applied.current = pattern;
      setPattern({ rules: [BLANK_RULE], case: '', moveDir: undefined });
    } else if (method === 'pattern' && ending === 'undone') setPattern(applied.current);
    refresh('rename');
  });

  // A command cannot say which rows are unticked, so with ticks it only lists.
  function commandOf(): string[] {
    if (method === 'hash') return hashCommandOf(hash, !ticks);
    if (method === 'pattern') return ['rename', ...(ticks ? [] : ['-x']), ...patternFlags(pattern)];
    return safeCommandOf(method, safe, !ticks);
  }

  const { value: list, current } = preview;
  const count = current?.counts.rename ?? 0;
  const check = method === 'hash' && hash.mode === 'check';
  const blank = method === 'pattern' && isBlank(pattern) && !pattern.moveDir;
  const chooser = (
    <Segmented
      label="Rename by"
      value={method}
      choices={CHOICES}
      onChange={(method) => show({ tab: 'rename', method })}
    />
  );
  return (
    <Workspace
      tab="rename"
      intro={{ ...METHODS[method], above: chooser }}
      command={[...commandOf(), ...(sources?.paths ?? [])]}
      options={
        <>
          {chooser}
          {method === 'pattern' && <PatternOptions form={pattern} set={setPattern} />}
          {method === 'pattern' && <PatternRules form={pattern} set={setPattern} />}
          {method === 'hash' && <HashOptions options={hash} set={setHash} />}
          {(method === 'simple' || method === 'short') && (
            <SafeOptions kind={method} form={safe} set={setSafe} />
          )}
        </>
      }
      preview={preview}
      changer={changer}
      summary={
        blank ? (
          list && plural(list.rows, 'name')
        ) : (
          <Counts counts={list?.counts} statuses={NAME_STATUSES} />
        )
      }
      action={
        !check && (
          <ApplyButton list={current} count={count} changer={changer} done="Renamed">
            {count > 0 ? `Apply to ${plural(count, 'file')}` : 'Apply'}
          </ApplyButton>
        )
      }
    >
      {list?.rows === 0 ? (
        <NothingToRename method={method} blank={blank} />
      ) : (
        list && <NameRows list={list} ticking={check ? undefined : ticking} bare={blank} />
      )}
    </Workspace>
  );
}
