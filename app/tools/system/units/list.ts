import type { Unit } from '../../../contract/system';
import { askSystemd } from './systemd';

/** A failed unit may have a mark before it. The legend's lines do not fit. */
const UNIT = /^[●*×○ ]*(\S+\.[a-z]+) +(\S+) +(\S+) +(\S+)/;

function rankOf({ name, state }: Unit): number {
  const byState = { failed: 0, active: 2, inactive: 3 }[state] ?? 1;
  return byState * 2 + Number(!name.endsWith('.service'));
}

/** Failed units first, then those that are changing, active and inactive; services first in each. */
export async function listUnits(
  which: '--all' | '--failed',
  signal?: AbortSignal,
): Promise<Unit[]> {
  const output = await askSystemd('systemctl', ['list-units', which, '--plain', '--full'], signal);
  const lines = output.split('\n');
  // Only the heading tells where descriptions start: a column of jobs comes and goes before them.
  const column = lines[0]?.indexOf('DESCRIPTION') ?? -1;
  return lines
    .flatMap((line) => {
      const [start, name = '', load, state = '', detail = ''] = UNIT.exec(line) ?? [];
      if (!start) return [];
      // Devices are only names for what udev found, and a unit is listed once another mentions it.
      if (name.endsWith('.device') || (load === 'not-found' && state === 'inactive')) return [];
      return [
        { name, state, detail, description: line.slice(Math.max(column, start.length)).trim() },
      ];
    })
    .sort((a, b) => rankOf(a) - rankOf(b));
}
