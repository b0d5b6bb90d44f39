import { randomUUID } from 'node:crypto';
import type { Held } from '../../contract/data';
import { Failure } from '../../platform/errors';
import type { Origin } from './yaml/spellings';

/** Past either limit, the values that were used longest ago are dropped, down to the newest few. */
const KEPT = { bytes: 256 * 2 ** 20, most: 32, least: 3 };

/** What `jq -c` wrote. The memory is shared, so handing it to a worker copies nothing. */
export interface Values {
  json: SharedArrayBuffer;
  count: number;
  /** An input's small copy, for completing keys. */
  sample?: SharedArrayBuffer;
  /** The YAML that they were read from, for its spellings, and the filter that they came through. */
  origin?: { yaml: SharedArrayBuffer; filter?: string };
}

export function share(bytes: Uint8Array): SharedArrayBuffer {
  const shared = new SharedArrayBuffer(bytes.length);
  new Uint8Array(shared).set(bytes);
  return shared;
}

export function originOf(origin: Values['origin']): Origin | undefined {
  return origin && { sources: [Buffer.from(origin.yaml).toString()], filter: origin.filter };
}

/** The inputs and results that panels are showing. */
export function createHeldValues() {
  const kept = new Map<string, Values>();
  const bytes = () => [...kept.values()].reduce((sum, { json }) => sum + json.byteLength, 0);
  return {
    put(values: Values): Held {
      const id = randomUUID();
      kept.set(id, values);
      for (const oldest of kept.keys()) {
        const crowded = kept.size > KEPT.most || bytes() > KEPT.bytes;
        if (crowded && kept.size > KEPT.least) kept.delete(oldest);
      }
      return { id, count: values.count, bytes: values.json.byteLength };
    },
    get(id: string): Values {
      const values = kept.get(id);
      if (!values) throw new Failure('This data is no longer in memory. Reload the input.');
      kept.delete(id);
      kept.set(id, values);
      return values;
    },
  };
}
