import path from 'node:path';
import { baseline, type Baseline, type Dashboard } from '../../../contract/system-files';
import { stateDir } from '../../../platform/places';
import { openStored, type Stored } from '../../../platform/stored';
import { dumpUnits, lastingUnits } from './dashboard';
import { valuesOf } from './dump';

/** The units that run, and the list that was saved to compare them with. It is opened at first use. */
export function createBaseline(report: (problem: string) => void) {
  const format = { version: 1, schema: baseline.nullable(), initial: null };
  let opening: Promise<Stored<Baseline | null>> | undefined;
  const open = () =>
    (opening ??= openStored({ ...format, file: path.join(stateDir(), 'units.json') }, report));
  return {
    async read(signal: AbortSignal): Promise<Dashboard> {
      const running = lastingUnits(await dumpUnits(undefined, signal)).map((unit) => {
        return {
          id: unit.id,
          name: unit.name,
          description: valuesOf(unit, 'Description')[0] ?? '',
        };
      });
      return { running, baseline: (await open()).value };
    },
    save: async (saved: Baseline | null) => (await open()).set(saved),
    flush: async () => (await opening)?.flush(),
  };
}
