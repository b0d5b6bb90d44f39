import { FolderOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import type { MediaForm, MediaTool } from '../../../app/contract/media';
import { IconButton } from '../../components/Button';
import { Checkbox, Select, TextInput } from '../../components/Form';
import { Toolbar } from '../../components/Layout';
import { classes } from '../../lib/format';
import { pick } from '../../lib/pick';
import { attempt } from '../../lib/toasts';
import styles from './Media.module.css';

type KeysOf<Value> = {
  [Key in keyof MediaForm]: Value extends MediaForm[Key] ? Key : never;
}[keyof MediaForm];

interface OptionsProps {
  tool: MediaTool;
  form: MediaForm;
  update: (change: Partial<MediaForm>) => void;
}

const VOLUMES = ['0.5', '0.75', '1', '1.5', '2', '3'].map((value) => ({
  value,
  label: `${Number(value) * 100}%`,
}));

const STREAMS = [
  { value: 'refuse', label: 'Leave the file out' },
  { value: 'first', label: 'Take the first' },
  { value: 'all', label: 'Keep all audio' },
  { value: 'language', label: 'Choose by language' },
] as const;

function Option(props: { label: string; grows?: boolean; children: ReactNode }) {
  return (
    <label className={classes('row', styles.option, props.grows && styles.grows)}>
      <span>{props.label}</span>
      {props.children}
    </label>
  );
}

export function Options({ tool, form, update }: OptionsProps) {
  const text = (key: KeysOf<string>, label: string, placeholder: string, grows = false) => (
    <Option label={label} grows={grows}>
      <TextInput
        mono
        placeholder={placeholder}
        value={form[key]}
        onChange={(value) => update({ [key]: value })}
      />
    </Option>
  );
  const check = (key: KeysOf<boolean>, label: string) => (
    <Checkbox value={form[key]} onChange={(value) => update({ [key]: value })}>
      {label}
    </Checkbox>
  );
  const own: Record<MediaTool, ReactNode> = {
    toogg: (
      <>
        {text('start', 'From', '0:00')}
        {text('length', 'Length', 'all')}
        {text('pieceLength', 'Pieces of', 'whole')}
        <Option label="Volume">
          <Select choices={VOLUMES} value={form.volume} onChange={(volume) => update({ volume })} />
        </Option>
        {check('loudnorm', 'Even out loudness')}
        {check('beep', 'Beep first')}
        {check('removeSources', 'Trash the sources')}
      </>
    ),
    tomkv: (
      <>
        <Option label="Several streams">
          <Select
            choices={STREAMS}
            value={form.streams}
            onChange={(streams) => update({ streams })}
          />
        </Option>
        {form.streams === 'language' && text('language', 'Language', 'eng')}
        {check('force', 'Also what would be skipped')}
        {check('attachments', 'Keep attachments')}
        {check('copyMtime', 'Keep file times')}
      </>
    ),
    split: text('minutes', 'Minutes a piece', '15'),
    'audio-split-m4b': (
      <>
        {text('chapterName', 'Names', '{n:03d}__{title}.{ext}', true)}
        {check('rawTitles', 'Titles as written')}
        {check('wav', 'As WAV')}
      </>
    ),
  };
  const chooseFolder = async () => {
    const [folder] = await pick({ title: 'Choose where to write', kind: 'folder' });
    if (folder) update({ folder });
  };
  return (
    <Toolbar>
      <div className={classes('row grow', styles.options)}>{own[tool]}</div>
      <div className={classes('row grow', styles.options)}>
        {text('folder', 'Write to', 'Beside each source', true)}
        <IconButton
          icon={FolderOpen}
          label="Choose where to write"
          onClick={() => attempt(chooseFolder())}
        />
        {(tool === 'toogg' || tool === 'tomkv') && check('skipExisting', 'Skip existing outputs')}
      </div>
    </Toolbar>
  );
}
