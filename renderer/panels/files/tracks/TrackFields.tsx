import { Shuffle } from 'lucide-react';
import { IconButton } from '../../../components/Button';
import { Checkbox, Segmented, Select, TextInput } from '../../../components/Form';
import { FolderButton } from '../shared/FolderButton';
import { Labelled } from '../shared/Labelled';
import { countChanged, MoreOptions } from '../shared/MoreOptions';
import { newSeed, TRACK_DEFAULTS, type TrackForm } from './form';

const JOBS = [
  { value: 'copy', label: 'Copy' },
  { value: 'move', label: 'Move' },
  { value: 'rename', label: 'Rename' },
] as const;
const CLEARING = [
  { value: 'never', label: 'Remove nothing' },
  { value: 'first', label: 'Remove random files first' },
  { value: 'as needed', label: 'Remove random files as needed' },
] as const;

export function TrackFields({
  form,
  set,
}: {
  form: TrackForm;
  set: (change: Partial<TrackForm>) => void;
}) {
  const { job, clear } = form;
  const fills = job !== 'rename';
  const toggle = (key: 'random' | 'byTags' | 'anyExtension' | 'forGood', label: string) => (
    <Checkbox value={form[key]} onChange={(value) => set({ [key]: value })}>
      {label}
    </Checkbox>
  );
  const format = (
    <TextInput
      mono
      className="grow"
      aria-label="Name format"
      title="{title} {artist} {album} {tracknumber:02d} {discnumber} {date} {genre}"
      disabled={fills && !form.byTags}
      value={form.format}
      onChange={(format) => set({ format })}
    />
  );
  const jobs = (
    <Segmented label="Job" value={job} choices={JOBS} onChange={(job) => set({ job })} />
  );
  if (!fills) {
    return (
      <>
        {jobs}
        {format}
        {toggle('anyExtension', 'Every file')}
      </>
    );
  }
  return (
    <>
      {jobs}
      <FolderButton verb="Fill" value={form.target} onChange={(target) => set({ target })} />
      <Labelled label="Leave free">
        <TextInput
          size={5}
          placeholder="MiB"
          disabled={clear === 'as needed'}
          value={form.reserve}
          onChange={(reserve) => set({ reserve })}
        />
      </Labelled>
      {toggle('random', 'At random')}
      <IconButton
        icon={Shuffle}
        label="Shuffle again"
        disabled={!form.random}
        onClick={() => set({ seed: newSeed() })}
      />
      <MoreOptions
        set={countChanged(form, TRACK_DEFAULTS, ['byTags', 'format', 'anyExtension', 'clear'])}
      >
        <fieldset>
          <legend>Which</legend>
          {toggle('anyExtension', 'Every file, not only .mp3 and .ogg')}
        </fieldset>
        <fieldset>
          <legend>Names</legend>
          {toggle('byTags', 'By tags')}
          {format}
        </fieldset>
        <fieldset>
          <legend>Making room</legend>
          <Select
            aria-label="Making room"
            value={clear}
            choices={CLEARING}
            onChange={(clear) => set({ clear })}
          />
          {clear === 'first' && (
            <Labelled label="Until free">
              <TextInput
                size={5}
                value={form.clearSize}
                onChange={(clearSize) => set({ clearSize })}
              />
            </Labelled>
          )}
          {clear !== 'never' && (
            <FolderButton
              verb="Remove from"
              clear="Remove from the target"
              value={form.clearFrom}
              onChange={(clearFrom) => set({ clearFrom })}
            />
          )}
          {clear !== 'never' &&
            toggle('forGood', 'Delete them for good, with no undo (--for-good)')}
        </fieldset>
      </MoreOptions>
    </>
  );
}
