import type { WatchedProcess } from '../../../contract/system';
import { Failure } from '../../../platform/errors';
import { followProcess } from '../../../platform/system/process';

const CHECK_MS = 500;

interface Listener {
  onEnd: (ended: WatchedProcess) => void;
  onChange: (watched: WatchedProcess[]) => void;
}

/** Tells, once, of the end of each process that it is given. With none, it runs no timer. */
export function createEndWatch({ onEnd, onChange }: Listener) {
  const watches = new Map<number, { watched: WatchedProcess; timer: NodeJS.Timeout }>();
  const list = () => [...watches.values()].map(({ watched }) => watched);

  function remove(pid: number): void {
    clearInterval(watches.get(pid)?.timer);
    if (watches.delete(pid)) onChange(list());
  }

  async function add(watched: WatchedProcess): Promise<void> {
    const { pid, name } = watched;
    const isRunning = await followProcess(pid);
    if (!(await isRunning())) throw new Failure(`${name} (${pid}) has already ended`);
    if (watches.has(pid)) return;
    async function check() {
      if ((await isRunning()) || watches.get(pid)?.watched !== watched) return;
      remove(pid);
      onEnd(watched);
    }
    watches.set(pid, { watched, timer: setInterval(() => void check(), CHECK_MS) });
    onChange(list());
  }

  return { list, add, remove, dispose: () => [...watches.keys()].forEach(remove) };
}
