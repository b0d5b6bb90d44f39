import type { FileHandle } from 'node:fs/promises';
import type { SourceStatus } from '../../../contract/logs';
import { reasonOf } from '../../../platform/errors';
import { byName } from '../../../platform/text/natural-order';
import { FilePart } from '../file/file-part';
import type { Found, Part, Source } from '../source';
import type { ArchiveKind } from './kinds';
import type { OpenArchive } from './member';
import { Unpacker, type Unpacked } from './unpack';

const NAMES_TOLD = 3;

/** A log out of an archive. It never grows. */
class MemberSource implements Source {
  readonly key: string;
  readonly steps: string[];
  readonly status: SourceStatus;
  #untaken: FileHandle | undefined;
  #looks = 0;

  constructor(
    { key, steps, file, problem }: Unpacked,
    readonly notice?: string,
  ) {
    [this.key, this.steps, this.#untaken] = [key, steps, file];
    this.status = problem ? { state: 'failed', reason: problem } : { state: 'ended' };
  }

  /** All of it is new, once. */
  hasChanged = () => this.#looks++ === 0;
  close = () => Promise.resolve();

  async takeParts(): Promise<Part[]> {
    const handle = this.#untaken;
    this.#untaken = undefined;
    if (!handle) return [];
    return [
      {
        kind: 'file',
        file: await FilePart.borrowing(handle),
        from: 0,
        live: false,
        written: false,
      },
    ];
  }
}

function leftOutNotice(archive: string, keys: string[]): string | undefined {
  const names = keys.slice(0, NAMES_TOLD).map((key) => key.slice(archive.length + 1));
  const more = keys.length > NAMES_TOLD ? ` and ${keys.length - NAMES_TOLD} more` : '';
  return keys.length > 0
    ? `left out of its archive, as not text: ${names.join(', ')}${more}`
    : undefined;
}

/**
 * The logs in an archive, kept until `signal` aborts. The archive itself stands for its problems.
 * With `onlyWhole`, one that cannot be read to its end gives nothing.
 */
export async function logsIn(
  kind: ArchiveKind,
  archive: OpenArchive,
  key: string,
  { signal, onlyWhole }: { signal: AbortSignal; onlyWhole: boolean },
): Promise<Found[] | undefined> {
  const unpacker = new Unpacker(archive.size, signal);
  let problem = 'the archive holds no text file';
  try {
    await unpacker.unpack(kind, archive, key);
    signal.throwIfAborted();
    if (onlyWhole && unpacker.logs.some((log) => log.key === key)) {
      await unpacker.close();
      return undefined;
    }
    signal.addEventListener('abort', () => void unpacker.close());
  } catch (error) {
    problem = reasonOf(error);
    await unpacker.close();
  }
  const logs = [...unpacker.logs].sort((a, b) => byName(a.key, b.key));
  if (logs.length === 0) logs.push({ key, steps: [], problem });
  const notice = leftOutNotice(key, unpacker.leftOut);
  return logs.map((log, at): Found => ({
    key: log.key,
    open: () => new MemberSource(log, at === 0 ? notice : undefined),
  }));
}
