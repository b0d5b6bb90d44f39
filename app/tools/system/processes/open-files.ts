import fs from 'node:fs';
import type { OpenFile } from '../../../contract/system';
import { recent } from '../recent';
import {
  ifReadable,
  listPids,
  numberIn,
  readDescriptors,
  readLink,
  readStart,
  readWhole,
  type Descriptor,
} from '../proc';

const DELETED = ' (deleted)';
const MODES = ['read', 'write', 'read and write'] as const;
const LOG_PATH = /[._-](log|out|err|jsonl|ndjson)([.-][\d.-]+)?$|\/(logs?\/|(sys)?log$)/i;
/** These lie among the logs, but are tables of logins. */
const LOGIN_RECORDS = /\/([bw]tmp|lastlog|faillog)$/;

function describeFile(pid: number, { fd, target }: Descriptor): OpenFile {
  const opened = ifReadable(() => fs.statSync(`/proc/${pid}/fd/${fd}`));
  const deleted = opened?.nlink === 0 && target.endsWith(DELETED);
  const path = deleted ? target.slice(0, -DELETED.length) : target;
  const flags = numberIn(readStart(pid, `fdinfo/${fd}`), 'flags', 8) ?? 0;
  const file = { fd, path, mode: MODES[flags & 3] ?? 'read', deleted };
  if (!opened?.isFile()) return { ...file, isLog: false };
  const isOutput = fd === 1 || fd === 2 || (flags & fs.constants.O_APPEND) !== 0;
  const looksLikeLog = (isOutput || LOG_PATH.test(path)) && !LOGIN_RECORDS.test(path);
  // In a container, or after a rotation, the path may lead to another file.
  const named = looksLikeLog ? ifReadable(() => fs.statSync(path)) : undefined;
  const isLog = named?.ino === opened.ino && named.dev === opened.dev;
  return { ...file, size: opened.size, isLog };
}

/** Files, folders and devices, each once and logs first; not pipes or sockets. */
export function describeFiles(pid: number, descriptors: Descriptor[], most: number) {
  const byPath = new Map<string, Descriptor>();
  for (const one of descriptors) {
    if (one.target.startsWith('/') && !byPath.has(one.target)) byPath.set(one.target, one);
  }
  const byName = ({ target }: Descriptor) => Number(LOG_PATH.test(target));
  const kept = [...byPath.values()].sort((a, b) => byName(b) - byName(a)).slice(0, most);
  const rows = kept.map((one) => describeFile(pid, one));
  return { rows: rows.sort((a, b) => Number(b.isLog) - Number(a.isLog)), total: byPath.size };
}

function heldBy(pid: number): string[] {
  const open = (readDescriptors(pid) ?? []).map(({ target }) => target);
  const mapped = readWhole(pid, 'maps')?.match(/(?<= )\/.*/g) ?? [];
  return [...new Set([...open, readLink(pid, 'cwd') ?? '', ...mapped])];
}

/** By pid, the paths that each process has open or mapped, or works in. */
export const listHeldPaths = recent(3000, () => {
  const pids = process.platform === 'linux' ? listPids() : [];
  return Promise.resolve(new Map(pids.map((pid) => [pid, heldBy(pid)])));
});
