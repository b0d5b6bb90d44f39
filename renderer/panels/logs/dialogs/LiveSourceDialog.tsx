import { useState } from 'react';
import type { Input } from '../../../../app/contract/logs-workspace';
import { Button } from '../../../components/Button';
import { Field, Segmented, TextInput } from '../../../components/Form';
import { sentence } from '../../../lib/format';
import { useCall } from '../../../lib/use-call';
import { logs } from '../store';
import { FormDialog } from './FormDialog';
import styles from './LiveSourceDialog.module.css';

type Values = Partial<Record<string, string>>;

interface Kind {
  label: string;
  about: string;
  fields: { name: string; label: string; example: string; optional?: true }[];
  /** The heading of the names that the first field can be picked from. */
  offers?: string;
  /** What follows the prefix. */
  rest: (values: Values) => string;
}

/** By the prefix of their addresses. */
const KINDS = {
  'journal:': {
    label: 'Journal',
    about: 'Reads the systemd journal, or one unit of the system or of your own.',
    fields: [{ name: 'unit', label: 'Unit (optional)', example: 'nginx.service', optional: true }],
    offers: 'Units',
    rest: ({ unit = '' }) => unit,
  },
  'docker:': {
    label: 'Docker',
    about: 'Reads a container, or every container of a Compose project, by docker or podman.',
    fields: [{ name: 'container', label: 'Container', example: 'web-1' }],
    offers: 'Running now',
    rest: ({ container = '' }) => container,
  },
  'k8s:': {
    label: 'Kubernetes',
    about:
      'Reads each container of a pod, a deployment or a label selector, in your current context.',
    fields: [
      { name: 'pod', label: 'Pod', example: 'api-0, deployment/api or app=api' },
      { name: 'namespace', label: 'Namespace (optional)', example: 'default', optional: true },
    ],
    offers: 'Pods',
    rest: ({ pod = '', namespace }) => (namespace ? `${namespace}/${pod}` : pod),
  },
  'ssh://': {
    label: 'SSH',
    about: 'Reads through your own ssh, which needs a key or an agent. Nothing is installed there.',
    fields: [
      { name: 'host', label: 'Host', example: 'deploy@web1:22' },
      { name: 'path', label: 'File', example: '/var/log/nginx/*.log' },
      { name: 'options', label: 'SSH options (optional)', example: '-J bastion', optional: true },
    ],
    offers: 'From your ssh configuration',
    rest: ({ host = '', path = '' }) =>
      host + (path.startsWith('/') ? path : `/~/${path.replace(/^~\//, '')}`),
  },
  'syslog://': {
    label: 'Syslog',
    about: 'Receives messages by UDP and TCP, on this address alone.',
    fields: [{ name: 'address', label: 'Address and port', example: '127.0.0.1:5514' }],
    rest: ({ address = '' }) => address,
  },
  'znc:': {
    label: 'IRC',
    about: 'Reads the daily and archived logs of ZNC, with a source for each channel.',
    fields: [
      { name: 'home', label: 'Folder of ZNC (optional)', example: '~/.znc', optional: true },
      {
        name: 'channel',
        label: 'Network or channel (optional)',
        example: '#debian',
        optional: true,
      },
    ],
    rest: ({ home = '', channel }) => (channel ? `${home}::${channel}` : home),
  },
  'maildir:': {
    label: 'Mail',
    about: 'Reads a Maildir and its subfolders, with an entry for each message.',
    fields: [{ name: 'maildir', label: 'Maildir', example: '~/Maildir' }],
    rest: ({ maildir = '' }) => maildir,
  },
  'clickhouse://': {
    label: 'ClickHouse',
    about:
      'Its server filters and counts, and only the rows in sight are fetched. A password comes from the keychain, a file or CLICKHOUSE_PASSWORD.',
    fields: [
      {
        name: 'server',
        label: 'Server and HTTP port',
        example: 'ann@db1:8123 or https://db1:8443',
      },
      { name: 'table', label: 'Table', example: 'logs.entries or default.otel_logs' },
      {
        name: 'columns',
        label: 'Columns (optional)',
        example: 'time=ts text=msg level=severity',
        optional: true,
      },
    ],
    rest: ({ server = '', table = '', columns }) =>
      `${server.replace(/^\w+:\/\/|\/$/g, '')}/${table}${columns ? `?${columns.replace(/\s+/g, '&')}` : ''}`,
  },
  'cmd:': {
    label: 'Command',
    about:
      'Runs in a shell, also when Sysdeck starts again. Lines without a time get the time at which they came.',
    fields: [{ name: 'command', label: 'Command line', example: 'dmesg --follow' }],
    rest: ({ command = '' }) => command,
  },
} satisfies Record<string, Kind>;
type Prefix = keyof typeof KINDS;

const CHOICES = Object.entries(KINDS).map(([value, { label }]) => ({
  value: value as Prefix,
  label,
}));
const MOST_OFFERED = 18;

function inputOf(prefix: Prefix, values: Values): Input {
  const { host = '', path = '', options } = values;
  // An address has no room for ssh's options.
  if (prefix === 'ssh://' && options) return { kind: 'ssh', host, path, options };
  const secure = prefix === 'clickhouse://' && /^(?:https|clickhouses):/.test(values.server ?? '');
  return { kind: 'path', path: (secure ? 'clickhouses://' : prefix) + KINDS[prefix].rest(values) };
}

function Offers(props: {
  prefix: Prefix;
  heading: string;
  typed: string;
  onPick: (name: string) => void;
}) {
  const { prefix, heading, typed, onPick } = props;
  const { value = [], error } = useCall(logs.suggest, { prefix });
  const names = value.includes(typed) ? value : value.filter((name) => name.includes(typed));
  if (error) return <p className="muted">{sentence(error)}</p>;
  if (names.length === 0) return null;
  return (
    <div role="group" aria-label={heading} className={styles.offers}>
      <span className="muted">{heading}</span>
      {names.slice(0, MOST_OFFERED).map((name) => (
        <Button key={name} aria-pressed={name === typed} onClick={() => onPick(name)}>
          {name}
        </Button>
      ))}
      {names.length > MOST_OFFERED && <span className="muted">Type to see the others</span>}
    </div>
  );
}

export function LiveSourceDialog() {
  const [prefix, setPrefix] = useState<Prefix>('journal:');
  const [typed, setTyped] = useState<Values>({});
  const { about, fields, offers }: Kind = KINDS[prefix];
  const values = Object.fromEntries(fields.map(({ name }) => [name, typed[name]?.trim()]));
  const first = fields[0]?.name ?? '';
  return (
    <FormDialog
      title="Follow a live source"
      verb="Follow"
      submit={() => logs.open({ inputs: [inputOf(prefix, values)] })}
    >
      <div className={styles.kinds}>
        <Segmented label="Kind of source" value={prefix} choices={CHOICES} onChange={setPrefix} />
      </div>
      <p className="muted">{about}</p>
      {fields.map(({ name, label, example, optional }) => (
        <Field key={name} label={label}>
          <TextInput
            mono
            required={!optional}
            pattern=".*\S.*"
            placeholder={example}
            value={typed[name] ?? ''}
            onChange={(value) => setTyped({ ...typed, [name]: value })}
          />
        </Field>
      ))}
      {offers && (
        <Offers
          key={prefix}
          prefix={prefix}
          heading={offers}
          typed={values[first] ?? ''}
          onPick={(name) => setTyped({ ...typed, namespace: '', [first]: name })}
        />
      )}
    </FormDialog>
  );
}
