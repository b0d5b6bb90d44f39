import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import fs from 'node:fs/promises';
import type { Source } from '../../../contract/data';
import { sqlString } from '../../../contract/sql';
import { Failure } from '../../../platform/errors';
import type { Content } from '../../../platform/files/atomic';
import { compressionOf, decompress } from '../../../platform/files/decompress';
import type { Database, Task } from '../../../platform/sql/database';
import { detectEncoding, type Encoding } from '../../../platform/text/encoding';

const CHUNK_BYTES = 1 << 20;

/** A source as a regular, unpacked file, which can be read more than once. */
export interface InputFile {
  /** For messages. */
  name: string;
  path: string;
  size: number;
  head: Buffer;
}

/** A file's bytes, with progress and cancelling. */
export async function* chunksOfFile({ path, size }: InputFile, task: Task, start = 0) {
  let done = 0;
  const stream = createReadStream(path, { start, highWaterMark: CHUNK_BYTES });
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    task.signal?.throwIfAborted();
    task.progress?.({ done: (done += chunk.length), total: size });
    yield chunk;
  }
}

/** Its text, in pieces that may end anywhere. */
export async function* textOfFile(file: InputFile, encoding: Encoding, task: Task) {
  const { default: iconv } = await import('iconv-lite');
  const decoder = iconv.getDecoder(encoding.name, { stripBOM: false });
  for await (const chunk of chunksOfFile(file, task, encoding.bom)) yield decoder.write(chunk);
  yield decoder.end() ?? '';
}

/** Plain ASCII says nothing about the encoding, so this looks for the first other bytes. */
export async function encodingOfWhole(file: InputFile, task: Task) {
  const first = await detectEncoding(file.head);
  if (first.name !== 'utf-8') return { encoding: first, broken: false };
  let [rest, multibyte] = [Buffer.alloc(0), first.bom > 0];
  for await (const chunk of chunksOfFile(file, task)) {
    const bytes = Buffer.concat([rest, chunk]);
    // The cut goes before the last character, which may not be whole.
    const last = [1, 2, 3].find((back) => (bytes.at(-back) ?? 0) >= 0xc0) ?? 0;
    const end = bytes.length - (chunk.length < CHUNK_BYTES ? 0 : last);
    const whole = bytes.subarray(0, end);
    rest = bytes.subarray(end);
    if (!isUtf8(whole)) {
      const encoding = multibyte ? first : await detectEncoding(whole);
      return { encoding, broken: encoding.name === 'utf-8' };
    }
    multibyte ||= whole.toString().length < whole.length;
  }
  return { encoding: first, broken: false };
}

async function describe(name: string, path: string): Promise<InputFile> {
  const handle = await fs.open(path);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(CHUNK_BYTES), 0, CHUNK_BYTES, 0);
    return { name, path, size: (await handle.stat()).size, head: buffer.subarray(0, bytesRead) };
  } finally {
    await handle.close();
  }
}

export async function scratchCopy(database: Database, name: string, content: Content, task: Task) {
  const path = database.scratchFile();
  await fs.writeFile(path, content, { signal: task.signal });
  return describe(name, path);
}

async function regularFile(database: Database, source: Source, task: Task): Promise<InputFile> {
  if ('text' in source) return scratchCopy(database, 'the text', source.text, task);
  const { path } = source;
  if (path === '-') return scratchCopy(database, 'stdin', process.stdin, task);
  const stats = await fs.stat(path);
  if (stats.isDirectory()) throw new Failure(`${path}: is a folder`);
  if (!stats.isFile() || stats.size === 0)
    return scratchCopy(database, path, createReadStream(path), task);
  const file = await describe(path, await fs.realpath(path));
  // DuckDB takes these for wildcards, and might read other files in its place.
  if (!/[*?[]/.test(file.path)) return file;
  const link = database.scratchFile();
  await fs.link(file.path, link).catch(() => fs.copyFile(file.path, link));
  return { ...file, path: link };
}

/** `-` is stdin. */
export async function inputFile(database: Database, source: Source, task: Task) {
  const file = await regularFile(database, source, task);
  const compression = compressionOf(file.head);
  if (!compression) return file;
  try {
    return await scratchCopy(
      database,
      file.name,
      decompress(compression, chunksOfFile(file, task)),
      task,
    );
  } catch (error) {
    throw error instanceof Failure
      ? new Failure(`${file.name}: truncated or damaged ${compression} data`)
      : error;
  }
}

/** A call of one of DuckDB's readers. Folders named like `year=2024` would otherwise add columns. */
export function reader(name: string, { path }: InputFile, ...options: string[]): string {
  return `${name}(${[sqlString(path), 'hive_partitioning = false', ...options].join()})`;
}

/** How a file is read as a table. */
export interface Reading {
  select: string;
  /** The file that `select` reads. */
  file: InputFile;
  warnings: string[];
}
