// Takes an archive apart. Each member goes to a scratch file that has no name, so nothing is ever
// written at a path that the archive chooses.
import type { FileHandle } from 'node:fs/promises';
import { Failure, reasonOf } from '../../../platform/errors';
import { compressionOf } from '../../../platform/files/decompress';
import { readAt, writeAt } from '../../../platform/files/read';
import { failInSpool, openSpool } from '../../../platform/files/spool';
import { detectEncoding } from '../../../platform/text/encoding';
import { binaryLogOf } from '../binary/binary-logs';
import { whyNotText } from '../binary/not-text';
import { archiveKindOf, unpackedHead, type ArchiveKind } from './kinds';
import type { Member, OpenArchive } from './member';

const MAX_MEMBERS = 1000;
const MAX_NESTING = 3;
const MAX_BYTES = 16 * 2 ** 30;
/** Logs pack up to a hundredfold. Past this size, more than this is a bomb. */
const BOMB = { bytes: 256 * 2 ** 20, ratio: 250 };
const SAMPLE_BYTES = 8192;
/** What macOS adds for each file that it packs. */
const LITTER = /(?:^|\/)(?:__MACOSX\/|\._[^/]*$|\.DS_Store$)/;

class PastLimit extends Failure {}

export interface Unpacked {
  /** The archive's path, then the member's. */
  key: string;
  /** The archives that it was in, outermost first. */
  steps: string[];
  file?: FileHandle;
  /** Why it is missing or cut short. */
  problem?: string;
}

export class Unpacker {
  readonly logs: Unpacked[] = [];
  /** The keys of the members that are not text. */
  readonly leftOut: string[] = [];
  readonly #keys = new Set<string>();
  #count = 0;
  #bytes = 0;

  constructor(
    private readonly packedBytes: number,
    private readonly signal: AbortSignal,
  ) {}

  /** It throws if the archive is past a limit. Any other problem is noted. */
  async unpack(
    kind: ArchiveKind,
    archive: OpenArchive,
    key: string,
    outer: string[] = [],
  ): Promise<void> {
    const steps = [...outer, kind.name];
    if (steps.length > MAX_NESTING)
      throw new PastLimit(`it nests more than ${MAX_NESTING} archives in each other`);
    try {
      for await (const member of (await kind.load()).members(archive, this.#expect))
        if (member.size > 0 && !LITTER.test(member.name))
          await this.#take(member, this.#keyOf(key, member.name), steps);
    } catch (error) {
      if (error instanceof PastLimit || this.signal.aborted) throw error;
      const problem =
        error instanceof Failure || 'syscall' in (error as Error)
          ? reasonOf(error)
          : `truncated or damaged ${kind.name} archive: ${reasonOf(error)}`;
      if (outer.length > 0 && problem.startsWith('not a text file')) this.leftOut.push(key);
      else this.logs.push({ key, steps, problem });
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.logs.splice(0).flatMap(({ file }) => file?.close() ?? []));
  }

  readonly #expect = (count: number, bytes: number): void => {
    this.signal.throwIfAborted();
    if ((this.#count += count) > MAX_MEMBERS)
      throw new PastLimit(`it holds more than the limit of ${MAX_MEMBERS} files`);
    if ((this.#bytes += bytes) > MAX_BYTES)
      throw new PastLimit('it unpacks to more than the limit of 16 GiB');
    if (this.#bytes > Math.max(BOMB.bytes, this.packedBytes * BOMB.ratio))
      throw new PastLimit(
        `it unpacks to more than the limit of ${BOMB.ratio} times its size, like a bomb`,
      );
  };

  #keyOf(archive: string, name: string): string {
    const plain = `${archive}/${name.replace(/^(?:\.?\/)+/, '')}`;
    let key = plain;
    for (let copy = 2; this.#keys.has(key); copy++) key = `${plain} (${copy})`;
    this.#keys.add(key);
    return key;
  }

  async #take(member: Member, key: string, steps: string[]): Promise<void> {
    const file = await openSpool();
    const log: Unpacked = { key, steps, file };
    let size = 0;
    try {
      try {
        for await (const chunk of member.content()) {
          this.signal.throwIfAborted();
          await writeAt(file.fd, size, chunk).catch(failInSpool);
          size += chunk.length;
        }
      } catch (error) {
        if (this.signal.aborted || 'syscall' in (error as Error)) throw error;
        log.problem =
          error instanceof Failure
            ? error.message
            : `it is cut short or damaged: ${reasonOf(error)}`;
      }
      const [open, head] = [{ fd: file.fd, size }, await readAt(file.fd, 0, SAMPLE_BYTES)];
      const inner = await archiveKindOf(open, head);
      if (inner) await this.unpack(inner, open, key, steps);
      else if (!log.problem && !(await isLog(await unpackedHead(open, head))))
        this.leftOut.push(key);
      else {
        if (member.modified.getTime() > 0) await file.utimes(member.modified, member.modified);
        this.logs.push(log);
      }
    } finally {
      if (this.logs.at(-1) !== log) await file.close();
    }
  }
}

async function isLog(head: Buffer): Promise<boolean> {
  if (binaryLogOf(head) ?? compressionOf(head)) return true;
  return whyNotText(head, await detectEncoding(head)) === undefined;
}
