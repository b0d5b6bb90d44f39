import { memo } from 'react';
import type {
  Battery,
  Busiest as Lists,
  Devices,
  FileSystem,
  NetworkInterface,
} from '../../../../app/contract/system';
import { Button } from '../../../components/Button';
import { Badge, Notice, ProgressBar } from '../../../components/Feedback';
import { SectionHeading } from '../../../components/Layout';
import { classes, formatBytes, formatDuration, plural } from '../../../lib/format';
import { Card } from '../Card';
import { busyCores, type History } from '../history';
import { client, showTab } from '../state';
import { usePoll, type Polled } from '../use-poll';
import { Busiest } from './Busiest';
import { MainCharts, OtherCharts } from './Charts';
import { Cores } from './Cores';
import { Meter } from './Meter';
import styles from './Overview.module.css';

/** These readings start programs. */
const DEVICES_EVERY_MS = 30_000;
const UNITS_EVERY_MS = 30_000;
const MOST_UNITS_NAMED = 3;

const readDevices = () => client.devices(undefined);
const readFailedUnits = () => client.failedUnits(undefined);

function describeBattery({ percent, plugged, charging, minutesLeft }: Battery): string {
  const left = minutesLeft ? `${formatDuration(minutesLeft * 60_000)} left` : 'on battery';
  return `${Math.round(percent)}%, ${charging ? 'charging' : plugged ? 'plugged in' : left}`;
}

function Machine({ devices, uptimeMs }: { devices: Devices; uptimeMs: number }) {
  const facts = [
    ['System', devices.system],
    ['Up for', formatDuration(uptimeMs)],
    ...devices.temperatures.map(({ label, celsius }) => [label, `${Math.round(celsius)} °C`]),
    ...devices.batteries.map((battery) => ['Battery', describeBattery(battery)]),
  ];
  return (
    <Card title={devices.hostname} label="Machine">
      <dl className={styles.facts}>
        {facts.map(([label, value], index) => (
          <div key={index}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </Card>
  );
}

function FileSystemRow({ mount, device, type, used, free }: FileSystem) {
  // Rounded up, as df does.
  const percent = Math.ceil((used / (used + free)) * 100);
  return (
    <li>
      <span className={styles.name}>{mount}</span>
      <span className="muted">
        {type} on {device}
      </span>
      <span className="row">
        <Meter percent={percent} />
        <span className={styles.percent}>{percent}%</span>
        <span className={styles.free}>
          {formatBytes(free)} <span className="muted">free of {formatBytes(used + free)}</span>
        </span>
      </span>
    </li>
  );
}

function InterfaceRow({ name, up, addresses, mac }: NetworkInterface) {
  return (
    <li>
      <span className={classes('row', styles.name)}>
        {name} <Badge tone={up ? 'ok' : undefined}>{up ? 'up' : 'down'}</Badge>
      </span>
      <span className={classes('mono', styles.addresses)}>
        {addresses.map((address) => (
          <span key={address}>{address}</span>
        ))}
      </span>
      <span className="mono muted">{mac}</span>
    </li>
  );
}

const DeviceLists = memo(function DeviceLists({ devices }: { devices: Devices }) {
  return (
    <>
      <section aria-label="File systems">
        <SectionHeading title="File systems" />
        <ul className={styles.rows}>
          {devices.fileSystems.map((one) => (
            <FileSystemRow key={one.mount + one.device} {...one} />
          ))}
        </ul>
      </section>
      <section aria-label="Interfaces">
        <SectionHeading title="Interfaces" />
        <ul className={styles.rows}>
          {devices.interfaces.map((one) => (
            <InterfaceRow key={one.name} {...one} />
          ))}
        </ul>
      </section>
    </>
  );
});

function FailedUnits() {
  const { value: failed = [] } = usePoll(readFailedUnits, UNITS_EVERY_MS);
  if (failed.length === 0) return null;
  const names = failed.slice(0, MOST_UNITS_NAMED).map(({ name }) => name);
  return (
    <Notice tone="warn" actions={<Button onClick={() => showTab('units')}>Show units</Button>}>
      {plural(failed.length, 'unit has', 'units have')} failed: {names.join(', ')}
      {failed.length > names.length && '…'}
    </Notice>
  );
}

export interface Readings {
  history: History;
  busiest?: Lists;
}

export function Overview({ readings }: { readings: Polled<Readings> }) {
  const { value: devices, error } = usePoll(readDevices, DEVICES_EVERY_MS);
  const { history, busiest } = readings.value ?? {};
  const problem = readings.error ?? error;
  return (
    <div className={styles.overview} tabIndex={0}>
      {problem && <Notice tone="danger">{problem}</Notice>}
      <FailedUnits />
      {!history && !problem && <ProgressBar label="Reading the system" />}
      {history && (
        <>
          <div className={styles.cards}>
            <MainCharts history={history} />
          </div>
          <div className={styles.cards}>
            <Busiest lists={busiest} />
          </div>
          <Cores cores={busyCores(history)} />
          <div className={styles.cards}>
            <OtherCharts history={history} />
            {devices && <Machine devices={devices} uptimeMs={history.latest.uptimeMs} />}
          </div>
        </>
      )}
      {devices && <DeviceLists devices={devices} />}
    </div>
  );
}
