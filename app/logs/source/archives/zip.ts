import { isUtf8 } from 'node:buffer';
import { on } from 'node:events';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import yauzl from 'yauzl';
import { Failure } from '../../../platform/errors';
import { chunksOf } from '../../../platform/files/read';
import type { MemberReader } from './member';

const DOCUMENT_PARTS = ['[Content_Types].xml', 'mimetype', 'META-INF/MANIFEST.MF'];
/** Node 18 has none. */
const { crc32 } = zlib as Partial<typeof zlib>;
const [FILE_TYPE, LINK] = [0xf000, 0xa000];

/** Unlike the library's own, it leaves the file open. */
class FileReader extends yauzl.RandomAccessReader {
  constructor(private readonly fd: number) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    async function* copies(chunks: AsyncIterable<Buffer>) {
      for await (const chunk of chunks) yield Buffer.from(chunk);
    }
    return Readable.from(copies(chunksOf(this.fd, start, end, Math.min(end - start, 2 ** 18))), {
      objectMode: false,
    });
  }
}

/** The library's own decoding would refuse the whole archive for one name such as `../a`. */
function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: yauzl.Entry): string {
  // Tools on Unix write UTF-8 and do not say so.
  if (isUtf8(fileNameRaw)) return fileNameRaw.toString().replaceAll('\\', '/');
  return yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
}

export const members: MemberReader = async function* ({ fd, size }, expect) {
  const open = promisify<yauzl.RandomAccessReader, number, yauzl.Options, yauzl.ZipFile>(
    yauzl.fromRandomAccessReader,
  );
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  const zip = await open(new FileReader(fd), size, options);
  const files: [string, yauzl.Entry][] = [];
  const listed = on(zip, 'entry');
  for (let left = zip.entryCount; left > 0; left--) {
    zip.readEntry();
    const [entry] = (await listed.next()).value as [yauzl.Entry];
    const name = nameOf(entry);
    if (DOCUMENT_PARTS.includes(name)) throw new Failure('not a text file');
    if (name.endsWith('/') || ((entry.externalFileAttributes >>> 16) & FILE_TYPE) === LINK)
      continue;
    expect(1, entry.uncompressedSize);
    files.push([name, entry]);
  }
  const openEntry = promisify<yauzl.Entry, Readable>(zip.openReadStream.bind(zip));
  for (const [name, entry] of files) {
    yield {
      name,
      size: entry.uncompressedSize,
      modified: entry.getLastModDate(),
      async *content() {
        if (entry.isEncrypted()) throw new Failure('it is encrypted; unpack it first');
        let sum = 0;
        for await (const chunk of (await openEntry(entry)) as AsyncIterable<Buffer>) {
          sum = crc32?.(chunk, sum) ?? entry.crc32;
          yield chunk;
        }
        if (sum !== entry.crc32) throw new Failure('it is damaged: its checksum is wrong');
      },
    };
  }
};
