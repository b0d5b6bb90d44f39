import { SHORT_NAME_BYTES, type NameMethod } from '../../../../app/contract/rename';
import { Checkbox, TextInput } from '../../../components/Form';
import { flagsOf } from '../shared/flags';
import { Labelled } from '../shared/Labelled';

/** The options of Simplify and of Shorten. */
export interface SafeForm {
  numberClashes: boolean;
  limit: string;
  ignoreSuffixes: boolean;
}
type Kind = 'simple' | 'short';

export const SAFE_DEFAULTS: SafeForm = {
  numberClashes: false,
  limit: String(SHORT_NAME_BYTES.usual),
  ignoreSuffixes: false,
};

/** Undefined while the limit is too low. */
export function safeMethodOf(
  kind: Kind,
  { numberClashes, limit, ignoreSuffixes }: SafeForm,
): NameMethod | undefined {
  if (kind === 'simple') return { kind, recursive: true, numberClashes };
  return Number(limit) < SHORT_NAME_BYTES.least
    ? undefined
    : { kind, limit: Number(limit), ignoreSuffixes };
}

export function safeCommandOf(kind: Kind, form: SafeForm, applies: boolean): string[] {
  if (kind === 'simple')
    return ['rnm-simple', applies ? '-vR' : '-nR', ...flagsOf({ '-F': form.numberClashes })];
  return [
    'rnm-trunc',
    ...flagsOf({ '-x': applies, '-l': form.limit, '--ignore-suffixes': form.ignoreSuffixes }),
  ];
}

export function SafeOptions({
  kind,
  form,
  set,
}: {
  kind: Kind;
  form: SafeForm;
  set: (change: Partial<SafeForm>) => void;
}) {
  if (kind === 'simple') {
    return (
      <Checkbox value={form.numberClashes} onChange={(numberClashes) => set({ numberClashes })}>
        Number a name that is taken
      </Checkbox>
    );
  }
  return (
    <>
      <Labelled label="Bytes at most">
        <TextInput
          inputMode="numeric"
          size={4}
          maxLength={4}
          aria-invalid={!safeMethodOf(kind, form)}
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
