import fs from 'node:fs/promises';
import path from 'node:path';
import type { Outcome } from '../../../contract/files';
import {
  archiveName,
  findDailyLogs,
  isChat,
  type ChatFile,
  type Folders,
} from '../../../logs/source/znc/channels';
import { byPeriod, datedDay } from '../../../logs/source/znc/lines';
import { Failure, unlessMissing, UsageError } from '../../../platform/errors';
import { native } from '../../../platform/files/name-bytes';
import { isWithin } from '../../../platform/files/paths';
import { stampOf } from '../../../platform/files/stamp';
import { missingFolders } from '../../../platform/files/temporary';
import { runBatch } from '../../../platform/journal/batch';
import type { Step } from '../../../platform/journal/steps';
import { planTrash } from '../../../platform/journal/trash';
import { planWrite } from '../../../platform/journal/write';
import { lastLine, runProgram } from '../../../platform/run-program';
import type { Job } from '../../../platform/service';
import { localTime } from '../../../platform/text/local-time';
import { fillName } from '../../../platform/text/name-template';

export const TOOL = 'znc-log-aggregator';
export const DEFAULT_TEMPLATE = '{net}/{type}/{chan}__{y}-{m}.log.xz';

export interface Archive {
  path: string;
  /** The daily logs that go into it, the oldest first. */
  days: ChatFile[];
}

export async function planArchives({ home, archives: out }: Folders, template: string) {
  const { logs, strays } = await findDailyLogs(home);
  const today = localTime(Date.now()).slice(0, 10);
  const archives = new Map<string, Archive>();
  const owners = new Map<string, string>();
  for (const { network: net, name, ...day } of logs) {
    if (day.period >= today) continue;
    const [type, chan] = [isChat(name) ? 'chat' : 'priv', archiveName(name)];
    const [key, [y = '', m = '']] = [[net, type, chan].join('/'), day.period.slice(2).split('-')];
    const owner = owners.get(key) ?? name;
    if (owner !== name) throw new Failure(`${owner} and ${name} of ${net} would share one archive`);
    owners.set(key, name);
    const file = path.join(out, fillName(template, { net, type, chan, y, m }));
    if (!isWithin(out, file)) throw new UsageError(`${day.path} would go outside of ${out}`);
    if (!archives.has(file)) archives.set(file, { path: file, days: [] });
    archives.get(file)!.days.push(day);
  }
  for (const { days } of archives.values()) days.sort((a, b) => a.period.localeCompare(b.period));
  return { archives: [...archives.values()], strays };
}

async function xz(flag: string, input: Buffer, name: string, signal: AbortSignal): Promise<Buffer> {
  const { status, stdout, stderr } = await runProgram(['xz', flag, '--format=xz'], {
    input: [input],
    env: { XZ_OPT: '', XZ_DEFAULTS: '' },
    from: 'xz-utils',
    signal,
  });
  if (status === 0) return stdout;
  const reason = lastLine(stderr).replace('xz: (stdin): ', '') || `xz ended with status ${status}`;
  throw new Failure(`${name}: ${reason}; nothing was changed`);
}

/** The archive's old bytes, and those with a further stream, which is known to unpack rightly. */
async function build({ path: file, days }: Archive, signal: AbortSignal) {
  const old = await unlessMissing(fs.readFile(native(file)));
  const held = old?.length ? await xz('--decompress', old, file, signal) : Buffer.alloc(0);
  const texts: Buffer[] = [];
  for (const day of byPeriod(days)) texts.push(await datedDay(day));
  // A run that was cut short leaves days that are archived already.
  const added = Buffer.concat(texts.filter((text) => text[0] !== 0x5b || !held.includes(text)));
  if (added.length === 0) return undefined;
  const joined = held.length === 0 || held.at(-1) === 10 ? [added] : [Buffer.of(10), added];
  const stream = await xz('--compress', Buffer.concat(joined), file, signal);
  const bytes = Buffer.concat([...(old ? [old] : []), stream]);
  if (!(await xz('--decompress', bytes, file, signal)).equals(Buffer.concat([held, ...joined])))
    throw new Failure(`${file}: it does not unpack to what went in; nothing was changed`);
  return { old, bytes };
}

async function planRemoval(file: string, forGood: boolean): Promise<Step> {
  if (!forGood) return planTrash(file);
  return { kind: 'delete', path: file, stamp: stampOf(await fs.lstat(native(file))) };
}

/** Builds and tests every archive, then puts each in place, and only then removes daily logs. */
export async function aggregate(archives: Archive[], forGood: boolean, job: Job): Promise<Outcome> {
  const folders = new Set<string>();
  const contents = new Map<string, Buffer>();
  const [writes, removals]: [Step[], Step[]] = [[], []];
  for (const [done, archive] of archives.entries()) {
    job.progress({ done, total: archives.length, label: path.basename(archive.path) });
    const sources = archive.days.map((day) => day.path);
    // They are stamped before they are read, so that one that grows meanwhile stays.
    for (const source of sources) removals.push(await planRemoval(source, forGood));
    const built = await build(archive, job.signal);
    if (!built) continue;
    const file = built.old ? await fs.realpath(archive.path) : archive.path;
    for (const folder of await missingFolders(file)) folders.add(folder);
    contents.set(file, built.bytes);
    writes.push({ ...planWrite(file, built.old, built.bytes), sources });
  }
  const made = [...folders].map((folder): Step => ({ kind: 'folder', path: folder }));
  const steps = [...made, ...writes, ...removals];
  const change = { tool: TOOL, title: 'Archive IRC logs', steps, stopAtFailure: true };
  return runBatch(change, { progress: job.progress }, (_old, step) => contents.get(step.path));
}
