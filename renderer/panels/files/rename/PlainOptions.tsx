import { SHORT_NAME_BYTES, type NameMethod } from '../../../../app/contract/rename';
import { Checkbox, TextInput } from '../../../components/Form';
import { flagsOf } from '../shared/flags';
import { Labelled } from '../shared/Labelled';
import { ListButton } from './ListButton';

/** The options of List, Simplify and Shorten, which are few. */
export interface PlainForm {
  numberClashes: boolean;
  csv?: string;
  limit: string;
  ignoreSuffixes: boolean;
}
type Kind = 'list' | 'simple' | 'short';

export const PLAIN_DEFAULTS: PlainForm = {
  numberClashes: false,
  limit: String(SHORT_NAME_BYTES.usual),
  ignoreSuffixes: false,
};

/** Undefined while there is no list, or the limit is too low. */
export function plainMethodOf(
  kind: Kind,
  { csv, numberClashes, limit, ignoreSuffixes }: PlainForm,
): NameMethod | undefined {
  if (kind === 'list') return csv === undefined ? undefined : { kind, file: csv, numberClashes };
  if (kind === 'simple') return { kind, recursive: true, numberClashes };
  return Number(limit) < SHORT_NAME_BYTES.least
    ? undefined
    : { kind, limit: Number(limit), ignoreSuffixes };
}

export function plainCommandOf(kind: Kind, form: PlainForm, applies: boolean): string[] {
  if (kind === 'list')
    return [
      'rename',
      ...flagsOf({ '-x': applies, '-F': form.numberClashes, '--csv': form.csv ?? 'FILE' }),
    ];
  if (kind === 'simple')
    return ['rnm-simple', applies ? '-vR' : '-nR', ...flagsOf({ '-F': form.numberClashes })];
  return [
    'rnm-trunc',
    ...flagsOf({ '-x': applies, '-l': form.limit, '--ignore-suffixes': form.ignoreSuffixes }),
  ];
}

export function PlainOptions({
  kind,
  form,
  set,
}: {
  kind: Kind;
  form: PlainForm;
  set: (change: Partial<PlainForm>) => void;
}) {
  if (kind !== 'short') {
    return (
      <>
        {kind === 'list' && <ListButton file={form.csv} onChange={(csv) => set({ csv })} />}
        <Checkbox value={form.numberClashes} onChange={(numberClashes) => set({ numberClashes })}>
          Number a name that is taken
        </Checkbox>
      </>
    );
  }
  return (
    <>
      <Labelled label="Bytes at most">
        <TextInput
          inputMode="numeric"
          size={4}
          maxLength={4}
          aria-invalid={!plainMethodOf(kind, form)}
          value={form.limit}
          onChange={(text) => set({ limit: text.replace(/\D/g, '') })}
        />
      </Labelled>
      <Checkbox value={!form.ignoreSuffixes} onChange={(keep) => set({ ignoreSuffixes: !keep })}>
        Keep extensions
      </Checkbox>
    </>
  );
}
