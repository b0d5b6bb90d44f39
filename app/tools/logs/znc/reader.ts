import fs from 'node:fs/promises';
import path from 'node:path';
import type { Command } from 'commander';
import { findChannels, foldersOf, type Channel } from '../../../logs/source/znc/channels';
import { monthsOf, type ChatLine } from '../../../logs/source/znc/lines';
import { Failure, UsageError } from '../../../platform/errors';
import { addExamples, integer } from '../../../platform/terminal/command';
import { printLines, visible } from '../../../platform/terminal/file-report';
import { localTime } from '../../../platform/text/local-time';
import { parseMoment } from '../moment';
import { ARCHIVES_HELP, HOME_HELP, type FolderOptions } from './folder-options';

interface Options extends FolderOptions {
  network?: string;
  exact?: boolean;
  conf?: boolean;
  serviceMsgs?: boolean;
  count?: number;
  tsFrom: string;
  tsTo?: string;
}

/** IRC's marks for colour, bold and the like. */
// eslint-disable-next-line no-control-regex -- they are the subject
const FORMATTING = /\x03(?:\d\d?(?:,\d\d?)?)?|[\x02\x0f\x11\x16\x1d-\x1f]/g;

const bare = (name: string) => name.replace(/^#+/, '').toLowerCase();

/** A typed time as ZNC's clock reads it. A date may be written as the stamps have it. */
function stampAt(typed: string): string {
  const micros = parseMoment(typed.replace(/^(?=\d\d-\d\d-\d\d(?: |$))/, '20'));
  return localTime(Math.max(micros / 1000, 0)).replace('T', ' ');
}

/** The channels of znc.conf that are not detached, as `NETWORK/CHANNEL` in lower case. */
async function attachedChannels(home: string): Promise<Set<string>> {
  const text = await fs.readFile(path.join(home, 'configs', 'znc.conf'), 'utf8');
  const attached = new Set<string>();
  let [user, network] = ['', ''];
  const sections = /<(User|Network) ([^>]+)>|<Chan ([^>]+)>(.*?)<\/Chan>/gis;
  for (const [, kind, name = '', channel, settings = ''] of text.matchAll(sections)) {
    if (kind?.toLowerCase() === 'user') user = name;
    if (kind) network = name === 'default' ? user : name;
    else if (!/^\s*Detached\s*=\s*(?:true|yes|1)\b/im.test(settings))
      attached.add(`${network}/${channel}`.toLowerCase());
  }
  return attached;
}

async function chooseChannels(names: string[], options: Options): Promise<Channel[]> {
  const folders = foldersOf(options.zncHome, options.logDir);
  const attached = options.conf ? await attachedChannels(folders.home) : undefined;
  const fits = (name: string, typed: string) =>
    options.exact ? bare(name) === bare(typed) : name.toLowerCase().includes(bare(typed));
  const all = await findChannels(folders);
  if (all.length === 0) throw new Failure(`${folders.home}: no logs of ZNC are there`);
  const chosen = all.filter(({ network, name }) => {
    if (options.network !== undefined && !fits(network, options.network)) return false;
    if (attached?.has(`${network}/${name}`.toLowerCase())) return true;
    return names.length === 0 ? !attached : names.some((typed) => fits(name, typed));
  });
  if (chosen.length === 0) throw new Failure('no channel with logs fits');
  return chosen;
}

async function run(names: string[], options: Options): Promise<void> {
  const { count, serviceMsgs, tsTo } = options;
  const [from, to] = [stampAt(options.tsFrom), tsTo === undefined ? '9' : stampAt(tsTo)];
  if (from > to) throw new UsageError(`-t lies before -f, which is ${from}`);
  const wanted = ({ stamp, said }: ChatLine) =>
    stamp >= from && stamp <= to && (serviceMsgs === true || !said.startsWith('***'));
  async function* batchesOf({ files }: Channel) {
    for await (const month of monthsOf(files, from, to))
      if (month.some(wanted)) yield month.filter(wanted);
  }

  const channels: Channel[] = [];
  for (const channel of await chooseChannels(names, options))
    if (!(await batchesOf(channel).next()).done) channels.push(channel);
  const oneNetwork = new Set(channels.map(({ network }) => network)).size === 1;
  for (const channel of channels) {
    const name = oneNetwork ? channel.name : `${channel.network}/${channel.name}`;
    const lead = channels.length > 1 ? `${name} ` : '';
    const show = ({ text }: ChatLine) =>
      (lead + text.replace(FORMATTING, '')).split('\t').map(visible).join('\t');
    let last: ChatLine[] = [];
    for await (const lines of batchesOf(channel)) {
      if (count === undefined) await printLines(lines, show);
      else last = [...last, ...lines].slice(-count);
    }
    await printLines(last, show);
  }
}

export function define(command: Command): void {
  command
    .argument('[CHANNEL...]', 'parts of names, in any case (default: all)')
    .option('-n, --network <NET>', 'only networks of that name')
    .option('-x, --exact', 'names must match whole')
    .option('-d, --conf', 'add the channels of configs/znc.conf that are not detached')
    .option('-f, --ts-from <FROM>', 'from a date, a time, or so long ago, as "3d 5h"', '18h')
    .option('-t, --ts-to <TO>', 'until then')
    .option('-c, --count <N>', "only each channel's last N lines", integer(1))
    .option('-s, --service-msgs', 'keep the lines with ***, such as joins and quits')
    .option('--znc-home <HOME>', HOME_HELP)
    .option('--log-dir <DIR>', ARCHIVES_HELP)
    .action(run);
  addExamples(command, [
    ['znc-log-reader debian', 'The last 18 hours of #debian, #debian-devel and the like'],
    ['znc-log-reader -d -f 3d -c 20', 'The last lines of each channel that is open'],
  ]);
}
