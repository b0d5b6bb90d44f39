import { Failure } from '../../../platform/errors';
import { compressionOf, decompress } from '../../../platform/files/decompress';
import { readAt, writeAt } from '../../../platform/files/read';
import { openSpool } from '../../../platform/files/spool';
import { BLOCK, type RemoteFile, type RemoteHost } from './remote-host';

/** Asked for at a time. The first request is small, so that the first lines come soon. */
export const FIRST_BYTES = 256 * 1024;
export const MOST_BYTES = 4 * 2 ** 20;

/** The file was renamed, replaced or truncated between two requests. */
export class Changed extends Failure {
  constructor() {
    super('it was rotated or truncated while it was being read');
  }
}

/** What a remote file says, unpacked if it is packed. */
export interface RemoteContent {
  size: number;
  head: Buffer;
  /** Throws `Changed` if it is no longer the same. */
  read(from: number, length: number): Promise<Buffer>;
  close(): Promise<void>;
}

/** The bytes of a remote file as they are. */
export async function rawContent(host: RemoteHost, file: RemoteFile): Promise<RemoteContent> {
  const head = (await host.read(file, 0, BLOCK))?.head.subarray(0, file.size);
  if (!head) throw new Changed();
  return {
    size: file.size,
    head,
    async read(from, length) {
      const wanted = Math.min(length, file.size - from);
      if (from + wanted <= head.length) return head.subarray(from, from + wanted);
      const got = await host.read(file, from, wanted);
      if (got?.bytes.length !== wanted || !got.head.subarray(0, head.length).equals(head))
        throw new Changed();
      return got.bytes;
    },
    close: () => Promise.resolve(),
  };
}

/** The next piece is asked for before this one is given, so that the link is never idle. */
export async function* piecesOf(content: RemoteContent, from: number): AsyncGenerator<Buffer> {
  let ahead = from < content.size ? content.read(from, FIRST_BYTES) : undefined;
  for (let at = from; ahead;) {
    const piece: Buffer = await ahead;
    at += piece.length;
    ahead = at < content.size ? content.read(at, MOST_BYTES) : undefined;
    // The failure is met where the piece is awaited.
    ahead?.catch(() => undefined);
    yield piece;
  }
}

/** A packed file is fetched whole, into a scratch file. One that is damaged gives nothing. */
export async function unpackedContent(raw: RemoteContent): Promise<RemoteContent | undefined> {
  const compression = compressionOf(raw.head);
  if (!compression) return raw;
  const spool = await openSpool();
  let size = 0;
  let lost: unknown;
  async function* fetched() {
    try {
      yield* piecesOf(raw, 0);
    } catch (error) {
      lost = error;
    }
  }
  try {
    for await (const chunk of decompress(compression, fetched())) {
      await writeAt(spool.fd, size, chunk);
      size += chunk.length;
    }
    if (lost) throw lost as Error;
    const read = (from: number, length: number) =>
      readAt(spool.fd, from, Math.min(length, size - from));
    return { size, head: await read(0, BLOCK), read, close: () => spool.close() };
  } catch (error) {
    await spool.close();
    if (lost || !(error instanceof Failure)) throw lost ?? error;
    return undefined;
  }
}
