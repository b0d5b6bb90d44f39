import fs from 'node:fs/promises';
import path from 'node:path';
import { Failure, unlessMissing } from '../../../platform/errors';
import { fromBytes, native } from '../../../platform/files/name-bytes';

export const DEFAULT_MAILDIR = '~/.maildir';

async function namesIn(folder: string): Promise<string[]> {
  const names = await unlessMissing(fs.readdir(native(folder), { encoding: 'buffer' }));
  return names?.map(fromBytes).sort() ?? [];
}

/** The `cur` and `new` of a Maildir and of its subfolders, whose names start with a dot. */
export async function messageFolders(maildir: string): Promise<string[]> {
  await fs.access(native(maildir));
  if (['cur', 'new'].includes(path.basename(maildir))) return [maildir];
  const folders: string[] = [];
  const inner = (await namesIn(maildir)).filter((name) => name.startsWith('.'));
  for (const box of ['', ...inner].map((name) => path.join(maildir, name))) {
    const own = (await namesIn(box)).filter((name) => name === 'cur' || name === 'new');
    folders.push(...own.map((name) => path.join(box, name)));
  }
  if (folders.length === 0) throw new Failure('not a Maildir: it has no cur or new');
  return folders;
}

export async function messagesIn(folder: string): Promise<string[]> {
  const names = (await namesIn(folder)).filter((name) => !name.startsWith('.'));
  return names.map((name) => path.join(folder, name));
}
