import fs from 'node:fs/promises';
import path from 'node:path';
import { UsageError } from '../../../platform/errors';

type NameTest = (name: string) => boolean | undefined;

interface PairOptions {
  /** Which file names count as YAML. */
  isYaml: NameTest;
  /** Otherwise `App.yml` is taken for `app.yaml`. */
  strictNames?: boolean;
}

/** The matching files below a folder, as sorted paths relative to it. */
export async function listYaml(folder: string, isYaml: NameTest, below = ''): Promise<string[]> {
  const found: string[] = [];
  for (const entry of await fs.readdir(path.join(folder, below), { withFileTypes: true })) {
    const name = path.join(below, entry.name);
    if (entry.isDirectory()) found.push(...(await listYaml(folder, isYaml, name)));
    else if (isYaml(entry.name)) found.push(name);
  }
  return found.sort();
}

export async function isFolder(file: string): Promise<boolean> {
  return file !== '-' && (await fs.stat(file)).isDirectory();
}

/** The files to compare. In two folders, a file without a counterpart stands alone in its pair. */
export async function pairFiles(
  a: string,
  b: string,
  { isYaml, strictNames }: PairOptions,
): Promise<{ a?: string; b?: string }[]> {
  const folders = await isFolder(a);
  if (folders !== (await isFolder(b))) throw new UsageError('give two files or two folders');
  if (!folders) return [{ a, b }];

  const loosely = (name: string) => name.toLowerCase().replace(/\.yml$/, '.yaml');
  const olds = await listYaml(a, isYaml);
  const news = new Set(await listYaml(b, isYaml));
  const exact = new Set(olds.filter((name) => news.delete(name)));
  const pairs = olds.map((name) => {
    if (exact.has(name)) return { a: path.join(a, name), b: path.join(b, name) };
    const similar = [...news].find((other) => !strictNames && loosely(other) === loosely(name));
    if (similar) news.delete(similar);
    return { a: path.join(a, name), b: similar && path.join(b, similar) };
  });
  return [...pairs, ...[...news].map((name) => ({ b: path.join(b, name) }))];
}
