import fs from 'node:fs';
import os from 'node:os';
import { ifReadable } from '../proc';

/** Before glibc 2.32 a table in an older format comes first. */
const MAGIC = 'glibc-ld.so.cache1.1';
const HEADER_BYTES = 48;
const ENTRY_BYTES = 24;

function parse(whole: Buffer): Map<string, string[]> {
  const paths = new Map<string, string[]>();
  if (!whole.includes(MAGIC)) return paths;
  const bytes = whole.subarray(whole.indexOf(MAGIC));
  const number = (at: number) =>
    os.endianness() === 'LE' ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
  const stringAt = (at: number) => bytes.toString('utf8', number(at), bytes.indexOf(0, number(at)));
  for (let index = 0; index < number(MAGIC.length); index++) {
    const entry = HEADER_BYTES + index * ENTRY_BYTES;
    const needsCpuFeatures = bytes.readBigUInt64LE(entry + 16) !== 0n;
    if (needsCpuFeatures) continue;
    const name = stringAt(entry + 4);
    paths.set(name, [...(paths.get(name) ?? []), stringAt(entry + 8)]);
  }
  return paths;
}

/** By a library's name, the paths that ldconfig found, for any machine. The loader can do without. */
export function readLoaderCache(): Map<string, string[]> {
  return (
    ifReadable(() => parse(fs.readFileSync('/etc/ld.so.cache'))) ?? new Map<string, string[]>()
  );
}
