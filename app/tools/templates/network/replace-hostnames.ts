import net from 'node:net';
import { Failure, UsageError } from '../../../platform/errors';
import { compileRegex, escapeRegex } from '../../../platform/text/regex';
import { stoppingRunaways } from '../../../platform/text/regex-guard';
import { ask, chooseAddress, type Family, type Resolver } from './addresses';

interface Replacing {
  /** From `patternForHosts` or `patternFromRegex`. */
  pattern: RegExp;
  wholeMatch: boolean;
  family: Family;
  unique: boolean;
  skipUnresolved: boolean;
}

interface Mention {
  host: string;
  start: number;
  end: number;
}

const NAME_CHARACTER = String.raw`[\p{L}\p{N}_.-]`;
const HOST_AND_PORT = new RegExp(`^${NAME_CHARACTER}+(:\\d+)?$`, 'u');

/** Finds the hosts where no other character of a name touches them. */
export function patternForHosts(hosts: string[], port?: number): RegExp {
  const names = hosts.map((host) => {
    if (!HOST_AND_PORT.test(host)) throw new UsageError(`"${host}" is not a HOST or HOST:PORT`);
    return escapeRegex(port === undefined || host.includes(':') ? host : `${host}:${port}`);
  });
  return new RegExp(`(?<!${NAME_CHARACTER})(${names.join('|')})(?!${NAME_CHARACTER})`, 'dgu');
}

export function patternFromRegex(regex: string): RegExp {
  const pattern = compileRegex(regex, 'dg');
  const sample = new RegExp(`${pattern.source}|`).exec('');
  if (sample?.length === 2 || 'name' in (sample?.groups ?? {})) return pattern;
  throw new UsageError('the regex needs exactly one group, or one called "name"');
}

function mentionsIn(text: string, { pattern, wholeMatch }: Replacing): Mention[] {
  const matches = stoppingRunaways(text.length, () => [...text.matchAll(pattern)]);
  return matches.flatMap(({ indices, groups = {} }) => {
    const [start, end] = ('name' in groups ? indices?.groups?.name : indices?.[1]) ?? [0, 0];
    const found = text.slice(start, end);
    const host = net.isIPv6(found) ? found : found.replace(/:\d+$/, '');
    const [from, to] = (wholeMatch && indices?.[0]) || [start, start + host.length];
    return host === '' ? [] : [{ host, start: from, end: to }];
  });
}

/** Replaces names by addresses. Each name is looked up once; the notes say what was passed over. */
export async function replaceHostnames(text: string, how: Replacing, resolve: Resolver) {
  const mentions = mentionsIn(text, how);
  const hosts = [...new Set(mentions.map(({ host }) => host))];
  const answers = await Promise.all(
    hosts.map(async (host) => ({ host, answer: await ask(resolve, host, how.family) })),
  );
  const addresses = new Map<string, string>();
  const notes: string[] = [];
  for (const { host, answer } of answers) {
    const choice = chooseAddress(host, answer, how.unique);
    if ('problem' in choice) {
      if (!how.skipUnresolved) throw new Failure(choice.problem);
      notes.push(`${choice.problem}; left as it is`);
      continue;
    }
    addresses.set(host, choice.address);
    const strict = chooseAddress(host, answer, true);
    if ('problem' in strict) notes.push(`${strict.problem}; using ${choice.address}`);
  }
  let [result, copied] = ['', 0];
  for (const { host, start, end } of mentions) {
    const address = addresses.get(host);
    if (address === undefined || start < copied) continue;
    // Without brackets, the port would read as the end of an IPv6 address.
    const bracket = net.isIPv6(address) && /^:\d/.test(text.slice(end, end + 2));
    result += text.slice(copied, start) + (bracket ? `[${address}]` : address);
    copied = end;
  }
  return { text: result + text.slice(copied), notes };
}
