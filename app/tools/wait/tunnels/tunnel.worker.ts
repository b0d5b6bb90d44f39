// Runs as a process, not a thread: it is what `ssh-tunnel` leaves in the background.
import { describeError } from '../../../platform/errors';
import { END_SIGNALS } from '../../../platform/processes';
import { claim } from './claim';
import { keepUp, type Pace } from './keep-up';
import type { TunnelSpec } from './ssh-command';

export interface Order {
  spec: TunnelSpec;
  pace: Pace;
}

/** Sent once this process is the keeper, or knows that another is. */
export interface Receipt {
  problem?: string;
}

const answer = (receipt: Receipt) => process.send?.(receipt, undefined, {}, () => undefined);

async function keep({ spec, pace }: Order): Promise<void> {
  const ending = new AbortController();
  for (const name of END_SIGNALS) process.on(name, () => ending.abort());
  const held = await claim(spec, false);
  answer({});
  if (!held) return;
  const watcher = { signal: ending.signal, onStatus: held.setStatus, onStart: held.setSsh };
  await keepUp(spec, pace, watcher).finally(held.release);
}

delete process.env.ELECTRON_RUN_AS_NODE;
process.once('message', (order: Order) => {
  keep(order).catch((error: unknown) => answer({ problem: describeError(error) }));
});
