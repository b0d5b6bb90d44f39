import fs from 'node:fs';
import type {
  Busiest,
  Found,
  FoundProcess,
  ListeningPort,
  Process,
} from '../../../contract/system';
import { resolveUserPath } from '../../../platform/places';
import { narrow, wordsOf } from '../../../contract/word-search';
import { listProcesses } from './list';
import { listHeldPaths } from './open-files';
import { listPorts } from './ports';
import { ifReadable } from '../proc';

const MOST_BUSIEST = 5;

/** By pid, the ports that a word of the search could mean. Looking for ports is not cheap. */
async function portsAskedFor(search: string): Promise<Map<number, Set<number>>> {
  const asked = wordsOf(search).flatMap((word) => /^:?(\d{1,5})$/.exec(word)?.[1] ?? []);
  const byPid = new Map<number, Set<number>>();
  for (const { port, pids } of asked.length > 0 ? await listPorts() : []) {
    if (!asked.includes(String(port))) continue;
    for (const pid of pids) byPid.set(pid, (byPid.get(pid) ?? new Set<number>()).add(port));
  }
  return byPid;
}

/** By pid, a held path that is the one searched for, or lies under it. */
async function pathsAskedFor(search: string): Promise<Map<number, string>> {
  if (!/^~?\//.test(search)) return new Map();
  const typed = resolveUserPath(search);
  const real = ifReadable(() => fs.realpathSync.native(typed)) ?? typed;
  const inside = real.replace(/\/?$/, '/');
  const fits = (path: string) =>
    path === real || path === `${real} (deleted)` || path.startsWith(inside);
  return new Map(
    [...(await listHeldPaths())].flatMap(([pid, paths]) => {
      const path = paths.find(fits);
      return path === undefined ? [] : [[pid, path] as const];
    }),
  );
}

function ancestorsOf(rows: Process[], all: Process[]): FoundProcess[] {
  const left = new Map(all.map((one) => [one.pid, one]));
  for (const { pid } of rows) left.delete(pid);
  const ancestors: FoundProcess[] = [];
  for (const row of rows) {
    for (let one = left.get(row.parent); one; one = left.get(one.parent)) {
      left.delete(one.pid);
      ancestors.push({ ...one, isAncestor: true });
    }
  }
  return ancestors;
}

export async function findProcesses(input: {
  words: string;
  tree?: boolean;
}): Promise<Found<FoundProcess>> {
  const [all, search] = [await listProcesses(), input.words.trim()];
  if (search === '') return { rows: all, total: all.length };
  const [ports, paths] = [await portsAskedFor(search), await pathsAskedFor(search)];
  const portsOf = (pid: number) => [...(ports.get(pid) ?? [])];
  const byWords = new Set(
    narrow(all, search, ({ pid, name, user, command }) => {
      return [pid, name, user, command, ...portsOf(pid).map((port) => `:${port}`)];
    }),
  );
  const rows = all
    .filter((one) => byWords.has(one) || paths.has(one.pid))
    .map((one) => {
      const port = ports.has(one.pid) ? `port ${portsOf(one.pid).join(', ')}` : undefined;
      return { ...one, holds: paths.get(one.pid) ?? port };
    });
  return { rows: input.tree ? [...rows, ...ancestorsOf(rows, all)] : rows, total: all.length };
}

export async function findPorts({ words }: { words: string }): Promise<Found<ListeningPort>> {
  const all = await listPorts();
  const rows = narrow(all, words, ({ protocol, address, port, owner }) => {
    return [protocol, `${address}:${port}`, owner?.name, owner?.pid];
  });
  return { rows, total: all.length };
}

export async function findBusiest(): Promise<Busiest> {
  const all = await listProcesses();
  const most = (use: (one: Process) => number) =>
    all
      .filter((one) => use(one) > 0)
      .sort((a, b) => use(b) - use(a))
      .slice(0, MOST_BUSIEST);
  return {
    cpu: most(({ cpu }) => cpu),
    memory: most(({ memory }) => memory),
    disk: most(({ read = 0, written = 0 }) => read + written),
  };
}
