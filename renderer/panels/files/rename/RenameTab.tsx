import {
  CircleCheck,
  Hash,
  Scissors,
  SearchX,
  Sheet,
  SpellCheck,
  TextCursorInput,
} from 'lucide-react';
import { useRef, useState } from 'react';
import type { RenameRow } from '../../../../app/contract/files';
import { SHORT_NAME_BYTES } from '../../../../app/contract/rename';
import { Button } from '../../../components/Button';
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
import { ListButton } from './ListButton';
import { NAME_STATUSES, NameRows } from './NameRows';
import { BLANK_RULE, isBlank, PATTERN_DEFAULTS, patternFlags, patternOf } from './pattern';
import { PatternOptions } from './PatternOptions';
import { PatternRules } from './PatternRules';
import { PLAIN_DEFAULTS, plainCommandOf, plainMethodOf, PlainOptions } from './PlainOptions';

const PROMISE = 'No file is ever replaced, and every batch can be undone.';

const METHODS = {
  pattern: {
    label: 'Pattern',
    icon: TextCursorInput,
    title: 'Rename many files at once',
    text: `By regex, counter, case, date taken, tags or hash, with the new names shown as you type. ${PROMISE}`,
  },
  list: {
    label: 'List',
    icon: Sheet,
    title: 'Rename as a spreadsheet says',
    text: `Choose the folder, then a CSV file of old and new names. ${PROMISE}`,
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
  const [plain, setPlain] = useForm(PLAIN_DEFAULTS);
  const ticking = useTicks(sources?.paths);
  const { ticks } = ticking;
  const [wanted, setOnly] = useState<RenameRow['status']>();

  const asked = sources && { paths: sources.paths, revision: sources.revision, ticks };
  const names =
    method === 'hash'
      ? undefined
      : method === 'pattern'
        ? patternOf(pattern)
        : plainMethodOf(method, plain);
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
    // A list names the files as they were.
    if (method === 'list' && ending === 'applied') setPlain({ csv: undefined });
    refresh('rename');
  });

  // A command cannot say which rows are unticked, so with ticks it only lists.
  function commandOf(): string[] {
    if (method === 'hash') return hashCommandOf(hash, !ticks);
    if (method === 'pattern') return ['rename', ...(ticks ? [] : ['-x']), ...patternFlags(pattern)];
    return plainCommandOf(method, plain, !ticks);
  }

  const { value: list, current } = preview;
  const count = current?.counts.rename ?? 0;
  const only = wanted && list?.counts[wanted] ? wanted : undefined;
  const clashes = (list?.counts.conflict ?? 0) + (list?.counts.duplicate ?? 0);
  const canNumber = clashes > 0 && method !== 'hash' && method !== 'short';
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
          {method !== 'pattern' && method !== 'hash' && (
            <PlainOptions kind={method} form={plain} set={setPlain} />
          )}
        </>
      }
      preview={preview}
      changer={changer}
      summary={
        blank ? (
          list && plural(list.rows, 'name')
        ) : (
          <>
            <Counts
              counts={list?.counts}
              statuses={NAME_STATUSES}
              filter={{ only, set: setOnly }}
            />
            {canNumber && (
              <Button
                variant="quiet"
                onClick={() =>
                  (method === 'pattern' ? setPattern : setPlain)({ numberClashes: true })
                }
              >
                Number them
              </Button>
            )}
          </>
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
      {method === 'list' && !plain.csv && (
        <EmptyState
          icon={Sheet}
          title="Which list of names?"
          actions={<ListButton file={undefined} onChange={(csv) => setPlain({ csv })} />}
        >
          Each row has a file of this folder, then its new name.
        </EmptyState>
      )}
      {list?.rows === 0 ? (
        <NothingToRename method={method} blank={blank} />
      ) : (
        list && (
          <NameRows list={list} only={only} ticking={check ? undefined : ticking} bare={blank} />
        )
      )}
    </Workspace>
  );
}
