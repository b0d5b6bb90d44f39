import { setTimeout as sleep } from 'node:timers/promises';
import { Outage, SAME_ID_IS_RUNNING } from '../../source/clickhouse/faults';
import { retryDelay } from '../../source/stream-source';

const TURN_MS = 50;

export interface Patience {
  signal: AbortSignal;
  /** Is told when an outage starts or changes, and when it has passed. */
  tell: (news: string) => void;
  /** Gives up after this long. */
  limitMs?: number;
}

/** Does some work again and again, until it ends in anything but an outage. */
export async function throughOutages<T>(work: () => Promise<T>, patience: Patience): Promise<T> {
  const { signal, tell, limitMs = Infinity } = patience;
  const began = performance.now();
  let told: string | undefined;
  for (let failures = 0; ;) {
    try {
      const result = await work();
      if (told) tell('connected');
      return result;
    } catch (error) {
      if (!(error instanceof Outage) || performance.now() - began > limitMs) throw error;
      const queued = error.kind === SAME_ID_IS_RUNNING;
      if (!queued && error.message !== told) tell(`${(told = error.message)}; waiting`);
      await sleep(queued ? TURN_MS * (1 + Math.random()) : retryDelay(failures++), 0, { signal });
    }
  }
}
