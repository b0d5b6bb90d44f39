import { useState } from 'react';
import type { SourceInfo } from '../../../../app/contract/logs';
import type { SourceSettings } from '../../../../app/contract/logs-workspace';
import { Field, Select, TextInput } from '../../../components/Form';
import { useCall } from '../../../lib/use-call';
import { readingOf } from '../side/reading';
import { logs } from '../store';
import { FormDialog, ZoneInput } from './FormDialog';

export function SourceDialog({
  source,
  settings = {},
}: {
  source: SourceInfo;
  settings?: SourceSettings;
}) {
  const [zone, setZone] = useState(settings.zone ?? '');
  const [offset, setOffset] = useState(settings.offset ?? '');
  const [format, setFormat] = useState(settings.format ?? '');
  const [year, setYear] = useState(String(settings.year ?? ''));
  const [readAs, setReadAs] = useState(settings.readAs ?? '');
  const { value: formats = [] } = useCall(logs.formats, {});
  const given = (text: string) => text.trim() || undefined;
  const changed = {
    zone: given(zone),
    offset: given(offset),
    format: given(format),
    readAs: given(readAs),
    year: Number(year) || undefined,
  };
  return (
    <FormDialog
      title={source.name}
      verb="Apply"
      submit={() => logs.configure({ key: source.key, settings: { ...settings, ...changed } })}
    >
      <p className="mono muted" style={{ overflowWrap: 'anywhere' }}>
        {source.address}
      </p>
      <Field label="Read as" hint={source.layout && `Now: ${readingOf(source)}.`}>
        <Select
          value={readAs}
          choices={[
            { value: '', label: 'As recognised' },
            ...formats.map(({ id, name }) => ({ value: id, label: name })),
          ]}
          onChange={setReadAs}
        />
      </Field>
      <Field label="Zone" hint="For stamps that state none: UTC, Europe/Berlin or +05:30.">
        <ZoneInput value={zone} onChange={setZone} />
      </Field>
      <Field
        label="Clock offset"
        hint="Added to every time. For a clock that runs 1.5 seconds ahead, -1.5s."
      >
        <TextInput mono placeholder="0" value={offset} onChange={setOffset} />
      </Field>
      <Field
        label="Time format"
        hint="As in strptime, such as %d/%m/%Y %H:%M:%S. %s is an epoch; none means no stamps."
      >
        <TextInput mono placeholder={source.format ?? 'none'} value={format} onChange={setFormat} />
      </Field>
      <Field
        label="Year of the first entry"
        hint="For stamps without one. Otherwise it follows from the file's date."
      >
        <TextInput type="number" min={1970} max={2199} value={year} onChange={setYear} />
      </Field>
    </FormDialog>
  );
}
