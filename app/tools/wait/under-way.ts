import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { savedTarget, type Wait } from '../../contract/wait';
import { describeError } from '../../platform/errors';
import { tryLock, type Release } from '../../platform/lock';
import { stateDir } from '../../platform/places';
import { openStored } from '../../platform/stored';
import { followProcess } from '../../platform/system/process';

const noted = savedTarget.extend({
  pid: z.number(),
  startedAt: z.number(),
  /** Absent in the notes of an earlier Sysdeck, whose waits are not taken up again. */
  resume: z
    .object({
      /** Names the lock that the engine holds, as the desktop app and `serve` may share the file. */
      owner: z.string().regex(/^[\w-]+$/),
      awaiting: z.enum(['up', 'down']),
      lostPassword: z.boolean(),
    })
    .optional(),
});
export type NotedWait = z.infer<typeof noted>;

/** Nobody asked for these waits to be saved, so a password stays off the disk. */
const PASSWORD =
  /(?<=^(?:[\w+.-]+:\/\/)?[^/?#:]*):[^/?#]*(?=@)|(?<=^(?!http)[^?]*[?&](?:[^?]*&)?password=)[^&]*/gi;
/** The other kinds of target are tried without their password in any case. */
const SENDS_PASSWORD = /^(?:https?|rediss?|valkeys?):/i;

const lockFor = (owner: string) => tryLock(path.join(stateDir(), `waits-${owner}`));

/** Notes the waits that are under way, so that the next engine can go on with them. */
export async function openUnderWay(report: (problem: string) => void) {
  const file = path.join(stateDir(), 'waits.json');
  const open = () => openStored({ file, version: 1, schema: z.array(noted), initial: [] }, report);
  const owner = randomUUID();
  /** An owner's lock is free once its engine is gone. Holding it keeps a third engine off. */
  const locks = new Map<string, Release | undefined>();
  async function isLeft({ pid, resume }: NotedWait): Promise<boolean> {
    if (!resume) return pid === process.pid || !(await (await followProcess(pid))());
    if (!locks.has(resume.owner)) locks.set(resume.owner, await lockFor(resume.owner));
    return locks.get(resume.owner) !== undefined;
  }
  const left: NotedWait[] = [];
  for (const wait of (await open()).value) if (await isLeft(wait)) left.push(wait);

  function noteOf(wait: Wait): NotedWait {
    const target = wait.target.replace(PASSWORD, '');
    const lostPassword = target !== wait.target && SENDS_PASSWORD.test(target);
    const resume = { owner, awaiting: wait.awaiting, lostPassword };
    return noted.parse({ ...wait, target, pid: process.pid, resume });
  }

  let written = left;
  async function write(own: NotedWait[]) {
    if (isDeepStrictEqual(own, written)) return;
    if (!locks.has(owner)) locks.set(owner, await lockFor(owner));
    // Read again, for what another engine has noted since.
    const stored = await open();
    const isOwn = (wait: NotedWait) =>
      wait.resume ? locks.get(wait.resume.owner) : left.some((one) => isDeepStrictEqual(one, wait));
    await stored.set([...stored.value.filter((wait) => !isOwn(wait)), ...own]);
    written = own;
  }

  let queue = Promise.resolve();
  return {
    /** The waits of engines that have ended. They are this one's now. */
    left,
    /** Resolves when they are on disk. */
    note(waiting: Wait[]): Promise<void> {
      const own = waiting.map(noteOf);
      return (queue = queue
        .then(() => write(own))
        .catch((error: unknown) => report(describeError(error))));
    },
    async close(): Promise<void> {
      await queue;
      for (const release of locks.values()) await release?.();
    },
  };
}
