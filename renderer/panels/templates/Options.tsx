import { SlidersHorizontal } from 'lucide-react';
import { hostsLayout, renderOptions, type RenderOptions } from '../../../app/contract/templates';
import { Button } from '../../components/Button';
import { Badge } from '../../components/Feedback';
import { Checkbox, Field, TextArea, TextInput } from '../../components/Form';
import { Popover } from '../../components/Overlay';
import styles from './Templates.module.css';
import { changeOptions, useWorkspace } from './workspace';

const SWITCHES = [
  ['strict', 'Undefined values are errors'],
  ['topLevel', 'Keys of conf are variables too'],
  ['trimBlocks', 'Drop the newline after a tag'],
  ['lstripBlocks', 'Drop the indentation before a tag'],
] as const;

const LISTS = [
  ['set', 'Overrides', 'KEY=VALUE, one a line'],
  ['confDirs', 'Folders of values', 'One a line'],
  ['includeDirs', 'Folders to include from', 'One a line'],
] as const;

const PREFIXES = [
  ['lineStatementPrefix', 'Line statement prefix'],
  ['lineCommentPrefix', 'Line comment prefix'],
] as const;

const ANSIBLE_PATHS = [
  ['role', 'Role folder'],
  ['inventory', 'Inventory'],
  ['host', 'Host'],
  ['facts', 'Facts'],
  ['vaultPasswordFile', 'Vault password file'],
] as const;

/** These are in sight without opening the options. */
const SHOWN_ELSEWHERE = ['ansible', 'role', 'inventory', 'host', 'facts', 'machineFacts'];

/** Options outlast the template that they were set for, so the button says how many are. */
function countChanged(options: RenderOptions): number {
  const usual: Record<string, unknown> = renderOptions.parse({});
  const changed = Object.entries(options).filter(
    ([key, value]) => !SHOWN_ELSEWHERE.includes(key) && String(value) !== String(usual[key]),
  );
  return changed.length;
}

function JinjaFields(options: RenderOptions) {
  return (
    <>
      <div className={styles.pair}>
        {PREFIXES.map(([key, label]) => (
          <Field key={key} label={label}>
            <TextInput
              mono
              value={options[key]}
              onChange={(text) => changeOptions({ [key]: text })}
            />
          </Field>
        ))}
      </div>
      <Field label="Hosts file" hint="Its names are offered in the layouts ticked below.">
        <TextInput
          mono
          placeholder="The system's"
          value={options.hostsFile ?? ''}
          onChange={(file) => changeOptions({ hostsFile: file || undefined })}
        />
      </Field>
      <div role="group" aria-label="Layouts of hosts" className={styles.layouts}>
        {hostsLayout.options.map((layout) => {
          const others = options.hostsLayouts.filter((other) => other !== layout);
          return (
            <Checkbox
              key={layout}
              value={options.hostsLayouts.includes(layout)}
              onChange={(on) => changeOptions({ hostsLayouts: on ? [...others, layout] : others })}
            >
              {layout}
            </Checkbox>
          );
        })}
      </div>
    </>
  );
}

function AnsibleFields(options: RenderOptions) {
  return (
    <div className="stack">
      {ANSIBLE_PATHS.map(([key, label]) => (
        <Field key={key} label={label}>
          <TextInput
            mono
            value={options[key] ?? ''}
            onChange={(text) => changeOptions({ [key]: text || undefined })}
          />
        </Field>
      ))}
    </div>
  );
}

export function Options() {
  const { options, validate } = useWorkspace();
  const changed = countChanged(options) + (validate ? 1 : 0);
  const trigger = (
    <Button icon={SlidersHorizontal}>
      Options {changed > 0 && <Badge tone="info">{changed} set</Badge>}
    </Button>
  );
  return (
    <Popover label="Options" trigger={trigger}>
      <div className={styles.options}>
        <div className="stack">
          {SWITCHES.filter(([key]) => !options.ansible || key === 'lstripBlocks').map(
            ([key, label]) => (
              <Checkbox
                key={key}
                value={options[key]}
                onChange={(on) => changeOptions({ [key]: on })}
              >
                {label}
              </Checkbox>
            ),
          )}
          <Field label="Validate before writing" hint="A shell command; %s is the new file.">
            <TextInput
              mono
              placeholder="nginx -t -c %s"
              value={validate}
              onChange={(command) => useWorkspace.setState({ validate: command })}
            />
          </Field>
          {options.ansible ? <AnsibleFields {...options} /> : <JinjaFields {...options} />}
        </div>
        <div className="stack">
          {LISTS.map(([key, label, placeholder]) => (
            <Field key={key} label={label}>
              <TextArea
                rows={4}
                placeholder={placeholder}
                value={options[key].join('\n')}
                onChange={(text) => changeOptions({ [key]: text.split('\n') })}
              />
            </Field>
          ))}
        </div>
      </div>
    </Popover>
  );
}
