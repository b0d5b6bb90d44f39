import fs from 'node:fs/promises';
import path from 'node:path';
import type { TaggedFile } from '../../../contract/files';
import { Failure, unlessMissing } from '../../../platform/errors';
import { writeAtomic } from '../../../platform/files/atomic';

const VERSION = 1;

function isTaggedFile(item: unknown): item is TaggedFile {
  const { path: file, modified, tags } = Object(item) as Partial<TaggedFile>;
  return typeof file === 'string' && typeof modified === 'number' && Array.isArray(tags);
}

function parse(text: string): { version?: unknown; data?: unknown } {
  try {
    return Object(JSON.parse(text)) as object;
  } catch {
    return {};
  }
}

/** Undefined if there is no index yet. */
export async function readIndex(file: string): Promise<TaggedFile[] | undefined> {
  const text = await unlessMissing(fs.readFile(file, 'utf8'));
  if (!text) return undefined;
  const { version, data } = parse(text);
  if (version === VERSION && Array.isArray(data) && data.every(isTaggedFile)) return data;
  const problem =
    Number(version) > VERSION
      ? 'was written by a newer Sysdeck'
      : 'is damaged, or is no index of Sysdeck';
  throw new Failure(`${file} ${problem}; remove it, or set another db`);
}

export async function writeIndex(file: string, data: TaggedFile[]): Promise<void> {
  await fs.mkdir(path.dirname(file), { recursive: true, mode: 0o700 });
  await writeAtomic(file, `${JSON.stringify({ version: VERSION, data })}\n`, { mode: 0o600 });
}
