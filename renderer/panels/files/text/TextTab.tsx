import { Pilcrow } from 'lucide-react';
import { useState } from 'react';
import type { Conversion } from '../../../../app/contract/files';
import { Checkbox, Select } from '../../../components/Form';
import { plural } from '../../../lib/format';
import { ApplyButton } from '../shared/ApplyButton';
import { files } from '../shared/client';
import { FileSplit, REWRITE_STATUSES } from '../shared/FileSplit';
import { Labelled } from '../shared/Labelled';
import { Counts } from '../shared/Status';
import { useChange } from '../shared/use-change';
import { usePreview } from '../shared/use-preview';
import { useTicks } from '../shared/use-ticks';
import { Workspace } from '../shared/Workspace';
import { refresh, useSources } from '../state';
import { TextView } from './TextView';

const INTRO = {
  icon: Pilcrow,
  title: 'See what is really in a text file',
  text: 'Drop files to see their encoding, BOM, line ends and invisible characters, and to convert them without losing any.',
};

const CODE_PAGES = [
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'iso-8859-1',
  'iso-8859-15',
  'koi8-r',
  'cp437',
  'shift_jis',
  'euc-jp',
  'gb18030',
  'big5',
  'euc-kr',
  'ascii',
];
const named = (value: string) => ({ value, label: value.toUpperCase() });
const SOURCES = [
  { value: '', label: 'Detect' },
  ...['utf-8', 'utf-16le', 'utf-16be', ...CODE_PAGES].map(named),
];
const TARGETS = [
  { value: '', label: 'The same' },
  named('utf-8'),
  { value: 'utf-8-sig', label: 'UTF-8 with BOM' },
  { value: 'utf-16le-sig', label: 'UTF-16LE with BOM' },
  { value: 'utf-16be-sig', label: 'UTF-16BE with BOM' },
  ...CODE_PAGES.map(named),
];
const LINE_ENDS = [
  { value: 'keep', label: 'Keep' },
  { value: 'lf', label: 'LF' },
  { value: 'crlf', label: 'CRLF' },
] as const;

function specOf({ from, to, lineEnds, trim, indentJson }: Conversion): string {
  const flags =
    { keep: 'k', lf: '', crlf: 'r' }[lineEnds] + (trim ? 't' : '') + (indentJson ? 'j' : '');
  return `${from ? `${from}:` : ''}${to || 'same'}+${flags}i`;
}

export function TextTab() {
  const sources = useSources('text');
  const paths = sources?.paths ?? [];
  const ticking = useTicks(sources?.paths);
  const { ticks } = ticking;
  const [recipe, setRecipe] = useState<Conversion>({
    kind: 'convert',
    lineEnds: 'keep',
    trim: false,
  });
  const set = (change: Partial<Conversion>) => setRecipe({ ...recipe, ...change });
  const preview = usePreview(
    files.planRewrite,
    sources && { paths, recipe, ticks, revision: sources.revision },
  );
  const changer = useChange(() => refresh('text'));
  const { value: list, current } = preview;
  const count = current?.counts.change ?? 0;
  const converting =
    Boolean(recipe.to) || recipe.lineEnds !== 'keep' || recipe.trim || Boolean(recipe.indentJson);
  const options = (
    <>
      <Labelled label="Read as">
        <Select value={recipe.from ?? ''} choices={SOURCES} onChange={(from) => set({ from })} />
      </Labelled>
      <Labelled label="Write as">
        <Select value={recipe.to ?? ''} choices={TARGETS} onChange={(to) => set({ to })} />
      </Labelled>
      <Labelled label="Line ends">
        <Select
          value={recipe.lineEnds}
          choices={LINE_ENDS}
          onChange={(lineEnds) => set({ lineEnds })}
        />
      </Labelled>
      <Checkbox value={recipe.trim} onChange={(trim) => set({ trim })}>
        Trim lines
      </Checkbox>
      <Checkbox value={recipe.indentJson ?? false} onChange={(indentJson) => set({ indentJson })}>
        Indent JSON
      </Checkbox>
    </>
  );
  return (
    <Workspace
      tab="text"
      intro={INTRO}
      command={[
        'repr',
        ...(converting ? ['-c', specOf(recipe)] : ['-s']),
        ...(ticks ? ['-p'] : []),
        ...paths,
      ]}
      options={options}
      preview={preview}
      changer={changer}
      summary={<Counts counts={list?.counts} statuses={REWRITE_STATUSES} />}
      action={
        <ApplyButton list={current} count={count} changer={changer} done="Converted">
          {count > 0 ? `Convert ${plural(count, 'file')}` : 'Convert'}
        </ApplyButton>
      }
    >
      {list && sources && (
        <FileSplit list={list} recipe={recipe} revision={sources.revision} ticking={ticking}>
          {(file) => <TextView preview={file} converting={converting} />}
        </FileSplit>
      )}
    </Workspace>
  );
}
