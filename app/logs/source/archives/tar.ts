import { Readable } from 'node:stream';
import { extract } from 'tar-stream';
import { compressionOf, decompress } from '../../../platform/files/decompress';
import { chunksOf, readAt } from '../../../platform/files/read';
import type { MemberReader } from './member';

export const members: MemberReader = async function* ({ fd, size }, expect) {
  const compression = compressionOf(await readAt(fd, 0, 16));
  const entries = extract({ allowUnknownFormat: true });
  let failure: Error | undefined;
  async function* bytes() {
    const raw = chunksOf(fd, 0, size);
    try {
      for await (const chunk of compression ? decompress(compression, raw) : raw)
        yield Buffer.from(chunk);
    } catch (error) {
      // What came before the damage is still taken apart.
      failure = error as Error;
    }
  }
  const input = Readable.from(bytes(), { objectMode: false });
  input.pipe(entries);
  try {
    for await (const entry of entries) {
      const { name, size = 0, mtime, type } = entry.header;
      const isFile = type === 'file' || type === 'contiguous-file';
      expect(Number(isFile), Math.max(size, 512));
      if (isFile) yield { name, size, modified: mtime ?? new Date(), content: () => entry };
      entry.resume();
    }
  } finally {
    input.destroy();
  }
  if (failure) throw failure;
};
