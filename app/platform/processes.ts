import {
  spawn,
  spawnSync,
  type ChildProcess,
  type SpawnOptions,
  type StdioOptions,
} from 'node:child_process';
import os from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { errorCode, Failure, reasonOf } from './errors';

/** How long a process may take to end by itself before it is killed. */
export const GRACE_MS = 3000;
/** Node refuses to start them, since cmd.exe would read the arguments as its own code. */
const BATCH_FILES = 'a .cmd or .bat file needs "cmd /c" before it';

/** The signals that ask a command to end: Ctrl+C, `kill`, and a closed terminal. */
export const END_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export interface RunningProcess {
  child: ChildProcess;
  /** The exit status as a shell gives it, once output has ended. Rejects if it could not start. */
  status: Promise<number>;
  /** Whether anything that it started is still there. Windows has no groups, and cannot tell. */
  groupLives(): boolean;
  /** Ends the process and all that it started: gently, then by force. */
  stop(graceMs?: number): Promise<void>;
}

/** The status that a shell would report: the exit code, or 128 plus the signal's number. */
export function statusOf(child: ChildProcess): Promise<number> {
  return new Promise((resolve, reject) => {
    child.on('error', (error) => {
      const missing = errorCode(error) === 'ENOENT';
      const hint = process.platform === 'win32' ? `; ${BATCH_FILES}` : '';
      const reason = missing ? `command not found${hint}` : reasonOf(error);
      reject(new Failure(`${child.spawnfile}: ${reason}`, missing ? 127 : 126));
    });
    child.on('close', (code, signal) => {
      resolve(signal ? 128 + os.constants.signals[signal] : (code ?? 1));
    });
  });
}

/** Returns whether any process of the group was there to be signalled. */
function signalGroup(pid: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-pid, signal);
  } catch {
    return false;
  }
}

/** What ends a process and its descendants on Windows, which has no groups. */
function treeKiller(pid: number): [string, string[], SpawnOptions] {
  return ['taskkill', ['/pid', String(pid), '/t', '/f'], { stdio: 'ignore', windowsHide: true }];
}

/** Ends a process of `startProcess` and all that it started: gently, then by force. */
export async function stopGroup(pid: number, graceMs = GRACE_MS): Promise<void> {
  if (process.platform === 'win32') {
    await statusOf(spawn(...treeKiller(pid)));
    return;
  }
  const deadline = performance.now() + graceMs;
  let alive = signalGroup(pid, 'SIGTERM');
  while (alive && performance.now() < deadline) {
    await sleep(20);
    alive = signalGroup(pid, 0);
  }
  if (alive) signalGroup(pid, 'SIGKILL');
}

export function launch([program, ...args]: readonly string[], options: SpawnOptions): ChildProcess {
  if (!program) throw new Failure('the command is empty');
  if (process.platform === 'win32' && /\.(cmd|bat)$/i.test(program)) {
    throw new Failure(`${program}: ${BATCH_FILES}`, 126);
  }
  return spawn(program, args, options);
}

/** The arguments that run a line in the system's shell. */
export function shellArgv(line: string): string[] {
  if (process.platform !== 'win32') return ['/bin/sh', '-c', line];
  // The default policy runs no script, not even the npm.ps1 that `npm` stands for. This one, for
  // this process alone, still refuses unsigned downloads.
  const policy = ['-ExecutionPolicy', 'RemoteSigned'];
  return ['powershell.exe', '-NoProfile', '-NonInteractive', ...policy, '-Command', line];
}

/** Starts a program in this process's group, so that it keeps the terminal, and passes signals on. */
export function startInTerminal(argv: readonly string[], stdio: StdioOptions): ChildProcess {
  const child = launch(argv, { stdio });
  for (const signal of END_SIGNALS) {
    process.on(signal, () => {
      // A terminal sends Ctrl+C to the program itself, and a second one often means "at once".
      if (signal === 'SIGINT' && isatty(0)) return;
      // Windows can only end a process, and refuses SIGHUP.
      child.kill(process.platform === 'win32' ? 'SIGTERM' : signal);
    });
  }
  return child;
}

/** The process groups that are running: each child's, and those of each worker thread. */
const groups = new Map<object, number[]>();
let tellGroups: ((pids: number[]) => void) | undefined;

/** Keeps `listener` told of what `startProcess` has running, to be ended if this process dies. */
export function watchGroups(listener: (pids: number[]) => void): void {
  tellGroups = listener;
}

/** Gives a function to call with the groups that one worker thread has running. */
export function groupsOfThread(owner: object = {}): (pids: number[]) => void {
  return (pids) => {
    if (pids.length > 0) groups.set(owner, pids);
    else groups.delete(owner);
    tellGroups?.([...groups.values()].flat());
  };
}

/** Has the programs of a command end with it. They are in groups of their own, which Ctrl+C misses. */
export function endGroupsWithCommand(): void {
  function endAll(): void {
    for (const pid of [...groups.values()].flat()) {
      if (process.platform === 'win32') spawnSync(...treeKiller(pid));
      else signalGroup(pid, 'SIGTERM');
    }
  }
  function onSignal(signal: NodeJS.Signals): void {
    // A command that listens for the signal itself ends them in its own time.
    if (process.listenerCount(signal) > 1) return;
    // Windows cannot end a process by a signal, and refuses SIGHUP.
    if (process.platform === 'win32') process.exit(128 + os.constants.signals[signal]);
    endAll();
    process.off(signal, onSignal).kill(process.pid, signal);
  }
  // A listener would keep a signal from stopping a long loop, so there is none until it is needed.
  watchGroups(() => {
    watchGroups(() => undefined);
    process.on('exit', endAll);
    for (const signal of END_SIGNALS) process.prependListener(signal, onSignal);
  });
}

function track(child: ChildProcess): void {
  const tell = groupsOfThread(child);
  tell(child.pid === undefined ? [] : [child.pid]);
  child.on('close', () => tell([]));
}

/** Starts a program, with no shell, in a process group of its own. */
export function startProcess(argv: readonly string[], options: SpawnOptions = {}): RunningProcess {
  const detached = process.platform !== 'win32';
  const child = launch(argv, { ...options, detached, windowsHide: true });
  track(child);
  return {
    child,
    status: statusOf(child),
    groupLives: () => detached && child.pid !== undefined && signalGroup(child.pid, 0),
    async stop(graceMs) {
      if (child.pid !== undefined) await stopGroup(child.pid, graceMs);
    },
  };
}
