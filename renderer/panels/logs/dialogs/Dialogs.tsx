import { useState } from 'react';
import type { LogsState } from '../../../../app/contract/logs';
import { Field, TextInput } from '../../../components/Form';
import { goTo, openPaths } from '../commands';
import { current, logs, useLogs } from '../store';
import { timeParts, zoneName } from '../time';
import { ExtractDialog, VariableDialog } from './ExtractDialog';
import { FiltersDialog } from './FiltersDialog';
import { LiveSourceDialog } from './LiveSourceDialog';
import { FormDialog, ZoneInput } from './FormDialog';
import { RunCommandsDialog } from './RunCommandsDialog';
import { SourceDialog } from './SourceDialog';
import { WorkspacesDialog } from './WorkspacesDialog';

function PathDialog() {
  const [path, setPath] = useState('');
  return (
    <FormDialog title="Open a path or glob" verb="Open" submit={() => openPaths([path])}>
      <Field
        label="Path"
        hint="A folder or glob also takes in files that appear later. An address such as ssh://web1/var/log/syslog works too."
      >
        <TextInput
          mono
          required
          placeholder="/var/log/nginx/*.log"
          value={path}
          onChange={setPath}
        />
      </Field>
    </FormDialog>
  );
}

function GoToTimeDialog({ zone }: { zone: string }) {
  const [text, setText] = useState('');
  const submit = () =>
    goTo({ kind: 'typed', text, zone: zoneName(zone), near: current().visible.from });
  return (
    <FormDialog title="Go to time" verb="Go" submit={submit}>
      <Field
        label="Time"
        hint={`14:30, 2026-03-05 14:30:05, or 2h for two hours ago. In ${zoneName(zone)}.`}
      >
        <TextInput mono required value={text} onChange={setText} />
      </Field>
    </FormDialog>
  );
}

function ZoneDialog({ zone }: { zone: string }) {
  const [typed, setTyped] = useState(zone === 'local' ? '' : zone);
  async function submit() {
    const chosen = typed.trim() || 'local';
    try {
      timeParts(0, chosen);
    } catch {
      throw new Error(`"${chosen}" is not a zone; try UTC or Europe/Berlin.`);
    }
    await logs.update({ zone: chosen });
  }
  return (
    <FormDialog title="Show times in a zone" verb="Apply" submit={submit}>
      <Field
        label="Zone"
        hint="This changes how times are shown. How a source's stamps are read is in its settings."
      >
        <ZoneInput value={typed} onChange={setTyped} />
      </Field>
    </FormDialog>
  );
}

function RenameTabDialog({ title = '' }: { title?: string }) {
  const [typed, setTyped] = useState(title);
  return (
    <FormDialog
      title="Rename the tab"
      verb="Rename"
      submit={() => logs.update({ title: typed.trim() })}
    >
      <Field label="Name" hint="Without one, a tab is named after its sources.">
        <TextInput maxLength={100} value={typed} onChange={setTyped} />
      </Field>
    </FormDialog>
  );
}

export function Dialogs({ state }: { state: LogsState }) {
  const dialog = useLogs((store) => store.dialog);
  const { zone, settings } = state.workspace;
  switch (dialog?.kind) {
    case undefined:
      return null;
    case 'path':
      return <PathDialog />;
    case 'command':
      return <LiveSourceDialog />;
    case 'goToTime':
      return <GoToTimeDialog zone={zone} />;
    case 'zone':
      return <ZoneDialog zone={zone} />;
    case 'workspaces':
      return <WorkspacesDialog state={state} />;
    case 'runCommands':
      return <RunCommandsDialog commands={dialog.commands} open={dialog.open} />;
    case 'filters':
      return <FiltersDialog state={state} />;
    case 'renameTab':
      return <RenameTabDialog title={state.workspace.title} />;
    case 'extract':
      return <ExtractDialog state={state} />;
    case 'variable':
      return <VariableDialog state={state} template={dialog.template} variable={dialog.variable} />;
    case 'source': {
      const source = state.sources.find(({ key }) => key === dialog.key);
      return source && <SourceDialog source={source} settings={settings[source.key]} />;
    }
  }
}
