// The alarms that wait in other processes. Each holds a lock, so a reused process id is never signalled.
import fs from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { unlessMissing } from '../../../platform/errors';
import { stateDir } from '../../../platform/places';
import { openStored } from '../../../platform/stored';
import { warn } from '../../../platform/terminal/output';
import { tryLock, type Release } from '../../../platform/lock';

const alarm = z.object({ pid: z.int().positive(), due: z.number(), message: z.string() });
export type Alarm = z.infer<typeof alarm>;

const folder = () => path.join(stateDir(), 'alarms');
const open = (file: string) =>
  openStored({ file, version: 1, schema: alarm.nullable(), initial: null }, warn);

export async function registerAlarm(due: number, message: string): Promise<Release> {
  const file = path.join(folder(), `${process.pid}-${Date.now()}.json`);
  const release = await tryLock(file);
  await (await open(file)).set({ pid: process.pid, due, message });
  return () => fs.rm(file, { force: true }).finally(release);
}

/** The next to ring is first. What an ended process left is cleared away. */
export async function registeredAlarms(): Promise<Alarm[]> {
  const names = (await unlessMissing(fs.readdir(folder()))) ?? [];
  const alarms: Alarm[] = [];
  for (const file of names
    .filter((name) => name.endsWith('.json'))
    .map((name) => path.join(folder(), name))) {
    const release = await tryLock(file);
    const waiting = !release && (await open(file)).value;
    if (waiting) alarms.push(waiting);
    if (release) await fs.rm(file, { force: true }).finally(release);
  }
  return alarms.sort((a, b) => a.due - b.due);
}
