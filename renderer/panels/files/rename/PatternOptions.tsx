import { Lightbulb } from 'lucide-react';
import { Button } from '../../../components/Button';
import { Checkbox, Select, TextInput } from '../../../components/Form';
import { Menu } from '../../../components/Overlay';
import { FolderButton } from '../shared/FolderButton';
import { Labelled } from '../shared/Labelled';
import { countChanged, MoreOptions } from '../shared/MoreOptions';
import { EXAMPLES, PATTERN_DEFAULTS, type PatternForm } from './pattern';

const CASES = [
  { value: '', label: 'Keep case' },
  { value: 'lower', label: 'lower case' },
  { value: 'upper', label: 'UPPER CASE' },
  { value: 'title', label: 'Title Case' },
  { value: 'kebab', label: 'kebab-case' },
  { value: 'snake', label: 'snake_case' },
] as const;
const TARGETS = [
  { value: 'files', label: 'Files' },
  { value: 'folders', label: 'Folders' },
  { value: 'both', label: 'Files and folders' },
] as const;
const LIMITS = [
  { value: '0', label: 'Every match' },
  { value: '1', label: 'The first match' },
  { value: '-1', label: 'The last match' },
] as const;
const ORDERS = [
  { value: 'name', label: 'Name' },
  { value: 'date', label: 'Date changed' },
  { value: 'taken', label: 'Date taken' },
  { value: 'size', label: 'Size' },
] as const;

type Toggle = {
  [Key in keyof PatternForm]-?: PatternForm[Key] extends boolean ? Key : never;
}[keyof PatternForm];

const OUT_OF_SIGHT: (keyof PatternForm)[] = [
  'ignoreCase',
  'literal',
  'keepExtension',
  'targets',
  'hidden',
  'exclude',
  'limit',
  'sort',
  'reverse',
  'start',
  'step',
  'countPerFolder',
  'pair',
  'numberClashes',
  'moveDir',
];

export function PatternOptions({
  form,
  set,
}: {
  form: PatternForm;
  set: (change: Partial<PatternForm>) => void;
}) {
  const toggle = (key: Toggle, label: string) => (
    <Checkbox value={form[key]} onChange={(value) => set({ [key]: value })}>
      {label}
    </Checkbox>
  );
  const number = (key: 'start' | 'step', label: string) => (
    <Labelled label={label}>
      <TextInput
        inputMode="numeric"
        size={4}
        maxLength={12}
        value={form[key]}
        onChange={(text) => set({ [key]: text.replace(/\D/g, '') })}
      />
    </Labelled>
  );
  return (
    <>
      <Select
        aria-label="Case"
        value={form.case}
        choices={CASES}
        onChange={(value) => set({ case: value })}
      />
      {toggle('subfolders', 'Subfolders')}
      <MoreOptions set={countChanged(form, PATTERN_DEFAULTS, OUT_OF_SIGHT)}>
        <fieldset>
          <legend>Which</legend>
          <Select
            aria-label="What to rename"
            value={form.targets}
            choices={TARGETS}
            onChange={(targets) => set({ targets })}
          />
          <TextInput
            mono
            className="grow"
            aria-label="Leave out"
            placeholder="Leave out, by regex"
            value={form.exclude}
            onChange={(exclude) => set({ exclude })}
          />
          {toggle('hidden', 'Hidden too')}
        </fieldset>
        <fieldset>
          <legend>Finding</legend>
          <Select
            aria-label="Matches to replace"
            value={form.limit}
            choices={LIMITS}
            onChange={(limit) => set({ limit })}
          />
          {toggle('ignoreCase', 'Ignore case')}
          {toggle('literal', 'Plain text')}
          {toggle('keepExtension', 'Keep extensions')}
        </fieldset>
        <fieldset>
          <legend>Counting</legend>
          {number('start', 'From')}
          {number('step', 'Step')}
          <Labelled label="Order">
            <Select
              value={form.sort as (typeof ORDERS)[number]['value']}
              choices={ORDERS}
              onChange={(sort) => set({ sort })}
            />
          </Labelled>
          {toggle('reverse', 'From the last')}
          {toggle('countPerFolder', 'Afresh in each folder')}
        </fieldset>
        <fieldset>
          <legend>New names</legend>
          {toggle('numberClashes', 'Number a name that is taken')}
          {toggle('pair', 'Keep a.jpg, a.raw and a.xmp together')}
          <FolderButton
            verb="Move to"
            clear="Rename in place"
            value={form.moveDir}
            onChange={(moveDir) => set({ moveDir })}
          />
        </fieldset>
      </MoreOptions>
      <Menu
        trigger={
          <Button variant="quiet" icon={Lightbulb}>
            Examples
          </Button>
        }
        items={Object.entries(EXAMPLES).map(([label, change]) => ({
          label,
          run: () => set(change),
        }))}
      />
    </>
  );
}
