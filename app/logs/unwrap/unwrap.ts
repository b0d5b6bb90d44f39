import { compressionOf } from '../../platform/files/decompress';
import { chunksOf } from '../../platform/files/read';
import { binaryLogOf } from '../source/binary/binary-logs';
import type { FileAccess, Part, Stream } from '../source/source';
import type { OpenFile } from './file-sample';
import { FileText, type FileTextOptions } from './file-text';
import type { UnwrapOptions } from './part-text';
import { StreamText } from './stream-text';

/** Many packed files may be open at once, each with what this much unpacks to. */
const PACKED_CHUNK_BYTES = 64 * 1024;

/** Whether a file can only be read whole, from its start. */
export function isPacked({ file }: FileAccess): boolean {
  return (compressionOf(file.head) ?? binaryLogOf(file.head)) !== undefined;
}

/** The text of a packed file. `close` is called when the text is closed. */
export function packedText(
  { fd, size, modified }: OpenFile & { modified: number },
  options: UnwrapOptions,
  close: () => Promise<void>,
): StreamText {
  const again = (): Stream => ({
    kind: 'stream',
    chunks: chunksOf(fd, 0, size, PACKED_CHUNK_BYTES),
    marksBacklog: true,
    modified,
  });
  return new StreamText(again(), options, { again, close });
}

/** Takes over a part, and gives its text. */
export function unwrap(part: Part, options: FileTextOptions): FileText | StreamText {
  if (part.kind === 'stream') return new StreamText(part, options);
  if (part.from > 0 || !isPacked(part)) return new FileText(part, options);
  return packedText(part.file, options, () => part.file.close());
}
