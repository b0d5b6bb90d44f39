// A command that reads the keyboard. To open /dev/tty, as sudo and ssh do, it must stay in this
// process's group, so what it starts is found through /proc rather than by a group of its own.
import { spawnSync, type SpawnOptions } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import {
  GRACE_MS,
  launch,
  startProcess,
  statusOf,
  type RunningProcess,
} from '../../../platform/processes';

/** Its value marks a run's processes, also those whose parent has ended. */
const MARK = 'SYSDECK_RUN';

function readProc(pid: string, name: string): string {
  try {
    return fs.readFileSync(`/proc/${pid}/${name}`, 'latin1');
  } catch {
    return '';
  }
}

function statOf(pid: string) {
  const stat = readProc(pid, 'stat');
  const [state, parent = '', group, , , foreground] = stat
    .slice(stat.lastIndexOf(')') + 2)
    .split(' ');
  return { pid, state, parent, group, foreground };
}

/** Whether stdin is a terminal that may be read. A job in the background would be stopped for it. */
export function hasKeyboard(): boolean {
  const { group, foreground } = statOf('self');
  return isatty(0) && (foreground === group || foreground === '-1');
}

/** The marked processes of this group, and their descendants in it. */
function processesOf(mark: string, first: number | undefined): number[] {
  const { group } = statOf('self');
  const all = fs.readdirSync('/proc').filter((name) => /^\d+$/.test(name));
  const near = all.map(statOf).filter((one) => one.group === group && one.state !== 'Z');
  const marked = near.filter(
    ({ pid }) => Number(pid) === first || readProc(pid, 'environ').includes(mark),
  );
  const found = new Set(marked.map(({ pid }) => pid));
  for (const parent of found) for (const one of near) if (one.parent === parent) found.add(one.pid);
  return [...found].map(Number);
}

function signalEach(pids: number[], signal: NodeJS.Signals): void {
  for (const pid of pids) {
    try {
      process.kill(pid, signal);
    } catch {
      // It has ended meanwhile.
    }
  }
}

/** Like `startProcess`. Beyond Linux it is that, and only stdin is the terminal. */
export function startInForeground(argv: readonly string[], options: SpawnOptions): RunningProcess {
  if (process.platform !== 'linux') return startProcess(argv, options);
  const mark = randomUUID();
  const child = launch(argv, { ...options, env: { ...options.env, [MARK]: mark } });
  const alive = () =>
    processesOf(mark, (child.exitCode ?? child.signalCode) === null ? child.pid : undefined);
  return {
    child,
    status: statusOf(child),
    groupLives: () => alive().length > 0,
    async stop(graceMs = GRACE_MS) {
      const deadline = performance.now() + graceMs;
      signalEach(alive(), 'SIGTERM');
      while (performance.now() < deadline && alive().length > 0) await sleep(50);
      signalEach(alive(), 'SIGKILL');
    },
  };
}

/** Returns what puts the terminal's modes back, which a command that was stopped may leave raw. */
export function saveTerminalModes(): () => void {
  const stty = (argument: string) =>
    spawnSync('stty', [argument], { stdio: ['inherit', 'pipe', 'ignore'] });
  const { status, stdout } = stty('-g');
  return () => {
    if (status === 0 && hasKeyboard()) stty(stdout.toString().trim());
  };
}
