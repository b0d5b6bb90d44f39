import type { Algorithm, Naming } from '../../../../app/contract/files';
import { Checkbox, Select, TextInput } from '../../../components/Form';
import { classes } from '../../../lib/format';
import { ALGORITHM_CHOICES } from '../shared/algorithms';
import { flagsOf } from '../shared/flags';
import { FolderButton } from '../shared/FolderButton';
import { Labelled } from '../shared/Labelled';
import shared from '../shared/shared.module.css';
import { RenameArrivals } from './RenameArrivals';

export interface HashForm {
  mode: 'rename' | 'check';
  style: Naming['style'];
  tagLength: string;
  template: string;
  algorithm: Algorithm;
  recursive: boolean;
  wholeExt: boolean;
  moveDir?: string;
}

export const HASH_DEFAULTS: HashForm = {
  mode: 'rename',
  style: 'insert',
  tagLength: '4',
  template: '{date}-{name}.{hash:8}.{ext}',
  algorithm: 'fgtk',
  recursive: true,
  wholeExt: false,
};

const MODES = [
  { value: 'rename', label: 'Rename' },
  { value: 'check', label: 'Check names' },
] as const;
const STYLES = [
  { value: 'insert', label: 'name.HASH.ext' },
  { value: 'replace', label: 'HASH.ext' },
  { value: 'tag', label: 'name.=TAG.ext' },
  { value: 'template', label: 'Template' },
] as const;
const ALGORITHMS = [{ value: 'fgtk' as const, label: 'Short (fgtk)' }, ...ALGORITHM_CHOICES];

function namingOf({ style, tagLength, template }: HashForm): Naming {
  if (style === 'tag') return { style, length: parseInt(tagLength) || 0 };
  return style === 'template' ? { style, template } : { style };
}

export function hashRequestOf(options: HashForm) {
  const { mode, recursive, algorithm, wholeExt, moveDir } = options;
  const check = mode === 'check';
  return {
    recursive,
    algorithm,
    wholeExt,
    check,
    naming: namingOf(options),
    moveDir: check ? undefined : moveDir,
  };
}

export function hashCommandOf(options: HashForm, applies: boolean): string[] {
  const { mode, style, tagLength, template, algorithm, recursive, moveDir } = options;
  const check = mode === 'check';
  const flags = flagsOf({
    '--check': check,
    '-p': !check && !applies,
    '-d': !check && moveDir,
    '-R': recursive,
    '-r': style === 'replace',
    '-T': style === 'tag' && tagLength,
    '--template': style === 'template' && template,
    '--algo': algorithm !== 'fgtk' && algorithm,
    '--whole-ext': options.wholeExt,
  });
  return ['hashname', ...flags];
}

export function HashOptions(props: {
  options: HashForm;
  set: (change: Partial<HashForm>) => void;
}) {
  const { options, set } = props;
  const { mode, style, moveDir } = options;
  return (
    <>
      <Select aria-label="Job" value={mode} choices={MODES} onChange={(mode) => set({ mode })} />
      <Checkbox value={options.recursive} onChange={(recursive) => set({ recursive })}>
        Enter folders
      </Checkbox>
      <Checkbox value={options.wholeExt} onChange={(wholeExt) => set({ wholeExt })}>
        Keep .tar.gz whole
      </Checkbox>
      <div className={classes('row', shared.wholeRow)}>
        <Labelled label="Name">
          <Select value={style} choices={STYLES} onChange={(style) => set({ style })} />
        </Labelled>
        {style === 'tag' && (
          <Labelled label="Length">
            <TextInput
              inputMode="numeric"
              size={2}
              value={options.tagLength}
              onChange={(tagLength) => set({ tagLength })}
            />
          </Labelled>
        )}
        {style === 'template' && (
          <TextInput
            mono
            aria-label="Template"
            title="{name}, {ext}, {hash}, {hash:N} and {date}"
            className="grow"
            value={options.template}
            onChange={(template) => set({ template })}
          />
        )}
        <Labelled label="Hash">
          <Select
            value={options.algorithm}
            choices={ALGORITHMS}
            onChange={(algorithm) => set({ algorithm })}
          />
        </Labelled>
        {mode === 'rename' && (
          <FolderButton
            verb="Move to"
            clear="Rename in place"
            value={moveDir}
            onChange={(moveDir) => set({ moveDir })}
          />
        )}
        <RenameArrivals
          naming={namingOf(options)}
          algorithm={options.algorithm}
          wholeExt={options.wholeExt}
        />
      </div>
    </>
  );
}
