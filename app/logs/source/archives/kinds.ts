import { compressionOf, decompress } from '../../../platform/files/decompress';
import { chunksOf } from '../../../platform/files/read';
import type { MemberReader, OpenArchive } from './member';

export const HEAD_BYTES = 512;
/** How much each compression needs to give its first bytes. */
const FIRST_BLOCK = { gzip: 4096, xz: 2 ** 17, zstd: 2 ** 18, bzip2: 2 ** 20 };

export interface ArchiveKind {
  name: string;
  load: () => Promise<{ members: MemberReader }>;
}

/** The first bytes of a file, or of what it unpacks to. */
export async function unpackedHead({ fd, size }: OpenArchive, head: Buffer): Promise<Buffer> {
  const compression = compressionOf(head);
  if (!compression) return head;
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    const packed = chunksOf(fd, 0, Math.min(size, FIRST_BLOCK[compression]), 4096);
    for await (const chunk of decompress(compression, packed)) {
      chunks.push(Buffer.from(chunk.subarray(0, 8192)));
      if ((length += chunk.length) >= HEAD_BYTES) break;
    }
  } catch {
    // Only its start was given.
  }
  return Buffer.concat(chunks);
}

/** The kind of archive that a file is, by its content. */
export async function archiveKindOf(
  file: OpenArchive,
  head: Buffer,
): Promise<ArchiveKind | undefined> {
  if (['504b0304', '504b0506'].includes(head.toString('hex', 0, 4)))
    return { name: 'zip', load: () => import('./zip') };
  const magic = (await unpackedHead(file, head)).toString('latin1', 257, 265);
  const isTar = magic.startsWith('ustar\0') || magic === 'ustar  \0';
  return isTar ? { name: 'tar', load: () => import('./tar') } : undefined;
}
