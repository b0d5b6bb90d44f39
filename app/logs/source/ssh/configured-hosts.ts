import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { expand } from '../file/expand';

/** As deep as ssh itself follows `Include`. */
const MAX_DEPTH = 16;

async function hostsIn(file: string, folder: string, depth: number): Promise<string[]> {
  const text = depth > MAX_DEPTH ? '' : await fs.readFile(file, 'utf8').catch(() => '');
  const hosts: string[] = [];
  for (const [, keyword = '', rest = ''] of text.matchAll(
    /^\s*(host|include)[ \t=]+([^#\r\n]*)/gim,
  )) {
    const words = [...rest.matchAll(/"([^"]*)"|\S+/g)].map(([bare, inner]) => inner ?? bare);
    if (keyword.toLowerCase() === 'host') {
      hosts.push(...words.filter((word) => !/[*?!]/.test(word)));
      continue;
    }
    for (const word of words) {
      const pattern = path.resolve(folder, word.replace(/^~(?=\/)/, os.homedir()));
      const { files } = await expand(pattern).catch(() => ({ files: [] }));
      for (const included of files.filter((one) => one !== file))
        hosts.push(...(await hostsIn(included, folder, depth + 1)));
    }
  }
  return hosts;
}

/** The hosts that the user's ssh configuration names, patterns aside. */
export async function configuredHosts(): Promise<string[]> {
  const folder = path.join(os.homedir(), '.ssh');
  return [...new Set(await hostsIn(path.join(folder, 'config'), folder, 0))];
}
