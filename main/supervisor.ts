import { once } from 'node:events';
import {
  MessageChannelMain,
  utilityProcess,
  type MessagePortMain,
  type UtilityProcess,
} from 'electron';
import { stopGroup } from '../app/platform/processes';
import type { FromEngine, Groups, ToEngine } from './engine-messages';
import { unpackedPath } from './unpacked';

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 30_000;
/** Longer than the engine's children get to end gently. */
const STOP_LIMIT_MS = 6000;

export interface EngineListener {
  onMessage(message: FromEngine): void;
  onLost(): void;
  onRestarted(): void;
}

/** Keeps an engine running: one that dies is started again, more slowly if it keeps dying. */
export class Supervisor {
  #child: UtilityProcess | undefined;
  #retry: NodeJS.Timeout | undefined;
  #retryMs = FIRST_RETRY_MS;
  #stopping = false;
  readonly #unsent: ToEngine[] = [];

  constructor(readonly listener: EngineListener) {}

  start(env: NodeJS.ProcessEnv): void {
    if (this.#stopping) return;
    const startedAt = performance.now();
    const child = utilityProcess.fork(unpackedPath('engine.cjs'), [], {
      serviceName: 'Sysdeck engine',
      env,
    });
    this.#child = child;
    let commands: number[] = [];
    child.on('message', (message: FromEngine | Groups) => {
      if (message.kind === 'groups') commands = message.pids;
      else this.listener.onMessage(message);
    });
    // A fatal error, such as running out of memory, is followed by `exit`. Unheard, it would throw.
    child.on('error', () => undefined);
    child.on('exit', () => {
      this.#child = undefined;
      // Left running, they would be out of sight, and in the way of those that the next one starts.
      void Promise.allSettled(commands.map((pid) => stopGroup(pid)));
      if (this.#stopping) return;
      this.listener.onLost();
      if (performance.now() - startedAt > LONGEST_RETRY_MS) this.#retryMs = FIRST_RETRY_MS;
      this.#retry = setTimeout(() => {
        this.start(env);
        this.listener.onRestarted();
      }, this.#retryMs);
      this.#retryMs = Math.min(this.#retryMs * 2, LONGEST_RETRY_MS);
    });
    for (const message of this.#unsent.splice(0)) this.send(message);
  }

  /** Waits for an engine if none is running. */
  send(message: ToEngine): void {
    if (this.#child) this.#child.postMessage(message);
    else this.#unsent.push(message);
  }

  /** A port for a window, or none while the engine is down. */
  openPorts(): MessagePortMain[] {
    if (!this.#child) return [];
    const { port1, port2 } = new MessageChannelMain();
    this.#child.postMessage({ kind: 'connect' } satisfies ToEngine, [port1]);
    return [port2];
  }

  async stop(): Promise<void> {
    this.#stopping = true;
    clearTimeout(this.#retry);
    const child = this.#child;
    if (!child) return;
    this.send({ kind: 'stop' });
    const late = new AbortController();
    const timer = setTimeout(() => late.abort(), STOP_LIMIT_MS);
    await once(child, 'exit', { signal: late.signal }).catch(() => {
      // The engine takes SIGTERM as one more request to stop.
      if (child.pid !== undefined) process.kill(child.pid, 'SIGKILL');
    });
    clearTimeout(timer);
  }
}
