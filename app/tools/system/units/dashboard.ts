import { parseDump, valuesOf, type DumpedUnit } from './dump';
import { askSystemd } from './systemd';

/** Units that come and go with hardware and logins, or whose names change from boot to boot. */
const PASSING_NAMES = [
  /\.(device|slice|scope)$/,
  /^user(-runtime-dir)?@\d+\.service$/,
  /^dev-(dm-\d+|disk-by-(diskseq|(part|id-dm-)?uuid)-.*)\.swap$/,
];

function startsOnDemand(unit: DumpedUnit, names: Set<string>): boolean {
  const has = (key: string, value: string) => valuesOf(unit, key).includes(value);
  const hasTwin = (type: string) => names.has(unit.name.replace(/[a-z]+$/, type));
  if (unit.name.endsWith('.mount'))
    return hasTwin('automount') || has('Source Path', '/proc/self/mountinfo');
  if (!unit.name.endsWith('.service')) return false;
  const bySocket = valuesOf(unit, 'TriggeredBy').some((by) => /^\S+\.socket( |$)/.test(by));
  return (
    hasTwin('timer') ||
    hasTwin('socket') ||
    has('StandardInput', 'socket') ||
    has('Type', 'dbus') ||
    (unit.name.includes('@') && bySocket)
  );
}

/** The active units that are meant to stay so: any change in this list is worth a look. */
export function lastingUnits(units: DumpedUnit[]): DumpedUnit[] {
  const names = new Set(units.map(({ name }) => name));
  return units.filter((unit) => {
    const first = (key: string) => valuesOf(unit, key)[0] ?? '';
    return (
      first('Unit Active State') === 'active' &&
      !['error', 'not-found'].includes(first('Unit Load State')) &&
      first('Transient') !== 'yes' &&
      !PASSING_NAMES.some((pattern) => pattern.test(unit.name)) &&
      !startsOnDemand(unit, names)
    );
  });
}

/** The units of this system, or of one of its containers. */
export async function dumpUnits(machine?: string, signal?: AbortSignal): Promise<DumpedUnit[]> {
  const args = machine ? [`--machine=${machine}`, 'dump'] : ['dump'];
  return parseDump(await askSystemd('systemd-analyze', args, signal), 'the dump');
}

/** Virtual machines are registered too, but their systemd cannot be asked. */
export async function listContainers(): Promise<string[]> {
  const output = await askSystemd('machinectl', ['list', '--full', '--no-legend']);
  return output.match(/^[^.\s]\S*(?= +container\b)/gm) ?? [];
}
