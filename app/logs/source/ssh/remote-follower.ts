// No file can be held open on the far side, so each is known by its content: a mark says how far
// one was read, and fits it under any later name, copied or packed.
import { z } from 'zod';
import { HEAD_BYTES, TAIL_BYTES } from '../file/file-part';
import { digest } from '../file/position';
import { piecesOf, rawContent, unpackedContent, type RemoteContent } from './remote-content';
import type { RemoteFile, RemoteHost } from './remote-host';

const MAX_MARKS = 12;
/** Of the files that were rotated before following began, this many may yet be packed. */
const MARKED_AT_START = 3;
/** A longer line is given out unfinished. */
const MAX_LINE_BYTES = 16 * 2 ** 20;
const LF = 10;

const mark = z.object({
  offset: z.int().min(0),
  /** Hashes of the first bytes, and of those before the offset. */
  head: z.string(),
  tail: z.string(),
  /** The file's inode, for as long as it has the log's name. */
  inode: z.string().optional(),
});
type Mark = z.infer<typeof mark>;

export const remotePosition = z.object({
  marks: z.array(mark),
  /** Rotated files from before this second are accounted for, as are those with these versions. */
  since: z.number(),
  read: z.array(z.string()),
});
export type RemotePosition = z.infer<typeof remotePosition>;

const versionOf = ({ inode, size, modified }: RemoteFile) => `${inode}:${size}:${modified}`;
const headHash = ({ head }: RemoteContent, offset: number) =>
  digest(head.subarray(0, Math.min(offset, HEAD_BYTES)));

function before(content: RemoteContent, offset: number): Promise<Buffer> {
  const length = Math.min(offset, TAIL_BYTES);
  return content.read(offset - length, length);
}

async function markAt(content: RemoteContent, offset: number, inode?: string): Promise<Mark> {
  return {
    offset,
    head: headHash(content, offset),
    tail: digest(await before(content, offset)),
    inode,
  };
}

async function holds(content: RemoteContent, { offset, head, tail }: Mark): Promise<boolean> {
  if (content.size < offset || headHash(content, offset) !== head) return false;
  return digest(await before(content, offset)) === tail;
}

/** A line end as the file's encoding has it, going by its byte-order mark. */
function lineEndIn({ head }: Pick<RemoteContent, 'head'>): Buffer {
  const start = head.toString('hex', 0, 2);
  return start === 'fffe' ? Buffer.of(LF, 0) : start === 'feff' ? Buffer.of(0, LF) : Buffer.of(LF);
}

/** How many of these bytes, which start at an even offset, are whole lines. */
export function wholeLines(bytes: Buffer, content: Pick<RemoteContent, 'head'>): number {
  const end = lineEndIn(content);
  let at = bytes.lastIndexOf(end);
  while (at > 0 && at % end.length !== 0) at = bytes.lastIndexOf(end, at - 1);
  return at < 0 ? 0 : at + end.length;
}

/** Follows one name on another machine through rotation, also rotation while the link was down. */
export class RemoteFollower {
  /** Just after the last lines that were given out. It is replaced, never changed. */
  position: RemotePosition;
  #lostFile = false;
  #namedVersion: string | undefined;
  /** Rotated files whose last line was unfinished at the look before. */
  #unfinished = new Set<string>();

  constructor(
    readonly host: RemoteHost,
    readonly path: string,
    position: RemotePosition,
  ) {
    this.position = position;
  }

  /** The position at which only the file with the name, from `offsetIn` it, is yet to be read. */
  static async start(
    host: RemoteHost,
    path: string,
    offsetIn: (content: RemoteContent, file: RemoteFile) => Promise<number>,
  ): Promise<RemotePosition> {
    const { rotated, named } = await host.family(path);
    const marks: Mark[] = [];
    for (const file of rotated.slice(-MARKED_AT_START)) {
      const content = await rawContent(host, file).catch(() => undefined);
      if (content && content.size > 0) marks.push(await markAt(content, content.size));
    }
    if (named) {
      const content = await rawContent(host, named);
      marks.push(await markAt(content, await offsetIn(content, named), named.inode));
    }
    const since = rotated.at(-1)?.modified ?? 0;
    return { marks, since, read: rotated.filter((file) => file.modified >= since).map(versionOf) };
  }

  /** Whether a file that was being read has vanished since this was last asked. */
  takeLoss(): boolean {
    const lost = this.#lostFile;
    this.#lostFile = false;
    return lost;
  }

  /** Gives the new whole lines. It resolves to whether a file has the name. */
  async *look(): AsyncGenerator<Buffer, boolean> {
    const { rotated, named } = await this.host.family(this.path);
    const { since, read } = this.position;
    const recent = rotated.filter(({ modified, size }) => modified >= since && size > 0);
    const unfinished = new Set<string>();
    const continued = new Set<string>();
    for (const file of recent.filter((one) => !read.includes(versionOf(one)))) {
      const content = await unpackedContent(await rawContent(this.host, file));
      try {
        const done = !content || (yield* this.#readRotated(file, content, continued));
        if (!done) unfinished.add(versionOf(file));
      } finally {
        await content?.close();
      }
    }
    this.#unfinished = unfinished;
    if (named && versionOf(named) !== this.#namedVersion) yield* this.#readNamed(named, continued);
    this.#namedVersion = named && versionOf(named);

    const settled = unfinished.size > 0 ? since : Math.max(since, recent.at(-1)?.modified ?? 0);
    const versions = recent.filter(({ modified }) => modified >= settled).map(versionOf);
    const now = versions.filter((version) => !unfinished.has(version));
    if (settled !== since || now.join() !== read.join())
      this.position = { ...this.position, since: settled, read: now };
    return named !== undefined;
  }

  /** Resolves to whether the file is read to its end. */
  async *#readRotated(file: RemoteFile, content: RemoteContent, continued: Set<string>) {
    const marks = [...this.position.marks].sort((a, b) => b.offset - a.offset);
    let own: Mark | undefined;
    for (const one of marks) if (!own && one.offset > 0 && (await holds(content, one))) own = one;
    if (own?.inode) continued.add(own.inode);
    // Copytruncate may have made its copy just before the last lines that were read.
    const isEarlier = (one: Mark) =>
      one.offset > content.size && headHash(content, one.offset) === one.head;
    if (!own && (marks.some(isEarlier) || (await this.#isStartOfNamed(content)))) return true;
    const last = this.#unfinished.has(versionOf(file)) || content.size !== file.size;
    return (yield* this.#readOn(content, own, own?.inode, last)) === content.size;
  }

  /** Whether a copy is of the start of the file with the name, which has been read further. */
  async #isStartOfNamed(copy: RemoteContent): Promise<boolean> {
    const { named } = await this.host.family(this.path);
    const own = this.position.marks.find(({ inode }) => inode === named?.inode);
    if (!named || !own || own.offset < copy.size) return false;
    return holds(await rawContent(this.host, named), await markAt(copy, copy.size));
  }

  async *#readNamed(file: RemoteFile, continued: Set<string>) {
    const content = await rawContent(this.host, file);
    const old = this.position.marks.find(({ inode }) => inode !== undefined);
    // A long file that was written anew, as rsync does, is still the same log.
    const same =
      old && (old.inode === file.inode || old.offset > HEAD_BYTES) && (await holds(content, old));
    if (old && !same) {
      this.#lostFile ||= old.offset > 0 && !continued.has(old.inode!);
      this.#replace(old, { ...old, inode: undefined });
    }
    yield* this.#readOn(content, same ? old : undefined, file.inode, false);
  }

  /** With `last`, an unfinished last line is given too. Resolves to the offset reached. */
  async *#readOn(
    content: RemoteContent,
    from: Mark | undefined,
    inode: string | undefined,
    last: boolean,
  ) {
    let current = from;
    let offset = from?.offset ?? 0;
    let held: Buffer = Buffer.alloc(0);
    if (from?.inode !== inode)
      this.#replace(from, (current = await markAt(content, offset, inode)));
    let tail = offset < content.size ? await before(content, offset) : held;
    for await (const piece of piecesOf(content, offset)) {
      const bytes = held.length > 0 ? Buffer.concat([held, piece]) : piece;
      const whole = wholeLines(bytes, content);
      const ends = last && offset + bytes.length === content.size;
      const length = ends || bytes.length - whole > MAX_LINE_BYTES ? bytes.length : whole;
      const lines = bytes.subarray(0, length);
      held = bytes.subarray(length);
      if (length === 0) continue;
      offset += length;
      tail = Buffer.concat([tail, lines.subarray(-TAIL_BYTES)]).subarray(-TAIL_BYTES);
      const next = { offset, head: headHash(content, offset), tail: digest(tail), inode };
      this.#replace(current, (current = next));
      yield ends && whole < length ? Buffer.concat([lines, lineEndIn(content)]) : lines;
    }
    return offset;
  }

  #replace(old: Mark | undefined, next: Mark): void {
    const others = this.position.marks.filter(
      (one) => one !== old && (one.offset > 0 || one.inode),
    );
    this.position = { ...this.position, marks: [...others, next].slice(-MAX_MARKS) };
  }
}
