// Where ZNC and the aggregator keep their logs. Only a path tells the date of a daily log.
import fs from 'node:fs/promises';
import path from 'node:path';
import { Failure, unlessMissing } from '../../../platform/errors';
import { fromBytes, native } from '../../../platform/files/name-bytes';
import { resolveUserPath } from '../../../platform/places';
import { findAccount } from '../../../platform/system/accounts';

export interface ChatFile {
  path: string;
  /** `YYYY-MM-DD` for a daily log, and `YYYY-MM` for an archive. */
  period: string;
}

/** A channel, or a private chat. */
export interface Channel {
  network: string;
  name: string;
  /** The oldest first. */
  files: ChatFile[];
}

export interface Folders {
  home: string;
  archives: string;
}

type Named = ChatFile & Omit<Channel, 'files'>;

const WINDOW = String.raw`(?<name>[^/]+)[/_](?<y>\d{4})-?(?<m>\d\d)-?(?<d>\d\d)\.log$`;
/** The log module may be loaded for all, for a user or for a network, and old versions had no folders. */
const DAILY = [
  'moddata/log/(?<user>[^/]+)/(?<network>[^/]+)/',
  'moddata/log/(?<user>[^/_]+)_(?<network>[^/_]+)_',
  'moddata/log/(?<user>[^/]+?)_(?<network>[^/_]+)_(?=[#&])',
  'users/(?<user>[^/]+)/networks/(?<network>[^/]+)/moddata/log/',
  'users/(?<user>[^/]+)/moddata/log/(?<network>[^/]+)/',
  'users/(?<user>[^/]+)/moddata/log/(?<network>[^/_#&]+)_(?=[#&])',
  'users/(?<user>[^/]+)/moddata/log/',
].map((start) => new RegExp(`^${start}${WINDOW}`));
const ARCHIVE = /^([^/]+)\/(chat|priv)\/([^/]+)__(\d\d)-(\d\d)\.log\.xz$/;

/** By default, the home of the user `znc` if there is one, as in fgtk. */
export function foldersOf(home?: string, archives?: string): Folders {
  const resolve = (typed: string) =>
    resolveUserPath(
      typed.replace(/^~([^/\\]+)/, (all, user: string) => findAccount('passwd', user)?.home ?? all),
    );
  const found = resolve(home ?? findAccount('passwd', 'znc')?.home ?? '~/.znc');
  return { home: found, archives: archives ? resolve(archives) : path.join(found, 'logs') };
}

export const isChat = (name: string) => /^[#&]/.test(name);

/** The name in an archive's path, which needs no quotes in a shell. */
export function archiveName(name: string): string {
  return name.replace(/^#/, '').replace(/^#/, '_').replace(/^&/, '+');
}

/** The paths under `root`, from there, down to `depth` folders. */
async function pathsIn(root: string, folder: string, depth: number): Promise<string[]> {
  const reading = fs.readdir(native(path.join(root, folder)), { encoding: 'buffer' });
  const paths: string[] = [];
  for (const name of (await unlessMissing(reading)) ?? []) {
    const inner = path.posix.join(folder, fromBytes(name));
    const isLog = /\d\.log(?:\.xz)?$/.test(inner);
    if (isLog) paths.push(inner);
    else if (depth > 0) for (const one of await pathsIn(root, inner, depth - 1)) paths.push(one);
  }
  return paths;
}

/** The daily logs, and the `.log` files among them whose paths say no day. */
export async function findDailyLogs(home: string): Promise<{ logs: Named[]; strays: string[] }> {
  if (!(await fs.stat(home)).isDirectory()) throw new Failure(`${home}: not a folder`);
  const [logs, strays]: [Named[], string[]] = [[], []];
  const all = [...(await pathsIn(home, 'moddata/log', 3)), ...(await pathsIn(home, 'users', 6))];
  for (const file of all.filter((one) => one.includes('moddata/log/')).sort()) {
    const groups = DAILY.find((layout) => layout.test(file))?.exec(file)?.groups;
    const { user = '', network = 'default', name = '', y, m, d } = groups ?? {};
    const period = `${y}-${m}-${d}`;
    if (!groups || Number.isNaN(Date.parse(period))) strays.push(path.join(home, file));
    else {
      const named = network === 'default' ? user : network;
      logs.push({ path: path.join(home, file), period, network: named, name });
    }
  }
  return { logs, strays };
}

async function findArchives(folder: string): Promise<Named[]> {
  return (await pathsIn(folder, '', 2)).flatMap((file) => {
    const [, network, type, short = '', year = '', month] = ARCHIVE.exec(file) ?? [];
    if (network === undefined) return [];
    const chat = `#${short}`.replace(/^#_/, '##').replace(/^#\+/, '&');
    const name = type === 'chat' ? chat : short;
    return { path: path.join(folder, file), period: `${fullYear(year)}-${month}`, network, name };
  });
}

/** IRC is from 1988. */
export const fullYear = (year: string) => `${year < '88' ? 20 : 19}${year}`;

export const byText = (a: string, b: string) => Number(a > b) - Number(a < b);

/** Every channel with its daily logs and archives, by network and name. */
export async function findChannels({ home, archives }: Folders): Promise<Channel[]> {
  const archived = await findArchives(archives);
  const finding = findDailyLogs(home);
  const daily = await (archived.length > 0 ? unlessMissing(finding) : finding);
  const channels = new Map<string, Channel>();
  for (const { network, name, ...file } of [...(daily?.logs ?? []), ...archived]) {
    const key = `${network}\0${archiveName(name).toLowerCase()}\0${isChat(name)}`;
    if (!channels.has(key)) channels.set(key, { network, name, files: [] });
    channels.get(key)!.files.push(file);
  }
  for (const { files } of channels.values()) files.sort((a, b) => byText(a.period, b.period));
  return [...channels].sort(([a], [b]) => byText(a, b)).map(([, channel]) => channel);
}
