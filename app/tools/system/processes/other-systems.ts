import { execFile } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';
import { MAX_COMMAND_CHARACTERS, type Process } from '../../../contract/system';
import { Failure } from '../../../platform/errors';

/** By pid. The library works these out from a process's age, which gives another time at each try. */
async function readStartTimes(): Promise<Map<number, number>> {
  const env = { ...process.env, LC_ALL: 'C', TZ: 'UTC' };
  const { stdout } = await promisify(execFile)('ps', ['-A', '-o', 'pid=', '-o', 'lstart='], {
    env,
  });
  const rows = [...stdout.matchAll(/^ *(\d+) +(.+)/gm)];
  return new Map(rows.map(([, pid, time = '']) => [Number(pid), Date.parse(`${time} UTC`)]));
}

/** For macOS and Windows, where `started` is in milliseconds since 1970. */
export async function listOtherProcesses(): Promise<Process[]> {
  const windows = process.platform === 'win32';
  const { processes } = await import('systeminformation/processes');
  const { list } = await processes();
  if (list.length === 0) throw new Failure('processes cannot be listed without the ps program');
  const startTimes = windows ? undefined : await readStartTimes();
  return list.flatMap((one) => {
    const { pid, parentPid: parent, name, user, cpu } = one;
    const time = startTimes ? startTimes.get(pid) : new Date(one.started).getTime();
    if (pid <= 0 || one.state === 'zombie' || time === undefined) return [];
    const program = windows ? one.command : path.join(one.path, one.command);
    const command = `${program} ${one.params}`.trim().slice(0, MAX_COMMAND_CHARACTERS);
    return [
      { pid, parent, started: String(time), name, user, cpu, memory: one.memRss * 1024, command },
    ];
  });
}
